package core_test

import (
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"

	"github.com/rillc/rillc/runtime/internal/lib/text"
)

const everyWidth = "ab é€😀"

func checkCodePoints(t *testing.T, s core.Value, at int) {
	t.Helper()
	runes := []rune(s.Text())
	if got := core.TextLength(s); got != float64(len(runes)) {
		t.Errorf("length %v, want %d", got, len(runes))
	}
	char, h := text.At(s, float64(at))
	if (h == nil) != (at < len(runes)) || h == nil && char.Text() != string(runes[at]) {
		t.Errorf("code point %d of %d is %s", at, len(runes), char)
	}
}

func TestSlicesOfLongTextCountCodePoints(t *testing.T) {
	var all sync.WaitGroup
	shared := core.String(coretest.RandomText(coretest.Seeded(), everyWidth, 3000))
	for range 3 {
		all.Go(func() {
			coretest.InRun(t, func(th core.Thread) {
				r := coretest.Seeded()
				for round := range 200 {
					s := shared
					if round%2 == 0 {
						s = core.String(coretest.RandomText(r, everyWidth, r.IntN(1500)))
					}
					runes := []rune(s.Text())
					from := r.IntN(len(runes) + 1)
					to := from + r.IntN(len(runes)-from+1)
					part := coretest.Succeeded(core.Slice(th, s, core.Number(float64(from)), core.Number(float64(to)), core.Unset()))
					if part.Text() != string(runes[from:to]) {
						t.Errorf("slice %d:%d of %d is wrong", from, to, len(runes))
					}
					checkCodePoints(t, part, r.IntN(to-from+2))
					if round%50 == 0 {
						runtime.GC()
					}
				}
			})
		})
	}
	all.Wait()
}

func TestAppendingLeavesEarlierStringsAsTheyWere(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		r := coretest.Seeded()
		values, texts := []core.Value{core.String("")}, []string{""}
		for range 1500 {
			from := len(values) - 1
			if r.IntN(8) == 0 {
				from = max(0, from-r.IntN(4))
			}
			more, n := coretest.RandomText(r, everyWidth, r.IntN(4)), r.IntN(100)
			values = append(values, coretest.Succeeded(core.Interpolate(th, values[from], core.String(more), core.Number(float64(n)))))
			texts = append(texts, texts[from]+more+strconv.Itoa(n))
			checkCodePoints(t, values[len(values)-1], r.IntN(len(texts[from])+1))
		}
		if !slices.EqualFunc(values, texts, func(v core.Value, s string) bool { return v.Text() == s }) {
			t.Error("a string changed")
		}
	})
}

func TestTextIsBuiltWithoutIntermediates(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		text := core.String("")
		once := func() {
			text = coretest.Succeeded(core.Interpolate(th, core.ASCII("id "), core.Number(1234), core.ASCII(" at "), core.Number(0.25)))
		}
		if got := testing.AllocsPerRun(100, once); got != 1 || text.Text() != "id 1234 at 0.25" || !core.KnownASCII(text) {
			t.Errorf("%q took %v allocations", text, got)
		}
		grow := func() {
			for range 10_000 {
				text = coretest.Succeeded(core.Interpolate(th, text, core.ASCII("ab")))
			}
		}
		if got := testing.AllocsPerRun(1, grow); got > 5 {
			t.Errorf("doubling a string by appending took %v allocations", got)
		}
	})
}

func TestStridedSlicesOfTextAndListsAgree(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		r := coretest.Seeded()
		bound := func() core.Value {
			if r.IntN(4) == 0 {
				return core.Unset()
			}
			return core.Number(float64(r.IntN(30) - 15))
		}
		for range 2000 {
			s := core.String(coretest.RandomText(r, everyWidth, r.IntN(12)))
			start, stop, step := bound(), bound(), core.Number([]float64{1, 2, 3, -1, -2, -5, math.MaxFloat64}[r.IntN(7)])
			chars := coretest.Succeeded(core.Slice(th, coretest.Succeeded(text.Split(th, s, core.String(""))), start, stop, step))
			want := coretest.Succeeded(text.Join(th, chars, core.String("")))
			if got := coretest.Succeeded(core.Slice(th, s, start, stop, step)); got.Text() != want.Text() {
				t.Fatalf("%s sliced %s:%s:%s is %s, want %s", s, start, stop, step, got, want)
			}
		}
	})
}

func BenchmarkTextAt(b *testing.B) {
	for _, size := range []int{10_000, 1_000_000} {
		s := core.String(strings.Repeat("aé€😀", size/4))
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				coretest.Succeeded(text.At(s, float64(i%size)))
			}
		})
	}
}

func BenchmarkInterpolate(b *testing.B) {
	coretest.InRun(b, func(th core.Thread) {
		for i := 0; b.Loop(); i++ {
			coretest.Succeeded(core.Interpolate(th, core.ASCII("  t"), core.Number(float64(i%10007)), core.ASCII(" | "), core.ASCII("warn"), core.ASCII(" | node-"), core.Number(7)))
		}
	})
}
