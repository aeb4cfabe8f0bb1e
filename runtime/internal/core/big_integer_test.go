package core_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"testing"

	. "github.com/rillc/rillc/runtime/internal/core"
	. "github.com/rillc/rillc/runtime/internal/coretest"

	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/lib/lists"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

// exactNumber is a number and what it stands for.
type exactNumber struct {
	value Value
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
			v := Digits(n.String())
			if r.IntN(4) == 0 {
				v = Number(v.Number())
				n, _ = big.NewFloat(v.Float()).Int(nil)
			}
			numbers = append(numbers, exactNumber{v, n})
		}
	}
	return numbers
}

func TestIntegersCompareExactly(t *testing.T) {
	InRun(t, func(th Thread) {
		numbers := closeNumbers(Seeded())
		for _, a := range numbers {
			for _, b := range numbers {
				want := a.exact.Cmp(b.exact)
				for name, same := range map[string]bool{
					"SameKey":   SameKey(a.value, b.value),
					"Get":       !DictOf([]Value{a.value}, []Value{Bool(true)}).Get(b.value).Is(KindUnset),
					"numberKey": a.value.NumberKey() == b.value.NumberKey(),
				} {
					if same != (want == 0) {
						t.Fatalf("%s of %s and %s is %v", name, a.exact, b.exact, same)
					}
				}
				if a.written() == b.written() {
					want = 0
				}
				if got := Succeeded(Compare(th, a.value, b.value)); int(got) != want {
					t.Fatalf("%s against %s gives %v", a.exact, b.exact, got)
				}
				for name, same := range map[string]bool{
					"Equal":  Succeeded(Equal(th, a.value, b.value)),
					"Has":    Succeeded(lists.Has(th, UniformList(a.value), b.value)),
					"HasAny": Succeeded(lists.HasAny(th, UniformList(a.value), List(slices.Repeat([]Value{b.value}, 20)))),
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
	InRun(t, func(th Thread) {
		// A plain number also equals the digits that it is written with, so it has no one place.
		numbers := slices.DeleteFunc(closeNumbers(Seeded()), func(n exactNumber) bool { return n.written() != n.exact.String() })
		var items []Value
		for _, n := range numbers {
			items = append(items, n.value)
		}
		slices.SortStableFunc(numbers, func(a, b exactNumber) int { return a.exact.Cmp(b.exact) })
		for i, got := range Succeeded(lists.Sort(th, List(items), Unset())).Items() {
			if got != numbers[i].value {
				t.Fatalf("item %d is %s, want %s", i, got, numbers[i].exact)
			}
		}
	})
}

func TestIntegersKeepTheirDigits(t *testing.T) {
	InRun(t, func(th Thread) {
		for _, n := range closeNumbers(Seeded()) {
			digits := n.exact.String()
			v := Succeeded(json.ReadJSON(th, String(digits)))
			for name, text := range map[string]Value{
				"JSON":         Succeeded(json.JSON(th, v)),
				"Interpolate":  Succeeded(Interpolate(th, String(""), v)),
				"Join":         Succeeded(text.Join(th, UniformList(v), Unset())),
				"with a point": Succeeded(Format(th, Succeeded(json.ReadJSON(th, String(digits+".00"))))),
				"converted":    Succeeded(Format(th, Succeeded(ToExactNumber(String(digits))))),
			} {
				if text.Text() != digits {
					t.Fatalf("%s gives %s for %s", name, text, digits)
				}
			}
			if nearest, _ := strconv.ParseFloat(digits, 64); v.Number() != nearest || !v.Is(KindNumber) || VacantNumber(v) {
				t.Fatalf("%s is a %s near %v", digits, v.Kind(), v.Number())
			}
			if got, fits := IntOf[int64](v); fits != n.exact.IsInt64() || fits && ScalarText(ExactInt(got)) != digits {
				t.Fatalf("%s as an int64 is %d, %v", digits, got, fits)
			}
			if got, fits := IntOf[uint64](v); fits != n.exact.IsUint64() || fits && ScalarText(ExactInt(got)) != digits {
				t.Fatalf("%s as a uint64 is %d, %v", digits, got, fits)
			}
			if _, fits := IntOf[int32](v); fits {
				t.Fatalf("%s fits an int32", digits)
			}
		}
	})
}

func TestALargeNumberComesBackFromJSONEqual(t *testing.T) {
	InRun(t, func(th Thread) {
		for x := 1e15; x < 1e25; x *= 1.37 {
			if back := Succeeded(json.ReadJSON(th, Succeeded(json.JSON(th, Number(x))))); !Succeeded(Equal(th, back, Number(x))) {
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
		if Digits(text).IsBig() != isBig {
			t.Errorf("%s: big is not %v", text, isBig)
		}
	}
}

func TestListsOfNumbersKeepBigIntegersAlive(t *testing.T) {
	InRun(t, func(th Thread) {
		appended, joined := UniformList(), UniformList()
		var want []string
		for i := range int64(200) {
			n := i + i%10/9*(math.MaxInt64-300)
			want = append(want, strconv.FormatInt(n, 10))
			appended = Succeeded(ListAppend(th, appended, ExactInt(n)))
			joined = Succeeded(ListConcat(th, joined, UniformList(Number(0), ExactInt(n))))
		}
		reserved := Reserve(th, appended, 1000, true)
		runtime.GC()
		for _, list := range []Value{appended, joined, reserved} {
			if list.IsPointerFree() {
				t.Error("a big integer lies where the collector does not look")
			}
		}
		for i, digits := range want {
			if ScalarText(appended.Item(i)) != digits || ScalarText(joined.Item(2*i+1)) != digits || ScalarText(reserved.Item(i)) != digits {
				t.Fatalf("item %d is not %s", i, digits)
			}
		}
	})
}
