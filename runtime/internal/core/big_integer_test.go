package core_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"

	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/lib/lists"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

// exactNumber is a number and what it stands for.
type exactNumber struct {
	value core.Value
	exact *big.Int
}

func (n exactNumber) written() string {
	if n.value.IsBig() {
		return n.exact.String()
	}
	return strconv.FormatFloat(n.value.Float(), 'f', -1, 64)
}

// closeNumbers gives integers so close together that many have the same nearest number, and
// those plain numbers too.
func closeNumbers(r *rand.Rand) (numbers []exactNumber) {
	for _, centre := range []string{"9007199254740992", "1152921504606846976", "9223372036854775808",
		"10000000000000000000", "18446744073709551616", "100000000000000000000000"} {
		for range 24 {
			n, _ := new(big.Int).SetString(centre, 10)
			if n.Add(n, big.NewInt(r.Int64N(7)-3)); r.IntN(2) == 0 {
				n.Neg(n)
			}
			v := core.Digits(n.String())
			if r.IntN(4) == 0 {
				v = core.Number(v.Number())
				n, _ = big.NewFloat(v.Float()).Int(nil)
			}
			numbers = append(numbers, exactNumber{v, n})
		}
	}
	return numbers
}

func TestIntegersCompareExactly(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		numbers := closeNumbers(coretest.Seeded())
		for _, a := range numbers {
			for _, b := range numbers {
				want := a.exact.Cmp(b.exact)
				for name, same := range map[string]bool{
					"SameKey":   core.SameKey(a.value, b.value),
					"Get":       !core.DictOf([]core.Value{a.value}, []core.Value{core.Bool(true)}).Get(b.value).Is(core.KindUnset),
					"numberKey": a.value.NumberKey() == b.value.NumberKey(),
				} {
					if same != (want == 0) {
						t.Fatalf("%s of %s and %s is %v", name, a.exact, b.exact, same)
					}
				}
				if a.written() == b.written() {
					want = 0
				}
				if got := coretest.Succeeded(core.Compare(th, a.value, b.value)); int(got) != want {
					t.Fatalf("%s against %s gives %v", a.exact, b.exact, got)
				}
				for name, same := range map[string]bool{
					"Equal":  coretest.Succeeded(core.Equal(th, a.value, b.value)),
					"Has":    coretest.Succeeded(lists.Has(th, core.UniformList(a.value), b.value)),
					"HasAny": coretest.Succeeded(lists.HasAny(th, core.UniformList(a.value), core.List(slices.Repeat([]core.Value{b.value}, 20)))),
				} {
					if same != (want == 0) {
						t.Fatalf("%s of %s and %s is %v", name, a.exact, b.exact, same)
					}
				}
			}
		}
	})
}

func TestIntegersSortExactly(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		// A plain number also equals the digits that it is written with, so it has no one place.
		numbers := slices.DeleteFunc(closeNumbers(coretest.Seeded()), func(n exactNumber) bool { return n.written() != n.exact.String() })
		var items []core.Value
		for _, n := range numbers {
			items = append(items, n.value)
		}
		slices.SortStableFunc(numbers, func(a, b exactNumber) int { return a.exact.Cmp(b.exact) })
		for i, got := range coretest.Succeeded(lists.Sort(th, core.List(items), core.Unset())).Items() {
			if got != numbers[i].value {
				t.Fatalf("item %d is %s, want %s", i, got, numbers[i].exact)
			}
		}
	})
}

func TestIntegersKeepTheirDigits(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		for _, n := range closeNumbers(coretest.Seeded()) {
			digits := n.exact.String()
			v := coretest.Succeeded(json.ReadJSON(th, core.String(digits)))
			for name, text := range map[string]core.Value{
				"JSON":         coretest.Succeeded(json.JSON(th, v)),
				"Interpolate":  coretest.Succeeded(core.Interpolate(th, core.String(""), v)),
				"Join":         coretest.Succeeded(text.Join(th, core.UniformList(v), core.Unset())),
				"with a point": coretest.Succeeded(core.Format(th, coretest.Succeeded(json.ReadJSON(th, core.String(digits+".00"))))),
				"converted":    coretest.Succeeded(core.Format(th, coretest.Succeeded(core.ToExactNumber(core.String(digits))))),
			} {
				if text.Text() != digits {
					t.Fatalf("%s gives %s for %s", name, text, digits)
				}
			}
			if nearest, _ := strconv.ParseFloat(digits, 64); v.Number() != nearest || !v.Is(core.KindNumber) || core.VacantNumber(v) {
				t.Fatalf("%s is a %s near %v", digits, v.Kind(), v.Number())
			}
			if got, fits := core.IntOf[int64](v); fits != n.exact.IsInt64() || fits && core.ScalarText(core.ExactInt(got)) != digits {
				t.Fatalf("%s as an int64 is %d, %v", digits, got, fits)
			}
			if got, fits := core.IntOf[uint64](v); fits != n.exact.IsUint64() || fits && core.ScalarText(core.ExactInt(got)) != digits {
				t.Fatalf("%s as a uint64 is %d, %v", digits, got, fits)
			}
			if _, fits := core.IntOf[int32](v); fits {
				t.Fatalf("%s fits an int32", digits)
			}
		}
	})
}

func TestALargeNumberComesBackFromJSONEqual(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		for x := 1e15; x < 1e25; x *= 1.37 {
			if back := coretest.Succeeded(json.ReadJSON(th, coretest.Succeeded(json.JSON(th, core.Number(x))))); !coretest.Succeeded(core.Equal(th, back, core.Number(x))) {
				t.Errorf("%v comes back as %s", x, back)
			}
		}
	})
}

func TestOnlyIntegersThatNeedTheirDigitsAreBig(t *testing.T) {
	for text, isBig := range map[string]bool{
		"9007199254740992": false, "9007199254740993": true, "-1000000000000000000": false,
		"1152921504606846976": true, "+00000000000000000012": false,
	} {
		if core.Digits(text).IsBig() != isBig {
			t.Errorf("%s: big is not %v", text, isBig)
		}
	}
}

func TestListsOfNumbersKeepBigIntegersAlive(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		appended, joined := core.UniformList(), core.UniformList()
		var want []string
		for i := range int64(200) {
			n := i + i%10/9*(math.MaxInt64-300)
			want = append(want, strconv.FormatInt(n, 10))
			appended = coretest.Succeeded(core.ListAppend(th, appended, core.ExactInt(n)))
			joined = coretest.Succeeded(core.ListConcat(th, joined, core.UniformList(core.Number(0), core.ExactInt(n))))
		}
		reserved := core.Reserve(th, appended, 1000, true)
		runtime.GC()
		for _, list := range []core.Value{appended, joined, reserved} {
			if list.IsPointerFree() {
				t.Error("a big integer lies where the collector does not look")
			}
		}
		for i, digits := range want {
			if core.ScalarText(appended.Item(i)) != digits || core.ScalarText(joined.Item(2*i+1)) != digits || core.ScalarText(reserved.Item(i)) != digits {
				t.Fatalf("item %d is not %s", i, digits)
			}
		}
	})
}
