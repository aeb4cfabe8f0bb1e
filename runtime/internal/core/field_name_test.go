package core

import (
	"testing"
)

func TestFieldNameFindsWhatLookupDoes(t *testing.T) {
	random, names := seeded(), []string{"a", "b", "c", "é"}
	dicts := []Value{Number(1), String("b"), List(nil)}
	for i := range 12 {
		var keys, values []Value
		for _, name := range names {
			if random.IntN(3) > 0 {
				keys, values = append(keys, String(name)), append(values, Number(float64(i*10+len(keys))))
			}
		}
		dicts = append(dicts, DictOf(keys, values), OrderedOf(keys, values))
	}
	for _, name := range names {
		field := NewFieldName(name)
		for range 500 {
			dict, want := dicts[random.IntN(1+random.IntN(len(dicts)))], Unset()
			if dict.In(AnyKeyed) {
				want = dict.Lookup(name)
			}
			if got := field.Of(dict); got != want {
				t.Fatalf("%s of %s is %s", name, dict, got)
			}
		}
	}
}
