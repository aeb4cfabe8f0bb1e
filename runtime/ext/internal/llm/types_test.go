package llm_test

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
)

var (
	stringType = core.NamedType("string")
	numberType = core.NamedType("number")
)

func must(v core.Value, h *core.Halt) core.Value {
	if h != nil {
		panic(h.Message())
	}
	return v
}

// named is a field of a type, with its annotations in JSON.
func named(name string, typ core.Value, annotations string) core.Value {
	return must(core.TypeArg(name, typ, core.Unset(), core.Value(x.Value(annotations))))
}

// of is list(elem) or dict(elem).
func of(name string, elem core.Value) core.Value {
	return must(core.ParamType(name, named("", elem, `{}`)))
}

func dictOf(fields ...core.Value) rill.Value {
	return rill.Value(must(core.ParamType("dict", fields...)))
}

// echoTools has one tool, f, which gives back its one argument.
func echoTools(param core.Value) rill.Value {
	signature := core.ClosureType(core.Unset(), param)
	code := &core.Code{
		Params: []string{core.PartsOf(signature).Fields[0].Name}, Required: 1,
		Entry: func(_ core.Thread, _ *core.Closure, a, _, _ core.Value) (core.Value, *core.Halt) { return a, nil },
	}
	return rill.Dict(map[string]rill.Value{"f": rill.Value(core.NewClosure(code, new(int), signature, core.Unset()))})
}
