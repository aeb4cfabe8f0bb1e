package lists

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
)

var sortKeyMakers = map[string]func(*rand.Rand) core.Value{
	"numbers": func(r *rand.Rand) core.Value { return core.Number(float64(r.IntN(41)-20) * float64(r.IntN(3)-1) / 4) },
	"strings": func(r *rand.Rand) core.Value { return core.String(coretest.RandomText(r, "\x00aé", r.IntN(12))) },
	"long prefix": func(r *rand.Rand) core.Value {
		return core.String(strings.Repeat("p", 125) + coretest.RandomText(r, "ab", r.IntN(20)))
	},
	"datetimes": func(r *rand.Rand) core.Value { return coretest.Succeeded(core.DatetimeAt(float64(r.IntN(200) - 100))) },
	"durations": func(r *rand.Rand) core.Value { return core.Duration{Fixed: float64(r.IntN(40)) / 2}.Value() },
	"tuples": func(r *rand.Rand) core.Value {
		return core.Tuple(core.String("regions"+coretest.RandomText(r, "ab", r.IntN(3))), core.Number(float64(-r.IntN(5))), core.Tuple(core.Number(float64(r.IntN(3)))))
	},
}

func TestSortIsStableAndAgreesWithCompare(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		r := coretest.Seeded()
		for name, makeKey := range sortKeyMakers {
			for _, size := range []int{0, 1, 2, 3, 13, 100, 2501} {
				keys, places := make([]core.Value, size), make([]core.Value, size)
				for i := range keys {
					keys[i], places[i] = makeKey(r), core.Number(float64(i))
				}
				got := coretest.Succeeded(SortByKeys(th, core.List(places), core.List(keys)))
				slices.SortStableFunc(places, func(a, b core.Value) int {
					return int(coretest.Succeeded(core.Compare(th, keys[int(a.Number())], keys[int(b.Number())])))
				})
				if !slices.Equal(got.Items(), places) {
					t.Errorf("%d %s are out of order", size, name)
				}
			}
		}
	})
}

func BenchmarkSortByKeys(b *testing.B) {
	for _, name := range []string{"numbers", "strings", "tuples"} {
		r, keys := coretest.Seeded(), make([]core.Value, 1000)
		for i := range keys {
			keys[i] = sortKeyMakers[name](r)
		}
		b.Run(name, func(b *testing.B) {
			coretest.InRun(b, func(th core.Thread) {
				for b.Loop() {
					coretest.Succeeded(SortByKeys(th, core.List(keys), core.List(keys)))
				}
			})
		})
	}
}
