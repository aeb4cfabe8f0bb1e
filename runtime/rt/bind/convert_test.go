package bind

import (
	"encoding/json"
	"fmt"
	"math"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
	"github.com/rillc/rillc/runtime/rill"
)

// value makes a rill value from JSON.
func value(text string) core.Value { return JSON(json.RawMessage(text)) }

// shown formats the outcome of a conversion.
func shown[T any](x T, h *core.Halt) string {
	if h != nil {
		return "halt: " + h.Message()
	}
	if v, ok := any(x).(core.Value); ok {
		return core.Brief(v)
	}
	return fmt.Sprint(x)
}

func check(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// inCall runs a test's body with a Call that has a thread.
func inCall(t *testing.T, body func(Call)) {
	t.Helper()
	coretest.InRun(t, func(thread core.Thread) { body(Call{thread: thread, host: "app"}) })
}

func TestScalarsConvertExactlyOrNotAtAll(t *testing.T) {
	var c Call
	check(t, shown(AsInt[int8](c, value(`-128`))), "-128")
	check(t, shown(AsInt[int8](c, value(`128`))), "halt: 128 is out of the range of Go's int8")
	check(t, shown(AsInt[uint](c, value(`-1`))), "halt: -1 is out of the range of Go's uint")
	check(t, shown(AsInt[int](c, value(`1.5`))), "halt: expected a whole number, got 1.5")
	check(t, shown(AsInt[int](c, value(`"1"`))), "halt: expected number, got string")
	check(t, shown(AsInt[int64](c, value(`9007199254740993`))), "9007199254740993")
	check(t, shown(AsInt[uint64](c, value(`18446744073709551615`))), "18446744073709551615")
	check(t, shown(AsInt[int64](c, value(`9223372036854775808`))), "halt: 9223372036854775808 is out of the range of Go's int64")
	check(t, shown(AsFloat[float32](c, value(`1e39`))), "halt: 1e+39 is too large for Go's float32")
	check(t, shown(AsBool[bool](c, value(`1`))), "halt: expected bool, got number")
	check(t, shown(AsString[string](c, core.Atom("OK"))), "halt: expected string, got atom")
	check(t, shown(AsQuotedInt[int64](c, value(`"9007199254740993"`))), "9007199254740993")
	check(t, shown(AsQuotedInt[int](c, value(`"ten"`))), "halt: expected number, got string")
	check(t, shown(AsQuotedBool[bool](c, value(`"true"`))), "true")
	check(t, shown(AsDuration(c, Duration(90*time.Second))), "1m30s")
	check(t, shown(AsTime(c, Time(time.UnixMilli(1500).In(time.FixedZone("", 3600))))), "1970-01-01 00:00:01.5 +0000 UTC")
	check(t, shown(AsText[netip.Addr](c, Text(netip.IPv6Loopback()))), "::1")
	if got := shown(AsText[netip.Addr](c, value(`"x"`))); !strings.HasPrefix(got, `halt: "x" is not a Go netip.Addr: `) {
		t.Error(got)
	}
}

func TestAFailedConversionNamesItsPlace(t *testing.T) {
	var c Call
	ints := func(c Call, v core.Value) ([]int, *core.Halt) { return AsSlice(c, v, AsInt[int]) }
	table := Placed("argument 1", func(c Call, v core.Value) (map[string][]int, *core.Halt) { return AsMap[map[string][]int](c, v, ints) })
	check(t, shown(table(c, value(`{"a": [1], "b": []}`))), "map[a:[1] b:[]]")
	check(t, shown(table(c, value(`{"a": [1, 2.5]}`))), `halt: argument 1: key "a": element 1: expected a whole number, got 2.5`)
	check(t, shown(table(c, core.DictOf([]core.Value{core.Number(1)}, []core.Value{value(`[]`)}))), "halt: argument 1: expected string keys, got the number 1")
	check(t, shown(0, AsArray(c, value(`[1]`), make([]int, 2), AsInt[int])), "halt: expected a list of 2 elements, got one of 1")
	check(t, shown(AsPointer(c, core.Nil(), AsInt[int])), "<nil>")
}

func TestAnInvalidArgumentKeepsItsOwnAtom(t *testing.T) {
	invalid := core.Value(rill.Errorf("AUTH", "no").Value())
	check(t, coretest.HaltCode(AsString[string](Call{}, invalid)), "AUTH")
	check(t, coretest.HaltCode(AsAny[any](Call{}, core.Tuple(invalid))), "AUTH")
	check(t, coretest.HaltCode(AsOutcome(Call{}, invalid)), "AUTH")
	check(t, coretest.HaltCode(AsOutcome(Call{}, core.Nil())), "no halt")
}

func TestAGoValueThatRillLacksFailsAtItsFirstPlace(t *testing.T) {
	inCall(t, func(c Call) {
		list := func(xs []float64) core.Value { return c.List(len(xs), func(i int) core.Value { return Float(xs[i]) }) }
		check(t, shown(Checked(Map(map[string][]float64{"b": {1}, "a": nil}, list), "result")), "dict[a: list[], b: list[1]]")
		for range 20 { // A map has another order each time.
			got := shown(Checked(Map(map[string][]float64{"a": {1}, "b": {1, math.NaN()}, "c": {math.Inf(1)}}, list), "result"))
			if !strings.HasPrefix(got, `halt: result: key "b": element 1: `) {
				t.Error(got)
			}
		}
		check(t, coretest.HaltCode(Checked(c.List(1<<26, nil), "")), core.CodeTooLarge)
	})
}

func TestOfSeveralFailuresInAnAnyTheSameIsAlwaysReported(t *testing.T) {
	x := map[string]any{"a": math.NaN(), "b": -time.Second, "c": json.Number("x")}
	want := shown(Checked(Any(x["a"]), ""))
	for range 20 {
		check(t, shown(Checked(Any(x), "")), want)
	}
}

func TestACycleWithTwoWaysRoundIsRefused(t *testing.T) {
	var node func(Call) core.Value
	node = func(c Call) core.Value {
		return c.Nested(func(c Call) core.Value {
			return Map(map[string]int{"left": 0, "right": 0}, func(int) core.Value { return node(c) })
		})
	}
	got := shown(Checked(node(Call{}), ""))
	if !strings.HasSuffix(got, "a value is cyclic, or nested more than 10000 deep") || len(got) > 2*maxMessage {
		t.Error(got)
	}
}

type account struct {
	Name   string
	Limit  int
	secret string
}

// fillAccount and accountDict are what the compiler generates for an account.
func fillAccount(d Fields, x *account) *core.Halt {
	Field(&d, "name", &x.Name, AsString[string])
	OptionalField(&d, "limit", &x.Limit, AsInt[int])
	return d.Halt()
}

func accountDict(x *account) core.Value {
	return Shared(x, true, core.DictOf([]core.Value{core.String("limit"), core.String("name")}, []core.Value{core.ExactInt(x.Limit), core.String(x.Name)}))
}

func asAccount(c Call, v core.Value) (x account, _ *core.Halt) {
	h := fillAccount(Open(c, v, &x), &x)
	return x, h
}

func TestAStructComesBackWithItsHiddenFields(t *testing.T) {
	var c Call
	original := &account{"ann", 5, "key"}
	dict := accountDict(original)
	if got, _ := AsStructPointer(c, dict, fillAccount); got != original {
		t.Errorf("an unchanged dict gave another pointer, to %v", got)
	}
	if got, _ := AsAny[any](c, dict); got != any(original) {
		t.Errorf("as an any it is %v", got)
	}
	check(t, shown(asAccount(c, dict)), "{ann 5 key}")
	check(t, shown(asAccount(c, value(`{"name": "bo", "limit": null}`))), "{bo 0 }")
	check(t, shown(asAccount(c, value(`{"name": 1, "limit": "x"}`))), `halt: key "name": expected string, got number`)
	check(t, shown(asAccount(c, value(`[]`))), "halt: expected dict, got list")
	check(t, shown(AsHandle[*account](c, dict)), "&{ann 5 key}")
	check(t, shown(AsHandle[*account](c, core.Nil())), "<nil>")
	check(t, shown(AsHandle[error](c, dict)), "halt: expected handle of Go type error, got the dict of a Go *bind.account")
}

func TestRawJSONComesBackAsItWasWritten(t *testing.T) {
	const text = `{"b": null,  "a": 1.50}`
	if got, h := AsJSON(Call{}, value(text)); h != nil || string(got) != text {
		t.Errorf("got %s, %v", got, h)
	}
}

// label has MarshalText and no UnmarshalText.
type label struct {
	text string
	id   int
}

func (l label) MarshalText() ([]byte, error) { return []byte(l.text), nil }

func TestATextFindsTheValueThatItWasMadeFrom(t *testing.T) {
	inCall(t, func(c Call) {
		first, equal := RememberedText(c, &label{"red", 1}), core.String(strings.Clone("red"))
		check(t, shown(AsPrinted[label](c, equal)), "{red 1}")
		second := RememberedText(c, &label{"red", 2})
		check(t, shown(AsPrinted[label](c, first))+shown(AsPrinted[label](c, second)), "{red 1}{red 2}")
		check(t, shown(AsPrinted[label](c, RememberedText(c, &label{"", 3}))), "{ 3}")
		if got := shown(AsPrinted[label](c, equal)); !strings.Contains(got, "Go gave several") {
			t.Error(got)
		}
		if got := shown(AsPrinted[label](c, core.String("blue"))); !strings.Contains(got, "only a text that Go gave") {
			t.Error(got)
		}
	})
}

func TestConfigDecodesAMountsJSON(t *testing.T) {
	for text, want := range map[string]string{
		`{"name": "a", "limit": 9007199254740993}`: "{a 9007199254740993 } <nil>",
		`{"name": "a", "limit": "x"}`:              `{a 0 } key "limit": expected number, got string`,
		`{"name": "a"} x`:                          "{ 0 } config: invalid character 'x' after top-level value",
	} {
		config, err := Config([]byte(text), asAccount)
		check(t, fmt.Sprint(config, " ", err), want)
	}
	if got, err := Config(nil, AsAny[any]); err != nil || !reflect.DeepEqual(got, map[string]any{}) {
		t.Errorf("no config gave %v, %v", got, err)
	}
}
