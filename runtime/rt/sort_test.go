package rt

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var sortKeyMakers = map[string]func(*rand.Rand) Value{
	"numbers":     func(r *rand.Rand) Value { return Number(float64(r.IntN(41)-20) * float64(r.IntN(3)-1) / 4) },
	"strings":     func(r *rand.Rand) Value { return String(randomText(r, "\x00aé", r.IntN(12))) },
	"long prefix": func(r *rand.Rand) Value { return String(strings.Repeat("p", 125) + randomText(r, "ab", r.IntN(20))) },
	"datetimes":   func(r *rand.Rand) Value { return succeeded(datetimeAt(float64(r.IntN(200) - 100))) },
	"durations":   func(r *rand.Rand) Value { return duration{ms: float64(r.IntN(40)) / 2}.value() },
	"tuples": func(r *rand.Rand) Value {
		return Tuple(String("regions"+randomText(r, "ab", r.IntN(3))), Number(float64(-r.IntN(5))), Tuple(Number(float64(r.IntN(3)))))
	},
}

func TestSortIsStableAndAgreesWithCompare(t *testing.T) {
	inRun(t, func(th Thread) {
		r := seeded()
		for name, makeKey := range sortKeyMakers {
			for _, size := range []int{0, 1, 2, 3, 13, 100, 2501} {
				keys, places := make([]Value, size), make([]Value, size)
				for i := range keys {
					keys[i], places[i] = makeKey(r), Number(float64(i))
				}
				got := succeeded(SortByKeys(th, List(places), List(keys)))
				slices.SortStableFunc(places, func(a, b Value) int {
					return int(succeeded(Compare(th, keys[int(a.Number())], keys[int(b.Number())])))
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
		r, keys := seeded(), make([]Value, 1000)
		for i := range keys {
			keys[i] = sortKeyMakers[name](r)
		}
		b.Run(name, func(b *testing.B) {
			inRun(b, func(th Thread) {
				for b.Loop() {
					succeeded(SortByKeys(th, List(keys), List(keys)))
				}
			})
		})
	}
}
