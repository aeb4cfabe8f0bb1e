package mcp

import (
	"context"
	"slices"
	"strings"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"
	"github.com/yosida95/uritemplate/v3"

	"github.com/rillc/rillc/runtime/rill"
)

// resources gives read_resource, and a function for each resource and template.
func (s *server) resources(fixed []*sdk.Resource, templates []*sdk.ResourceTemplate) []*function {
	functions := []*function{{
		name: "read_resource", description: "Reads the resource at a URI.", result: rill.KindAny,
		params: []param{{name: "uri", kind: rill.KindString}},
		run: func(ctx context.Context, args rill.Value) (rill.Value, error) {
			uri, _ := args.Get("uri")
			return s.read(ctx, uri.Text())
		},
	}}
	for _, r := range fixed {
		functions = append(functions, &function{
			name: "resource_" + r.Name, description: r.Description, result: rill.KindAny,
			run: func(ctx context.Context, _ rill.Value) (rill.Value, error) { return s.read(ctx, r.URI) },
		})
	}
	for _, t := range templates {
		if pattern, err := uritemplate.New(t.URITemplate); err == nil {
			functions = append(functions, s.template(t, pattern))
		}
	}
	return named(functions, func(f *function) *function { return f })
}

// template makes the function for a resource template, with a parameter for each variable. Arguments are escaped
// as RFC 6570 says.
func (s *server) template(t *sdk.ResourceTemplate, pattern *uritemplate.Template) *function {
	f := &function{name: "resource_" + t.Name, description: t.Description, result: rill.KindAny}
	for _, name := range pattern.Varnames() {
		f.params = append(f.params, param{name: name, kind: rill.KindString, optional: inQuery(t.URITemplate, name)})
	}
	f.run = func(ctx context.Context, args rill.Value) (rill.Value, error) {
		values := uritemplate.Values{}
		for name, value := range args.Entries() {
			values.Set(name.Text(), uritemplate.String(value.Text()))
		}
		uri, err := pattern.Expand(values)
		if err != nil {
			return rill.Value{}, invalidInput("resource %s: %v", t.Name, err)
		}
		return s.read(ctx, uri)
	}
	return f
}

// inQuery tells whether a variable first stands in a query, as page does in {?page}.
func inQuery(template, name string) bool {
	path, _, _ := strings.Cut(template, "{?")
	pattern, err := uritemplate.New(path)
	return err == nil && !slices.Contains(pattern.Varnames(), name)
}

func (s *server) read(ctx context.Context, uri string) (rill.Value, error) {
	return s.do(ctx, "resource "+uri, func(ctx context.Context, session *sdk.ClientSession) (rill.Value, error) {
		result, err := session.ReadResource(ctx, &sdk.ReadResourceParams{URI: uri})
		if err != nil {
			return rill.Value{}, err
		}
		var blocks []sdk.Content
		for _, part := range result.Contents {
			if part != nil {
				blocks = append(blocks, blockOf(part))
			}
		}
		if !allText(blocks) {
			blocks = blocks[:1]
		}
		return rawResult(blocks).Plain(), nil
	})
}
