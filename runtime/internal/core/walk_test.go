package core_test

import (
	"context"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"

	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/lib/lists"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

func folded(count int, v core.Value, wrap func(core.Value) core.Value) core.Value {
	for range count {
		v = wrap(v)
	}
	return v
}

// traversals goes through a list and its type in every way there is.
func traversals(list, typ core.Value) map[string]func(core.Thread) string {
	return map[string]func(core.Thread) string{
		"format":      func(t core.Thread) string { return coretest.HaltCode(core.Format(t, list)) },
		"join":        func(t core.Thread) string { return coretest.HaltCode(text.Join(t, list, core.Unset())) },
		"json":        func(t core.Thread) string { return coretest.HaltCode(json.JSON(t, list)) },
		"equal":       func(t core.Thread) string { return coretest.HaltCode(core.Equal(t, list, list)) },
		"has":         func(t core.Thread) string { return coretest.HaltCode(lists.Has(t, list, list.Item(0))) },
		"match":       func(t core.Thread) string { return coretest.HaltCode(core.Matches(t, list, typ)) },
		"fit":         func(t core.Thread) string { return coretest.HaltCode(core.FitArgument(t, list, typ, "x")) },
		"convert":     func(t core.Thread) string { return coretest.HaltCode(core.Convert(t, list, typ)) },
		"interpolate": func(t core.Thread) string { return coretest.HaltCode(core.Interpolate(t, core.ASCII("a"), list)) },
	}
}

func TestVeryDeepValuesHalt(t *testing.T) {
	const depth = core.MaxNesting + 10
	list := folded(depth, core.Number(1), func(v core.Value) core.Value { return core.List([]core.Value{v}) })
	tuple := folded(depth, core.Number(1), func(v core.Value) core.Value { return core.Tuple(v) })
	typ := folded(depth, core.NamedType("number"), core.ListTypeOf)
	all := traversals(list, typ)
	all["infer"] = func(t core.Thread) string { return coretest.HaltCode(core.Reflect(t, list, "type")) }
	all["signature"] = func(t core.Thread) string { return coretest.HaltCode(core.Format(t, typ)) }
	all["same type"] = func(t core.Thread) string { return coretest.HaltCode(core.Equal(t, typ, core.ListTypeOf(typ))) }
	all["order"] = func(t core.Thread) string { return coretest.HaltCode(core.Compare(t, tuple, tuple)) }
	all["parse"] = func(t core.Thread) string {
		return coretest.HaltCode(json.ReadJSON(t, core.ASCII(strings.Repeat("[", depth))))
	}
	coretest.InRun(t, func(th core.Thread) {
		for name, traverse := range all {
			if code := traverse(th); code != core.CodeLimit {
				t.Errorf("%s: %s", name, code)
			}
		}
	})
	if long := core.Brief(list); len(long) > 300 || !strings.HasSuffix(long, "…") {
		t.Errorf("a message would show %q", long)
	}
}

func explosive() (list, typ core.Value) {
	return folded(80, core.Number(1), func(v core.Value) core.Value { return core.List([]core.Value{v, v}) }), folded(80, core.NamedType("number"), core.ListTypeOf)
}

func TestSharedStructureHalts(t *testing.T) {
	all := traversals(explosive())
	for _, name := range []string{"format", "json", "equal"} {
		code, _ := core.Run(context.Background(), &core.Options{MaxSize: 1 << 16}, func(th core.Thread) (string, *core.Halt) { return all[name](th), nil })
		if code != core.CodeTooLarge {
			t.Errorf("%s: %s", name, code)
		}
	}
}

func TestLongBuiltinsNoticeCancellation(t *testing.T) {
	long := core.ASCII(strings.Repeat("a,", 1<<17))
	many := core.List(make([]core.Value, 1<<14))
	all := traversals(explosive())
	all["upper"] = func(t core.Thread) string { return coretest.HaltCode(text.Upper(t, long)) }
	all["split"] = func(t core.Thread) string { return coretest.HaltCode(text.Split(t, long, core.ASCII(","))) }
	all["repeat"] = func(t core.Thread) string { return coretest.HaltCode(text.RepeatText(t, long, 4)) }
	all["replace"] = func(t core.Thread) string {
		return coretest.HaltCode(text.ReplaceAll(t, long, text.PlainPattern(core.ASCII(",")), core.ASCII(";")))
	}
	all["slice"] = func(t core.Thread) string {
		return coretest.HaltCode(core.Slice(t, long, core.Unset(), core.Unset(), core.Number(-1)))
	}
	all["sort"] = func(t core.Thread) string { return coretest.HaltCode(lists.Sort(t, many, core.Unset())) }
	all["enumerate"] = func(t core.Thread) string { return coretest.HaltCode(lists.Enumerate(t, many)) }
	all["parse"] = func(t core.Thread) string {
		return coretest.HaltCode(json.ReadJSON(t, core.ASCII("["+strings.Repeat("1,", 1<<14)+"1]")))
	}
	for name, work := range all {
		ctx, cancel := context.WithCancel(context.Background())
		var code string
		_, _ = core.Run(ctx, &core.Options{}, func(th core.Thread) (bool, *core.Halt) {
			cancel()
			code = work(th)
			return true, nil
		})
		if code != core.CodeDisposed {
			t.Errorf("%s: %s", name, code)
		}
	}
}

func TestCheckingTypesDoesNotAllocate(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		typ := coretest.Succeeded(core.ParamType("dict",
			coretest.Succeeded(core.TypeArg("id", core.NamedType("number"), core.Number(0), core.Unset())),
			coretest.Succeeded(core.TypeArg("tags", core.ListTypeOf(core.NamedType("string")), core.Unset(), core.Unset()))))
		v := core.DictOf([]core.Value{core.ASCII("id"), core.ASCII("tags")}, []core.Value{core.Number(1), core.UniformList(core.ASCII("a"))})
		check := func() {
			if !coretest.Succeeded(core.Matches(th, v, typ)) || coretest.Succeeded(core.FitArgument(th, v, typ, "x")) != v || core.Mismatch(v, core.NamedType("list")) == nil {
				t.Error("the dict does not fit its type")
			}
		}
		if got := testing.AllocsPerRun(10, check); got != 0 {
			t.Errorf("%v allocations", got)
		}
	})
}
