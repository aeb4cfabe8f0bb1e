package mcp

import (
	"context"
	"math"
	"slices"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/bind"
)

// function is a tool, a resource or a prompt.
type function struct {
	name, description string
	params            []param
	result            rill.Kind
	// schema is a tool's, as JSON, and else "".
	schema string
	// run takes a dict or an ordered of the arguments that were given, in the server's spelling.
	run func(ctx context.Context, args rill.Value) (rill.Value, error)
}

type param struct {
	// name is the server's spelling.
	name, description string
	kind              rill.Kind
	optional          bool
}

// closure makes a value that is called as a host function is, under a title such as files::tools::read.
func (f *function) closure(mount, title string) rill.Value {
	invoke := func(t rt.Thread, args []rt.Value) (_ rt.Value, h *rt.Halt) {
		var c bind.Call
		c.Enter(t, mount)
		defer c.Leave(&h)
		result, err := f.run(c.Context(), rill.Value(args[0]))
		if err != nil {
			return rt.Value{}, c.Failure(err)
		}
		return rt.Value(result), nil
	}
	// The call goes through the run's hook, so that a journal or a test sees it.
	send := func(t rt.Thread, args rill.Value, err error) (rt.Value, *rt.Halt) {
		if failure, ok := err.(*rill.Error); ok {
			return rt.Value{}, rt.Failure(failure.Code, title+": "+failure.Message, mount, rt.Value(rill.Dict(failure.Payload)), nil)
		}
		if h := rt.CheckPlain(rt.Value(args)); h != nil {
			return rt.Value{}, h
		}
		return rt.CallHost(t, title, math.MaxUint32, 0, invoke, rt.Value(args))
	}
	annotations := map[string]rill.Value{"description": rill.String(f.description)}
	if f.schema != "" {
		annotations[call.InputSchema] = rill.String(f.schema)
		whole := []param{{name: "arguments", kind: rill.KindAny}}
		annotations[call.WholeCall] = hostClosure(whole, f.result, rt.Unset(), func(t rt.Thread, args []rt.Value) (rt.Value, *rt.Halt) {
			object := rill.Value(args[0])
			return send(t, object, param{name: "arguments", kind: rill.KindDict}.check(object))
		})
	}
	return hostClosure(f.params, f.result, rt.Value(rill.Dict(annotations)), func(t rt.Thread, args []rt.Value) (rt.Value, *rt.Halt) {
		object, err := f.gather(args)
		return send(t, object, err)
	})
}

// gather names the arguments. nil leaves out one that is optional.
func (f *function) gather(args []rt.Value) (rill.Value, error) {
	given := map[string]rill.Value{}
	for i, p := range f.params {
		switch absent := args[i].Is(rt.KindUnset); {
		case p.optional && (absent || rt.IsNil(args[i])):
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

// hostClosure gives body a value for each parameter, which is Unset where the call had none.
func hostClosure(params []param, result rill.Kind, annotations rt.Value, body func(rt.Thread, []rt.Value) (rt.Value, *rt.Halt)) rill.Value {
	code := &rt.Code{IsHost: true, AcceptsInvalid: math.MaxUint64}
	var types []rt.Value
	taken := names{}
	for _, p := range params {
		name, fallback := taken.add(p.name), rt.Unset()
		if p.optional {
			fallback = rt.Nil()
		}
		described := rill.Dict(map[string]rill.Value{"description": rill.String(p.description)})
		typ, _ := rt.TypeArg(name, rt.NamedType(string(p.kind)), fallback, rt.Value(described)) // The annotations are valid.
		code.Params, types = append(code.Params, name), append(types, typ)
	}
	// Only the first run of required parameters counts, so that a spread can skip an optional one.
	if code.Required = slices.IndexFunc(params, func(p param) bool { return p.optional }); code.Required < 0 {
		code.Required = len(params)
	}
	code.Entry = func(t rt.Thread, _ *rt.Closure, a, b, c rt.Value) (rt.Value, *rt.Halt) {
		args := []rt.Value{a, b, c}
		if len(params) > len(args) {
			args = append(args[:2], c.Items()...)
		}
		return body(t, args[:len(params)])
	}
	return rill.Value(rt.NewClosure(code, code, rt.ClosureType(rt.NamedType(string(result)), types...), annotations))
}
