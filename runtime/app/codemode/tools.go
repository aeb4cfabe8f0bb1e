package codemode

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/internal/sandbox"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/internal/remote"
	"github.com/rillc/rillc/runtime/rill"
)

// addTools makes a typed function of each tool of a mount. One whose name the mount has already, such as `tools`,
// can be reached only through that dict.
func (s *Server) addTools(mount string, tools []remote.Tool) {
	for _, tool := range tools {
		f := sandbox.Func{Host: mount, Described: describeTool(mount, tool), Call: tool.Call, Doc: tool.Description}
		for i, p := range tool.Params {
			if about := textAt(p.Schema, "description"); about != "" {
				f.Doc = strings.TrimSpace(f.Doc) + "\n" + f.Described.Params[i].Name + ": " + about
			}
		}
		inDict := strings.TrimSuffix(f.Name(), tool.Name) + "tools::" + tool.Name
		if s.grants.Add(f) {
			s.policy.addTwins(f.Name(), inDict)
		} else {
			s.policy.addTwins(inDict, inDict)
		}
	}
}

func describeTool(mount string, tool remote.Tool) *ir.HostFunc {
	fn := &ir.HostFunc{
		Fallible: true, Schema: &ir.Schema{Kinds: ir.Closure, Stated: true},
		Builtin: ir.Builtin{Name: tool.Name, Go: mount + "::" + tool.Name, Effects: ir.HostEffects, Result: ir.Result{Kinds: ir.Anything}},
	}
	input := newSchemaReader(tool.Input)
	for i, p := range tool.Params {
		schema, kinds := input.read(p.Schema), ir.Anything
		if schema != nil {
			kinds = schema.Kinds | lookalikes(schema.Kinds)
		}
		// An optional parameter before a required one is left out by giving nil.
		mayBeLast := !slices.ContainsFunc(tool.Params[i:], func(p remote.Param) bool { return !p.Optional })
		if mayBeLast {
			kinds |= ir.Unset
		}
		if p.Optional {
			kinds |= ir.Invalid
		}
		fn.Params = append(fn.Params, ir.BuiltinParam{Name: p.Name, Kinds: kinds})
		fn.Schema.Params = append(fn.Schema.Params, ir.SchemaField{Name: p.Name, Schema: schema, Optional: mayBeLast})
	}
	if tool.Output != nil {
		// The compiled script relies only on the kind, which Tool.Call checks. The schema serves the checker.
		fn.Result.Kinds, fn.Schema.Result = ir.Dict, newSchemaReader(*tool.Output).read(*tool.Output)
	}
	return fn
}

// lookalikes gives the other kinds that have the same JSON. A number goes with all its digits, as it may be an id.
func lookalikes(kinds ir.Kinds) (others ir.Kinds) {
	if kinds&ir.Number != 0 {
		others |= ir.Digits
	}
	if kinds&ir.List != 0 {
		others |= ir.Tuple
	}
	if kinds&ir.Dict != 0 {
		others |= ir.Ordered
	}
	return others
}

func textAt(object rill.Value, key string) string {
	if value, _ := object.Get(key); value.Kind() == rill.KindString {
		return value.Text()
	}
	return ""
}
