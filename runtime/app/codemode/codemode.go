// Package codemode is what `rillc build --code-mode` adds to a binary: it checks and runs the scripts that clients
// send, over the project's mounts. See docs/code-mode.md. Only generated code uses it.
//
// The binary is an ordinary served script of two closures, which call [Server.Describe] and [Server.Run]. So it has
// the routes, the guards and the limits of any server. This is the one package of the runtime that imports the
// compiler.
package codemode

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/rillc/rillc/internal/machine"
	"github.com/rillc/rillc/internal/sandbox"
	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/remote"
)

const exitUsage = 2

// Wrappers has the wrapper of each function of the mounts, by its Go name.
type Wrappers = map[string]machine.HostFunc

// Server has the functions that scripts may call. It does not change once the mounts are open.
type Server struct {
	page     string
	keepZero bool
	grants   *sandbox.Grants
	policy   policy
}

// Main runs the binary, and does not return. It takes the JSON of a sandbox.Catalog, and the page on the language.
func (s *Server) Main(config app.Config, catalog, page string, wrappers Wrappers) {
	if strings.TrimSpace(os.Getenv("RILL_SERVE")) == "" {
		app.Complain(errors.New("this binary is a server; set RILL_SERVE to mcp, or to a host and a port such as 127.0.0.1:8080"))
		os.Exit(exitUsage)
	}
	var mounts sandbox.Catalog
	if err := json.Unmarshal([]byte(catalog), &mounts); err != nil {
		panic(err) // rillc has written it.
	}
	s.page, s.keepZero, s.grants = page, mounts.KeepZero, mounts.Grants(wrappers)
	open := config.Open
	config.Open = func(ctx context.Context) (hosts []any, values core.Value, closer func() error, err error) {
		if open != nil {
			hosts, values, closer, err = open(ctx)
		}
		if err != nil {
			return nil, values, nil, err
		}
		for i, instance := range hosts {
			s.addTools(mounts.Hosts[i].Name, remote.ToolsOf(instance, mounts.Hosts[i].Name))
		}
		err = s.policy.read(os.Getenv(approveVariable), s.grants.Funcs)
		if err != nil && closer != nil {
			err = errors.Join(err, closer())
		}
		return hosts, values, closer, err
	}
	app.Main(config)
}

// maxDescribed is the bytes of functions above which Describe lists only their names, unless it has a query.
const maxDescribed = 32 << 10

// Describe is the tool `describe`. Without a query it gives the page on the language and all functions. With one,
// it gives the functions whose name or description has one of its words.
func (s *Server) Describe(_ core.Thread, query core.Value) (core.Value, *core.Halt) {
	words := strings.Fields(strings.ToLower(query.Text()))
	var found []sandbox.Func
	var names []string
	for _, f := range s.grants.Funcs {
		if f.Described.Unbindable != "" {
			continue
		}
		names = append(names, f.Name())
		if len(words) == 0 || hasAny(strings.ToLower(f.Name()+" "+f.Doc), words) {
			found = append(found, f)
		}
	}
	text, all := sandbox.Describe(found), strings.Join(names, ", ")
	switch {
	case len(names) == 0:
		text = "There are none."
	case len(found) == 0:
		text = "No function has any of those words. The functions are: " + all
	case len(words) == 0 && len(text) > maxDescribed:
		text = "Give a query to see the types of some of these: " + all
	}
	if len(words) == 0 {
		text = fmt.Sprintf("%s\n## The functions of this server\n\n%s", s.page, text)
	}
	return core.ForeignString(text), nil
}

func hasAny(text string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) })
}
