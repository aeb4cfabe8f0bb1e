package llm_test

import (
	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
)

var (
	stringType = rt.NamedType("string")
	numberType = rt.NamedType("number")
)

func must(v rt.Value, h *rt.Halt) rt.Value {
	if h != nil {
		panic(h.Message())
	}
	return v
}

// named is a field of a type, with its annotations in JSON.
func named(name string, typ rt.Value, annotations string) rt.Value {
	return must(rt.TypeArg(name, typ, rt.Unset(), rt.Value(x.Value(annotations))))
}

// of is list(elem) or dict(elem).
func of(name string, elem rt.Value) rt.Value { return must(rt.ParamType(name, named("", elem, `{}`))) }

func dictOf(fields ...rt.Value) rill.Value { return rill.Value(must(rt.ParamType("dict", fields...))) }

// echoTools has one tool, f, which gives back its one argument.
func echoTools(param rt.Value) rill.Value {
	signature := rt.ClosureType(rt.Unset(), param)
	code := &rt.Code{
		Params: []string{rt.PartsOf(signature).Fields[0].Name}, Required: 1,
		Entry: func(_ rt.Thread, _ *rt.Closure, a, _, _ rt.Value) (rt.Value, *rt.Halt) { return a, nil },
	}
	return rill.Dict(map[string]rill.Value{"f": rill.Value(rt.NewClosure(code, new(int), signature, rt.Unset()))})
}
