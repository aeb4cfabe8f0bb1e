package mcp

import (
	"context"
	"math"
	"slices"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt/bind"
)

// function is a tool, a resource or a prompt.
type function struct {
	name, description string
	params            []param
	result            rill.Kind
	// schema is a tool's, as JSON, and else "".
	schema string
	// outputSchema is a tool's, as JSON, if it has one, and else "".
	outputSchema string
	// run takes a dict or an ordered of the arguments that were given, in the server's spelling. A tool's
	// gives the dict of a call.RawResult.
	run func(ctx context.Context, args rill.Value) (rill.Value, error)
}

type param struct {
	// name is the server's spelling.
	name, description string
	kind              rill.Kind
	optional          bool
	// schema is that of a tool's parameter.
	schema rill.Value
}

// closure wraps the function in a closure that behaves like a host function. The title, such as
// files::tools::read, names it in messages and in journals.
func (f *function) closure(mount, title string) rill.Value {
	annotations := map[string]rill.Value{"description": rill.String(f.description)}
	if f.schema != "" {
		annotations[call.InputSchema] = rill.String(f.schema)
		whole := []param{{name: "arguments", kind: rill.KindAny}}
		for name, raw := range map[string]bool{call.WholeCall: false, call.RawCall: true} {
			annotations[name] = hostClosure(whole, f.result, core.Unset(), func(t core.Thread, args []core.Value) (core.Value, *core.Halt) {
				object := rill.Value(args[0])
				return f.send(t, mount, title, object, param{name: "arguments", kind: rill.KindDict}.check(object), raw)
			})
		}
	}
	return hostClosure(f.params, f.result, core.Value(rill.Dict(annotations)), func(t core.Thread, args []core.Value) (core.Value, *core.Halt) {
		object, err := f.gather(args)
		return f.send(t, mount, title, object, err, false)
	})
}

// send makes a call, unless err says that its arguments are wrong. The call goes through the run's hook, so that a
// journal or a test sees it.
func (f *function) send(t core.Thread, mount, title string, args rill.Value, err error, raw bool) (core.Value, *core.Halt) {
	if failure, ok := err.(*rill.Error); ok {
		return core.Value{}, core.Failure(failure.Code, title+": "+failure.Message, mount, core.Value(rill.Dict(failure.Payload)), nil)
	}
	if h := core.CheckPlain(core.Value(args)); h != nil {
		return core.Value{}, h
	}
	return core.CallHost(t, title, math.MaxUint32, 0, func(t core.Thread, args []core.Value) (core.Value, *core.Halt) {
		return f.invoke(t, mount, args[0], raw)
	}, core.Value(args))
}

func (f *function) invoke(t core.Thread, mount string, args core.Value, raw bool) (_ core.Value, h *core.Halt) {
	var c bind.Call
	c.Enter(t, mount)
	defer c.Leave(&h)
	result, err := f.run(c.Context(), rill.Value(args))
	if err != nil {
		return core.Value{}, c.Failure(err)
	}
	if f.schema != "" && !raw {
		answer, _ := call.RawResultOf(result)
		result = answer.Plain()
	}
	return core.Value(result), nil
}

// gather checks the arguments and collects them in a dict, under the server's names. An optional argument that
// is nil is left out.
func (f *function) gather(args []core.Value) (rill.Value, error) {
	given := map[string]rill.Value{}
	for i, p := range f.params {
		switch absent := args[i].Is(core.KindUnset); {
		case p.optional && (absent || core.IsNil(args[i])):
			continue
		case absent:
			return rill.Value{}, invalidInput("the argument %s is missing", snakeCase(p.name))
		}
		given[p.name] = rill.Value(args[i])
		if err := p.check(given[p.name]); err != nil {
			return rill.Value{}, err
		}
	}
	return rill.Dict(given), nil
}

func (p param) check(arg rill.Value) error {
	got := arg.Kind()
	fits := got == p.kind || p.kind == rill.KindAny ||
		p.kind == rill.KindDict && got == rill.KindOrdered || p.kind == rill.KindList && got == rill.KindTuple
	switch {
	case call.IsNil(arg) && !fits:
		return invalidInput("%s must be a %s, not nil", snakeCase(p.name), p.kind)
	case !fits && got != rill.KindInvalid: // Any other invalid value halts as itself.
		return invalidInput("%s must be a %s, not a %s", snakeCase(p.name), p.kind, got)
	}
	return nil
}

func invalidInput(format string, args ...any) error {
	return call.Fail(call.InvalidInput, "invalid_input", format, args...)
}

// hostClosure makes a closure with typed parameters around body. Body gets a value for each parameter, which is
// Unset if the call had none.
func hostClosure(params []param, result rill.Kind, annotations core.Value, body func(core.Thread, []core.Value) (core.Value, *core.Halt)) rill.Value {
	code := core.NewRemoteCode()
	var types []core.Value
	taken := names{}
	for _, p := range params {
		name, fallback := taken.add(p.name), core.Unset()
		if p.optional {
			fallback = core.Nil()
		}
		described := rill.Dict(map[string]rill.Value{"description": rill.String(p.description)})
		typ, _ := core.TypeArg(name, core.NamedType(string(p.kind)), fallback, core.Value(described)) // The annotations are valid.
		code.Params, types = append(code.Params, name), append(types, typ)
	}
	// Only the first run of required parameters counts, so that a spread can skip an optional one.
	code.Required = slices.IndexFunc(params, func(p param) bool { return p.optional })
	if code.Required < 0 {
		code.Required = len(params)
	}
	code.Entry = func(t core.Thread, _ *core.Closure, a, b, c core.Value) (core.Value, *core.Halt) {
		args := []core.Value{a, b, c}
		if len(params) > len(args) {
			args = append(args[:2], c.Items()...)
		}
		return body(t, args[:len(params)])
	}
	return rill.Value(core.NewClosure(code, code, core.ClosureType(core.NamedType(string(result)), types...), annotations))
}
