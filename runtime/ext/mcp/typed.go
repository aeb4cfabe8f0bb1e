package mcp

import (
	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/remote"
)

// typedTools describes the tools for code mode, which checks a script against their schemas.
func (e *Extension) typedTools(mount string) (tools []remote.Tool) {
	for _, f := range e.members["tools"] {
		tool := remote.Tool{Name: f.name, Description: f.description}
		tool.Input, _ = call.ParseExactJSON([]byte(f.schema)) // What is no schema describes nothing.
		if output, err := call.ParseExactJSON([]byte(f.outputSchema)); err == nil && call.TextAt(output, "type") == "object" {
			tool.Output = &output
		}
		taken := names{}
		for _, p := range f.params {
			tool.Params = append(tool.Params, remote.Param{Name: taken.add(p.name), Optional: p.optional, Schema: p.schema})
		}
		title, isStructured := mount+"::"+f.name, tool.Output != nil
		tool.Call = func(t core.Thread, args []core.Value) (core.Value, *core.Halt) {
			object, err := f.gather(args)
			result, h := f.send(t, mount, title, object, err, isStructured)
			if h != nil || !isStructured {
				return result, h
			}
			// The script was checked against the output schema, which describes this part of the answer alone.
			if structured := result.Lookup(call.StructuredKey); structured.Is(core.KindDict) {
				return structured, nil
			}
			return core.Value{}, core.Failure(call.Protocol, title+": the tool has an output schema, but gave no structured object", mount, core.Value{}, nil)
		}
		tools = append(tools, tool)
	}
	return tools
}
