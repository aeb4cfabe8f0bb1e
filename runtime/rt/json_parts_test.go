package rt

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"
)

func randomWant(r *rand.Rand, depth int) Value {
	switch r.IntN(1 + 3*min(depth, 1)) {
	case 0:
		return wantAll()
	case 1:
		return Tuple(randomWant(r, depth-1))
	}
	var keys, parts []Value
	for range r.IntN(6) {
		keys, parts = append(keys, String(randomText(r, "ab\"\né", r.IntN(2)))), append(parts, randomWant(r, depth-1))
	}
	return DictOf(keys, parts)
}

// only is what is wanted of a whole value.
func only(v, wanted Value) Value {
	var keys, values []Value
	switch {
	case v.Is(KindList) && wanted.Is(KindTuple):
		for _, item := range v.Items() {
			values = append(values, only(item, wanted.Item(0)))
		}
		return List(values)
	case v.Is(KindDict) && wanted.Is(KindDict):
		for i, key := range wanted.shape().keys {
			if value := v.Get(key); !value.Is(KindUnset) {
				keys, values = append(keys, key), append(values, only(value, wanted.Slot(i)))
			}
		}
		return DictOf(keys, values)
	}
	return v
}

func TestPartsOfJSONAreThoseOfTheWhole(t *testing.T) {
	r := seeded()
	for range 10_000 {
		data, _ := json.Marshal(map[string]any{"a": randomDocument(r, 3), "b": randomDocument(r, 3), "": randomDocument(r, 2)})
		text := []rune(string(data))
		if r.IntN(2) == 0 {
			text[r.IntN(len(text))] = []rune(randomText(r, "\"\\,:[]{}0-.uea \t", 1))[0]
		}
		wanted, options := randomWant(r, 3), &Options{MaxSize: []int{0, 4 * valueSize}[r.IntN(2)]}
		outcome := func(read func(Thread) (Value, *Halt)) string {
			v, h := Run(context.Background(), options, read)
			if h != nil {
				return h.Code() + h.Message()
			}
			p := printer{limit: DefaultMaxSize}
			p.element(v)
			return string(p.buf)
		}
		got := outcome(func(th Thread) (Value, *Halt) { return ReadJSONParts(th, String(string(text)), Unset(), wanted) })
		want := outcome(func(th Thread) (Value, *Halt) {
			v, h := ReadJSON(th, String(string(text)))
			return only(v, wanted), h
		})
		if got != want {
			t.Fatalf("%s of %s gives %s, want %s", wanted, string(text), got, want)
		}
	}
}

func TestUnwantedJSONMustStillBeValid(t *testing.T) {
	inRun(t, func(th Thread) {
		for _, bad := range []string{`1e999`, `01`, `"\x"`, `"\u12"`, "\"\n\"", `[1,]`, `{"a"}`, `tru`, strings.Repeat("[", maxNesting+1)} {
			if _, h := ReadJSONParts(th, String(`{"unread":`+bad+`}`), Unset(), emptyDict); h == nil {
				t.Errorf("%.20s is accepted", bad)
			}
		}
	})
}

func BenchmarkReadJSON(b *testing.B) {
	line := String(`{"id": 7, "status": "paid", "customer": {"name": "customer 4410", "region": "r12"}, "items": [` +
		`{"sku": "s-17", "qty": 2, "cents": 4150}, {"sku": "s-803", "qty": 1, "cents": 99}], "note": "leave it at the side door"}`)
	for name, wanted := range map[string]Value{"whole": wantAll(), "one field": DictOf([]Value{ASCII("status")}, []Value{wantAll()})} {
		b.Run(name, func(b *testing.B) {
			Run(b.Context(), &Options{}, func(th Thread) (v Value, h *Halt) {
				for b.Loop() {
					v, h = ReadJSONParts(th, line, Unset(), wanted)
				}
				return v, h
			})
		})
	}
}

func TestTheLastOfEqualWantedKeysWins(t *testing.T) {
	inRun(t, func(th Thread) {
		wanted := DictOf([]Value{ASCII("a"), ASCII("b")}, []Value{wantAll(), wantAll()})
		for text, want := range map[string]string{
			`{"a":1,"b":2,"a":null}`: "dict[b: 2]", `{"a":null,"c":0,"\u0061" :3}`: "dict[a: 3]", `{"b":1,"a":2,"b":3}`: "dict[a: 2, b: 3]",
		} {
			if got := Brief(succeeded(ReadJSONParts(th, String(text), Unset(), wanted))); got != want {
				t.Errorf("%s gives %s", text, got)
			}
		}
	})
}
