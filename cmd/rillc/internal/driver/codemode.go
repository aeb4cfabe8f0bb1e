package driver

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/rillc/rillc"
	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/internal/sandbox"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

//go:embed code-mode.rill
var codeModeScript []byte

// DocOf gives the comment of a host's function. The copy of rillc that `rillc init` makes has no tools, and so
// leaves it as it is.
var DocOf = func(*host.Binding, *host.Func) string { return "" }

// codeModeHost describes the methods of codemode.Server, for codeModeScript.
func codeModeHost() *ir.Host {
	function := func(name, goName string, result ir.Kinds, params ...ir.BuiltinParam) *ir.HostFunc {
		return &ir.HostFunc{Builtin: ir.Builtin{Name: name, Go: goName, Params: params, Effects: ir.HostEffects, Result: ir.Result{Kinds: result}}}
	}
	return &ir.Host{Name: "code_mode", Funcs: []*ir.HostFunc{
		function("describe", codegen.CodeModeDescribe, ir.String, ir.BuiltinParam{Name: "query", Kinds: ir.String}),
		function("run", codegen.CodeModeRun, ir.Anything, ir.BuiltinParam{Name: "source", Kinds: ir.String}, ir.BuiltinParam{Name: "input", Kinds: ir.Anything}),
	}}
}

// offerMounts gives a binary what it needs to compile scripts against the project's mounts.
func (c *Compilation) offerMounts(binary *codegen.Binary) error {
	catalog := sandbox.Catalog{KeepZero: c.project.Newer}
	for _, binding := range c.bindings {
		catalog.Add(binding.Host, func(fn *ir.HostFunc) string {
			if bound := binding.Funcs[fn]; bound != nil {
				return DocOf(binding, bound)
			}
			return ""
		})
	}
	for _, mount := range c.compiled {
		if slices.ContainsFunc(mount.Funcs, func(fn *ir.HostFunc) bool { return fn.Template != nil }) {
			return fmt.Errorf("%s: extensions.mounts.%s: code mode cannot offer prompts, which are compiled into a script; take the mount out", c.project.File, mount.Name)
		}
		catalog.Add(mount, nil)
	}
	data, err := json.Marshal(catalog)
	if err != nil {
		return err
	}
	page, err := rillc.Source.ReadFile("docs/for-models.md")
	binary.CodeMode, binary.Hooked = &codegen.BinaryCodeMode{Catalog: string(data), Page: string(page)}, true
	return err
}
