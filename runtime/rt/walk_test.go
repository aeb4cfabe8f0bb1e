package rt

import (
	"context"
	"strings"
	"testing"
)

func folded(count int, v Value, wrap func(Value) Value) Value {
	for range count {
		v = wrap(v)
	}
	return v
}

func listTypeOf(elem Value) Value { return uniformType(KindList, elem.typ()).value() }

// traversals goes through a list and its type in every way there is.
func traversals(list, typ Value) map[string]func(Thread) string {
	return map[string]func(Thread) string{
		"format":      func(t Thread) string { return haltCode(Format(t, list)) },
		"join":        func(t Thread) string { return haltCode(Join(t, list, Unset())) },
		"json":        func(t Thread) string { return haltCode(JSON(t, list)) },
		"equal":       func(t Thread) string { return haltCode(Equal(t, list, list)) },
		"has":         func(t Thread) string { return haltCode(Has(t, list, list.Item(0))) },
		"match":       func(t Thread) string { return haltCode(Matches(t, list, typ)) },
		"fit":         func(t Thread) string { return haltCode(FitArgument(t, list, typ, "x")) },
		"convert":     func(t Thread) string { return haltCode(Convert(t, list, typ)) },
		"interpolate": func(t Thread) string { return haltCode(Interpolate(t, ASCII("a"), list)) },
	}
}

func TestVeryDeepValuesHalt(t *testing.T) {
	const depth = maxNesting + 10
	list := folded(depth, Number(1), func(v Value) Value { return List([]Value{v}) })
	tuple := folded(depth, Number(1), func(v Value) Value { return Tuple(v) })
	typ := folded(depth, NamedType("number"), listTypeOf)
	all := traversals(list, typ)
	all["infer"] = func(t Thread) string { return haltCode(Reflect(t, list, "type")) }
	all["signature"] = func(t Thread) string { return haltCode(Format(t, typ)) }
	all["same type"] = func(t Thread) string { return haltCode(Equal(t, typ, listTypeOf(typ))) }
	all["order"] = func(t Thread) string { return haltCode(Compare(t, tuple, tuple)) }
	all["parse"] = func(t Thread) string { return haltCode(ParseJSON(t, ASCII(strings.Repeat("[", depth)))) }
	inRun(t, func(th Thread) {
		for name, traverse := range all {
			if code := traverse(th); code != CodeLimit {
				t.Errorf("%s: %s", name, code)
			}
		}
	})
	if text := Brief(list); len(text) > 300 || !strings.HasSuffix(text, "…") {
		t.Errorf("a message would show %q", text)
	}
}

func explosive() (list, typ Value) {
	return folded(80, Number(1), func(v Value) Value { return List([]Value{v, v}) }), folded(80, NamedType("number"), listTypeOf)
}

func TestSharedStructureHalts(t *testing.T) {
	all := traversals(explosive())
	for _, name := range []string{"format", "json", "equal"} {
		code, _ := Run(context.Background(), &Options{MaxSize: 1 << 16}, func(th Thread) (string, *Halt) { return all[name](th), nil })
		if code != CodeTooLarge {
			t.Errorf("%s: %s", name, code)
		}
	}
}

func TestLongBuiltinsNoticeCancellation(t *testing.T) {
	text := ASCII(strings.Repeat("a,", 1<<17))
	many := List(make([]Value, 1<<14))
	all := traversals(explosive())
	all["upper"] = func(t Thread) string { return haltCode(Upper(t, text)) }
	all["split"] = func(t Thread) string { return haltCode(Split(t, text, ASCII(","))) }
	all["repeat"] = func(t Thread) string { return haltCode(RepeatText(t, text, 4)) }
	all["replace"] = func(t Thread) string { return haltCode(ReplaceAll(t, text, PlainPattern(ASCII(",")), ASCII(";"))) }
	all["slice"] = func(t Thread) string { return haltCode(Slice(t, text, Unset(), Unset(), Number(-1))) }
	all["sort"] = func(t Thread) string { return haltCode(Sort(t, many, Unset())) }
	all["enumerate"] = func(t Thread) string { return haltCode(Enumerate(t, many)) }
	all["parse"] = func(t Thread) string { return haltCode(ParseJSON(t, ASCII("["+strings.Repeat("1,", 1<<14)+"1]"))) }
	for name, work := range all {
		ctx, cancel := context.WithCancel(context.Background())
		var code string
		_, _ = Run(ctx, &Options{}, func(th Thread) (bool, *Halt) {
			cancel()
			code = work(th)
			return true, nil
		})
		if code != CodeDisposed {
			t.Errorf("%s: %s", name, code)
		}
	}
}

func TestCheckingTypesDoesNotAllocate(t *testing.T) {
	inRun(t, func(th Thread) {
		typ := succeeded(ParamType("dict",
			succeeded(TypeArg("id", NamedType("number"), Number(0), Unset())),
			succeeded(TypeArg("tags", listTypeOf(NamedType("string")), Unset(), Unset()))))
		v := DictOf([]Value{ASCII("id"), ASCII("tags")}, []Value{Number(1), UniformList(ASCII("a"))})
		check := func() {
			if !succeeded(Matches(th, v, typ)) || succeeded(FitArgument(th, v, typ, "x")) != v || Mismatch(v, NamedType("list")) == nil {
				t.Error("the dict does not fit its type")
			}
		}
		if got := testing.AllocsPerRun(10, check); got != 0 {
			t.Errorf("%v allocations", got)
		}
	})
}
