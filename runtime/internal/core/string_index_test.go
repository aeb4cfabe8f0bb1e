package core_test

import (
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	. "github.com/rillc/rillc/runtime/internal/core"
	. "github.com/rillc/rillc/runtime/internal/coretest"

	"github.com/rillc/rillc/runtime/internal/lib/text"
)

const everyWidth = "ab é€😀"

func checkCodePoints(t *testing.T, s Value, at int) {
	t.Helper()
	runes := []rune(s.Text())
	if got := TextLength(s); got != float64(len(runes)) {
		t.Errorf("length %v, want %d", got, len(runes))
	}
	char, h := text.TextAt(s, float64(at))
	if (h == nil) != (at < len(runes)) || h == nil && char.Text() != string(runes[at]) {
		t.Errorf("code point %d of %d is %s", at, len(runes), char)
	}
}

func TestSlicesOfLongTextCountCodePoints(t *testing.T) {
	var all sync.WaitGroup
	shared := String(RandomText(Seeded(), everyWidth, 3000))
	for range 3 {
		all.Go(func() {
			InRun(t, func(th Thread) {
				r := Seeded()
				for round := range 200 {
					s := shared
					if round%2 == 0 {
						s = String(RandomText(r, everyWidth, r.IntN(1500)))
					}
					runes := []rune(s.Text())
					from := r.IntN(len(runes) + 1)
					to := from + r.IntN(len(runes)-from+1)
					part := Succeeded(Slice(th, s, Number(float64(from)), Number(float64(to)), Unset()))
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
	InRun(t, func(th Thread) {
		r := Seeded()
		values, texts := []Value{String("")}, []string{""}
		for range 1500 {
			from := len(values) - 1
			if r.IntN(8) == 0 {
				from = max(0, from-r.IntN(4))
			}
			more, n := RandomText(r, everyWidth, r.IntN(4)), r.IntN(100)
			values = append(values, Succeeded(Interpolate(th, values[from], String(more), Number(float64(n)))))
			texts = append(texts, texts[from]+more+strconv.Itoa(n))
			checkCodePoints(t, values[len(values)-1], r.IntN(len(texts[from])+1))
		}
		if !slices.EqualFunc(values, texts, func(v Value, s string) bool { return v.Text() == s }) {
			t.Error("a string changed")
		}
	})
}

func TestTextIsBuiltWithoutIntermediates(t *testing.T) {
	InRun(t, func(th Thread) {
		text := String("")
		once := func() { text = Succeeded(Interpolate(th, ASCII("id "), Number(1234), ASCII(" at "), Number(0.25))) }
		if got := testing.AllocsPerRun(100, once); got != 1 || text.Text() != "id 1234 at 0.25" || !KnownASCII(text) {
			t.Errorf("%q took %v allocations", text, got)
		}
		grow := func() {
			for range 10_000 {
				text = Succeeded(Interpolate(th, text, ASCII("ab")))
			}
		}
		if got := testing.AllocsPerRun(1, grow); got > 5 {
			t.Errorf("doubling a string by appending took %v allocations", got)
		}
	})
}

func TestStridedSlicesOfTextAndListsAgree(t *testing.T) {
	InRun(t, func(th Thread) {
		r := Seeded()
		bound := func() Value {
			if r.IntN(4) == 0 {
				return Unset()
			}
			return Number(float64(r.IntN(30) - 15))
		}
		for range 2000 {
			s := String(RandomText(r, everyWidth, r.IntN(12)))
			start, stop, step := bound(), bound(), Number([]float64{1, 2, 3, -1, -2, -5, math.MaxFloat64}[r.IntN(7)])
			chars := Succeeded(Slice(th, Succeeded(text.Split(th, s, String(""))), start, stop, step))
			want := Succeeded(text.Join(th, chars, String("")))
			if got := Succeeded(Slice(th, s, start, stop, step)); got.Text() != want.Text() {
				t.Fatalf("%s sliced %s:%s:%s is %s, want %s", s, start, stop, step, got, want)
			}
		}
	})
}

func BenchmarkTextAt(b *testing.B) {
	for _, size := range []int{10_000, 1_000_000} {
		s := String(strings.Repeat("aé€😀", size/4))
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				Succeeded(text.TextAt(s, float64(i%size)))
			}
		})
	}
}

func BenchmarkInterpolate(b *testing.B) {
	InRun(b, func(th Thread) {
		for i := 0; b.Loop(); i++ {
			Succeeded(Interpolate(th, ASCII("  t"), Number(float64(i%10007)), ASCII(" | "), ASCII("warn"), ASCII(" | node-"), Number(7)))
		}
	})
}
