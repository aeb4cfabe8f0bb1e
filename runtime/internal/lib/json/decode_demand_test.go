package json

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
)

func randomWant(r *rand.Rand, depth int) core.Value {
	switch r.IntN(1 + 3*min(depth, 1)) {
	case 0:
		return demandAll()
	case 1:
		return core.Tuple(randomWant(r, depth-1))
	}
	var keys, parts []core.Value
	for range r.IntN(6) {
		keys, parts = append(keys, core.String(coretest.RandomText(r, "ab\"\né", r.IntN(2)))), append(parts, randomWant(r, depth-1))
	}
	return core.DictOf(keys, parts)
}

// only returns the part of a whole value that a demand asks for.
func only(v, demand core.Value) core.Value {
	var keys, values []core.Value
	switch {
	case v.Is(core.KindList) && demand.Is(core.KindTuple):
		for _, item := range v.Items() {
			values = append(values, only(item, demand.Item(0)))
		}
		return core.List(values)
	case v.Is(core.KindDict) && demand.Is(core.KindDict):
		for i, key := range core.ShapeKeys(core.ShapeOf(demand)) {
			if value := v.Get(key); !value.Is(core.KindUnset) {
				keys, values = append(keys, key), append(values, only(value, demand.Slot(i)))
			}
		}
		return core.DictOf(keys, values)
	}
	return v
}

func TestDemandedFieldsAreThoseOfTheWhole(t *testing.T) {
	r := coretest.Seeded()
	for range 10_000 {
		data, _ := json.Marshal(map[string]any{"a": randomDocument(r, 3), "b": randomDocument(r, 3), "": randomDocument(r, 2)})
		text := []rune(string(data))
		if r.IntN(2) == 0 {
			text[r.IntN(len(text))] = []rune(coretest.RandomText(r, "\"\\,:[]{}0-.uea \t", 1))[0]
		}
		demand, options := randomWant(r, 3), &core.Options{MaxSize: []int{0, 4 * core.ValueSize}[r.IntN(2)]}
		outcome := func(read func(core.Thread) (core.Value, *core.Halt)) string {
			v, h := core.Run(context.Background(), options, read)
			if h != nil {
				return h.Code() + h.Message()
			}
			p := core.Printer{Limit: core.DefaultMaxSize}
			p.Element(v)
			return string(p.Buf)
		}
		got := outcome(func(th core.Thread) (core.Value, *core.Halt) {
			return ReadJSONDemanded(th, core.String(string(text)), core.Unset(), demand)
		})
		want := outcome(func(th core.Thread) (core.Value, *core.Halt) {
			v, h := ReadJSON(th, core.String(string(text)))
			return only(v, demand), h
		})
		if got != want {
			t.Fatalf("%s of %s gives %s, want %s", demand, string(text), got, want)
		}
	}
}

func TestUnwantedJSONMustStillBeValid(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		for _, bad := range []string{`1e999`, `01`, `"\x"`, `"\u12"`, "\"\n\"", `[1,]`, `{"a"}`, `tru`, strings.Repeat("[", core.MaxNesting+1)} {
			if _, h := ReadJSONDemanded(th, core.String(`{"unread":`+bad+`}`), core.Unset(), core.EmptyDict); h == nil {
				t.Errorf("%.20s is accepted", bad)
			}
		}
	})
}

func BenchmarkReadJSON(b *testing.B) {
	line := core.String(`{"id": 7, "status": "paid", "customer": {"name": "customer 4410", "region": "r12"}, "items": [` +
		`{"sku": "s-17", "qty": 2, "cents": 4150}, {"sku": "s-803", "qty": 1, "cents": 99}], "note": "leave it at the side door"}`)
	for name, demand := range map[string]core.Value{"whole": demandAll(), "one field": core.DictOf([]core.Value{core.ASCII("status")}, []core.Value{demandAll()})} {
		b.Run(name, func(b *testing.B) {
			core.Run(b.Context(), &core.Options{}, func(th core.Thread) (v core.Value, h *core.Halt) {
				for b.Loop() {
					v, h = ReadJSONDemanded(th, line, core.Unset(), demand)
				}
				return v, h
			})
		})
	}
}

func TestTheLastOfEqualWantedKeysWins(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		demand := core.DictOf([]core.Value{core.ASCII("a"), core.ASCII("b")}, []core.Value{demandAll(), demandAll()})
		for text, want := range map[string]string{
			`{"a":1,"b":2,"a":null}`: "dict[b: 2]", `{"a":null,"c":0,"\u0061" :3}`: "dict[a: 3]", `{"b":1,"a":2,"b":3}`: "dict[a: 2, b: 3]",
		} {
			if got := core.Brief(coretest.Succeeded(ReadJSONDemanded(th, core.String(text), core.Unset(), demand))); got != want {
				t.Errorf("%s gives %s", text, got)
			}
		}
	})
}
