package typed_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
	"github.com/rillc/rillc/runtime/internal/typed"
)

// A keyKind makes a key of a number, in the same order, and finds it in a table.
type keyKind struct {
	of   func(n int) core.Value
	find func(table *typed.Table[int], key core.Value) typed.Slot
}

var keyKinds = map[string]keyKind{
	"numbers":                    {func(n int) core.Value { return core.Number(float64(n) / 2) }, findNumber},
	"mostly small whole numbers": {func(n int) core.Value { return core.Number(float64(n - 20 + max(n-280, 0)*1000)) }, findNumber},
	"short strings":              {func(n int) core.Value { return core.String(strconv.Itoa(1000 + n)) }, (*typed.Table[int]).FindText},
	"long strings":               {func(n int) core.Value { return core.String("a long key " + strconv.Itoa(1000+n)) }, (*typed.Table[int]).FindText},
}

func findNumber(table *typed.Table[int], key core.Value) typed.Slot {
	return table.FindNumber(key.Float())
}

func TestTableAgreesWithAMap(t *testing.T) {
	const keys = 300
	for name, kind := range keyKinds {
		t.Run(name, func(t *testing.T) {
			coretest.InRun(t, func(th core.Thread) {
				random := rand.New(rand.NewPCG(1, 0))
				table, want := typed.NewTable[int](core.UniformList()), map[int]int{}
				shared := map[*typed.Table[int]]map[int]int{}
				for step := range 12000 {
					n := random.IntN(keys)
					slot := kind.find(table, kind.of(n))
					if table.Values[slot] != want[n] {
						t.Fatalf("step %d: key %d has %d, want %d", step, n, table.Values[slot], want[n])
					}
					// The table fills and empties by turns, so that it both grows and shrinks.
					if step/2000%2 == 0 && random.IntN(4) > 0 {
						table, _ = typed.Put(th, table, slot, kind.of(n), step+1)
						want[n] = step + 1
					} else {
						table = typed.Delete(th, table, slot)
						delete(want, n)
					}
					if random.IntN(100) == 0 {
						requireEntries(t, kind, table, want)
					}
					if random.IntN(300) == 0 {
						shared[typed.ShareTable(table, nil)] = maps.Clone(want)
					}
				}
				for old, entries := range shared {
					requireEntries(t, kind, old, entries)
				}
			})
		})
	}
}

func requireEntries(t *testing.T, kind keyKind, table *typed.Table[int], want map[int]int) {
	t.Helper()
	keys, values := table.Keys().Items(), typed.Values(table, nil)
	if len(keys) != len(want) || table.Len() != int64(len(want)) {
		t.Fatalf("the table has %d keys, want %d", len(keys), len(want))
	}
	for i, n := range slices.Sorted(maps.Keys(want)) {
		if core.ScalarText(keys[i]) != core.ScalarText(kind.of(n)) || values[i] != want[n] {
			t.Fatalf("entry %d is %s: %d, want key %d: %d", i, core.ScalarText(keys[i]), values[i], n, want[n])
		}
	}
}

func TestBothZerosAreOneKey(t *testing.T) {
	table := typed.NewTable(core.UniformList(core.Number(0)), 7)
	if table.Values[table.FindNumber(math.Copysign(0, -1))] != 7 {
		t.Error("-0 does not find the key 0")
	}
}
