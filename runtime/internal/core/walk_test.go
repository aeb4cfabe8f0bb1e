package core_test

import (
	"context"
	"strings"
	"testing"

	. "github.com/rillc/rillc/runtime/internal/core"
	. "github.com/rillc/rillc/runtime/internal/coretest"

	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/lib/lists"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

func folded(count int, v Value, wrap func(Value) Value) Value {
	for range count {
		v = wrap(v)
	}
	return v
}

// traversals goes through a list and its type in every way there is.
func traversals(list, typ Value) map[string]func(Thread) string {
	return map[string]func(Thread) string{
		"format":      func(t Thread) string { return HaltCode(Format(t, list)) },
		"join":        func(t Thread) string { return HaltCode(text.Join(t, list, Unset())) },
		"json":        func(t Thread) string { return HaltCode(json.JSON(t, list)) },
		"equal":       func(t Thread) string { return HaltCode(Equal(t, list, list)) },
		"has":         func(t Thread) string { return HaltCode(lists.Has(t, list, list.Item(0))) },
		"match":       func(t Thread) string { return HaltCode(Matches(t, list, typ)) },
		"fit":         func(t Thread) string { return HaltCode(FitArgument(t, list, typ, "x")) },
		"convert":     func(t Thread) string { return HaltCode(Convert(t, list, typ)) },
		"interpolate": func(t Thread) string { return HaltCode(Interpolate(t, ASCII("a"), list)) },
	}
}

func TestVeryDeepValuesHalt(t *testing.T) {
	const depth = MaxNesting + 10
	list := folded(depth, Number(1), func(v Value) Value { return List([]Value{v}) })
	tuple := folded(depth, Number(1), func(v Value) Value { return Tuple(v) })
	typ := folded(depth, NamedType("number"), ListTypeOf)
	all := traversals(list, typ)
	all["infer"] = func(t Thread) string { return HaltCode(Reflect(t, list, "type")) }
	all["signature"] = func(t Thread) string { return HaltCode(Format(t, typ)) }
	all["same type"] = func(t Thread) string { return HaltCode(Equal(t, typ, ListTypeOf(typ))) }
	all["order"] = func(t Thread) string { return HaltCode(Compare(t, tuple, tuple)) }
	all["parse"] = func(t Thread) string { return HaltCode(json.ReadJSON(t, ASCII(strings.Repeat("[", depth)))) }
	InRun(t, func(th Thread) {
		for name, traverse := range all {
			if code := traverse(th); code != CodeLimit {
				t.Errorf("%s: %s", name, code)
			}
		}
	})
	if long := Brief(list); len(long) > 300 || !strings.HasSuffix(long, "…") {
		t.Errorf("a message would show %q", long)
	}
}

func explosive() (list, typ Value) {
	return folded(80, Number(1), func(v Value) Value { return List([]Value{v, v}) }), folded(80, NamedType("number"), ListTypeOf)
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
	long := ASCII(strings.Repeat("a,", 1<<17))
	many := List(make([]Value, 1<<14))
	all := traversals(explosive())
	all["upper"] = func(t Thread) string { return HaltCode(text.Upper(t, long)) }
	all["split"] = func(t Thread) string { return HaltCode(text.Split(t, long, ASCII(","))) }
	all["repeat"] = func(t Thread) string { return HaltCode(text.RepeatText(t, long, 4)) }
	all["replace"] = func(t Thread) string {
		return HaltCode(text.ReplaceAll(t, long, text.PlainPattern(ASCII(",")), ASCII(";")))
	}
	all["slice"] = func(t Thread) string { return HaltCode(Slice(t, long, Unset(), Unset(), Number(-1))) }
	all["sort"] = func(t Thread) string { return HaltCode(lists.Sort(t, many, Unset())) }
	all["enumerate"] = func(t Thread) string { return HaltCode(lists.Enumerate(t, many)) }
	all["parse"] = func(t Thread) string { return HaltCode(json.ReadJSON(t, ASCII("["+strings.Repeat("1,", 1<<14)+"1]"))) }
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
	InRun(t, func(th Thread) {
		typ := Succeeded(ParamType("dict",
			Succeeded(TypeArg("id", NamedType("number"), Number(0), Unset())),
			Succeeded(TypeArg("tags", ListTypeOf(NamedType("string")), Unset(), Unset()))))
		v := DictOf([]Value{ASCII("id"), ASCII("tags")}, []Value{Number(1), UniformList(ASCII("a"))})
		check := func() {
			if !Succeeded(Matches(th, v, typ)) || Succeeded(FitArgument(th, v, typ, "x")) != v || Mismatch(v, NamedType("list")) == nil {
				t.Error("the dict does not fit its type")
			}
		}
		if got := testing.AllocsPerRun(10, check); got != 0 {
			t.Errorf("%v allocations", got)
		}
	})
}
