// Package mcp is the extension mcp: a client of one Model Context Protocol server.
//
// What a server has is known only once it is connected, so the mount is three dicts of closures
// that are made at run time: tools, resources and prompts.
package mcp

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/modelcontextprotocol/go-sdk/jsonrpc"
	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/internal/remote"
	"github.com/rillc/rillc/runtime/rill"
)

// Extension is one mount of mcp.
type Extension struct {
	remoteMount
	server *server
	// members has the functions of tools, resources and prompts.
	members map[string][]*function
}

// remoteMount keeps the name of the embedded field from being exported.
type remoteMount = remote.Mount

// New connects to the server, and lists what it has.
func New(ctx context.Context, data []byte) (*Extension, error) {
	var c config.MCP
	if err := config.Decode(data, &c); err != nil {
		return nil, err
	}
	e := &Extension{server: newServer(c), members: map[string][]*function{"tools": nil, "resources": nil, "prompts": nil}}
	e.remoteMount = remote.NewMount(e.typedTools)
	_, err := e.server.do(ctx, "listing what the server has", func(ctx context.Context, session *sdk.ClientSession) (rill.Value, error) {
		return rill.Value{}, e.discover(ctx, session, c)
	})
	if err != nil {
		return nil, errors.Join(&config.Error{Field: "transport", Message: err.Error()}, e.Close())
	}
	return e, nil
}

// Close ends the session, and the server's process if the extension started it.
func (e *Extension) Close() error {
	e.server.close()
	return nil
}

// Member gives the dict of closures at a path such as files::tools, whose start is the mount's name.
func (e *Extension) Member(path string) (rill.Value, error) {
	mount, member, _ := strings.Cut(path, "::")
	functions, ok := e.members[member]
	if !ok {
		return rill.Value{}, call.Unknown(member)
	}
	closures := map[string]rill.Value{}
	for _, f := range functions {
		closures[f.name] = f.closure(mount, path+"::"+f.name)
	}
	return rill.Dict(closures), nil
}

// discover lists the server's tools, resources and prompts, and makes a function of each. It asks only for the
// kinds that the server's capabilities include.
func (e *Extension) discover(ctx context.Context, session *sdk.ClientSession, c config.MCP) error {
	schemas := e.server.schemas.record()
	defer e.server.schemas.stop()
	has := session.InitializeResult().Capabilities
	if has == nil {
		return nil
	}
	tools, err := listed(has.Tools != nil, session.Tools(ctx, nil), c.ToolFilter, func(t *sdk.Tool) string { return t.Name })
	if err != nil {
		return err
	}
	resources, err := listed(has.Resources != nil, session.Resources(ctx, nil), c.ResourceFilter, func(r *sdk.Resource) string { return r.URI })
	if err != nil {
		return err
	}
	templates, err := listed(has.Resources != nil, session.ResourceTemplates(ctx, nil), c.ResourceFilter, func(t *sdk.ResourceTemplate) string { return t.Name })
	if err != nil {
		return err
	}
	prompts, err := listed(has.Prompts != nil, session.Prompts(ctx, nil), c.PromptFilter, func(p *sdk.Prompt) string { return p.Name })
	if err != nil {
		return err
	}
	e.members["tools"] = named(tools, func(t *sdk.Tool) *function { return e.server.tool(t, schemas(t.Name)) })
	e.members["prompts"] = named(prompts, e.server.prompt)
	if has.Resources != nil {
		e.members["resources"] = e.server.resources(resources, templates)
	}
	return nil
}

// maxListed stops a server whose pages never end.
const maxListed = 100_000

// listed collects the items of all pages that pass the filter. An unknown method counts as an empty list,
// because many servers have resources but no method for templates.
func listed[T any](offered bool, pages iter.Seq2[*T, error], filter []string, id func(*T) string) (items []*T, err error) {
	if !offered {
		return nil, nil
	}
	for item, err := range pages {
		if refusal, ok := errors.AsType[*jsonrpc.Error](err); ok && refusal.Code == jsonrpc.CodeMethodNotFound {
			break
		}
		switch {
		case err != nil:
			return nil, err
		case len(items) == maxListed:
			return nil, call.Fail(call.Protocol, "protocol_error", "the server lists more than %d items", maxListed)
		case item != nil && (len(filter) == 0 || slices.Contains(filter, id(item))):
			items = append(items, item)
		}
	}
	return items, nil
}

// named makes a function of each item, and gives those names that a script can write.
func named[T any](items []T, describe func(T) *function) []*function {
	var functions []*function
	taken := names{}
	for _, item := range items {
		f := describe(item)
		f.name = taken.add(f.name)
		functions = append(functions, f)
	}
	return functions
}
