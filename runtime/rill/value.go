package rill

import (
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
)

// Value is any rill value, valid or not. It is immutable, and the zero Value is the number 0.
// An accessor gives its zero result for a value of another kind.
type Value core.Value

func init() { core.ShareValues() }

// Kind is the name of a type, without its structure.
type Kind string

// The kinds of value.
const (
	KindNumber   Kind = "number"
	KindBool     Kind = "bool"
	KindString   Kind = "string"
	KindAtom     Kind = "atom"
	KindList     Kind = "list"
	KindTuple    Kind = "tuple"
	KindDict     Kind = "dict"
	KindOrdered  Kind = "ordered"
	KindClosure  Kind = "closure"
	KindIterator Kind = "iterator"
	KindStream   Kind = "stream"
	KindDatetime Kind = "datetime"
	KindDuration Kind = "duration"
	KindVector   Kind = "vector"
	KindType     Kind = "type"
	KindInvalid  Kind = "invalid"
	KindHandle   Kind = "handle"
)

// Kind tells what v is.
func (v Value) Kind() Kind { return Kind(core.Value(v).Kind().String()) }

func (v Value) is(kinds ...core.Kind) bool { return slices.Contains(kinds, core.Value(v).Kind()) }

// Nil is rill's nil: an invalid value with the atom #NIL.
func Nil() Value { return Value(core.Nil()) }

// Number makes a number. NaN and the infinities, which rill lacks, give an invalid value.
func Number(x float64) Value { return orInvalid(core.ForeignFloat(x)) }

// Int makes a number that keeps all of its digits.
func Int(n int64) Value { return Value(core.ExactInt(n)) }

// Bool makes a bool.
func Bool(b bool) Value { return Value(core.Bool(b)) }

// String makes a string. Bytes that are not UTF-8 become U+FFFD.
func String(s string) Value { return Value(core.ForeignString(s)) }

// Atom makes the atom of a name such as "NOT_FOUND".
func Atom(name string) Value {
	if !core.IsAtomName(name) {
		return Value(core.MalformedAtom(strings.ToValidUTF8(name, "\uFFFD")))
	}
	return Value(core.Atom(name))
}

// List makes a list.
func List(items ...Value) Value { return Value(core.List(unwrapAll(items))) }

// Tuple makes a tuple.
func Tuple(items ...Value) Value { return Value(core.Tuple(unwrapAll(items)...)) }

// Dict makes a dict.
func Dict(entries map[string]Value) Value {
	keys, values := make([]core.Value, 0, len(entries)), make([]core.Value, 0, len(entries))
	for key, value := range entries {
		keys, values = append(keys, core.ForeignString(key)), append(values, core.Value(value))
	}
	return Value(core.DictOf(keys, values))
}

// Ordered makes an ordered. A key that comes twice keeps its first place and its last value.
func Ordered(entries iter.Seq2[string, Value]) Value {
	var keys, values []core.Value
	places := map[string]int{}
	for name, value := range entries {
		key := core.ForeignString(name)
		if at, seen := places[key.Text()]; seen {
			values[at] = core.Value(value)
			continue
		}
		places[key.Text()] = len(keys)
		keys, values = append(keys, key), append(values, core.Value(value))
	}
	return Value(core.OrderedOf(keys, values))
}

func unwrapAll(values []Value) []core.Value {
	items := make([]core.Value, len(values))
	for i, value := range values {
		items[i] = core.Value(value)
	}
	return items
}

// Int gives a whole number exactly. It gives 0 and false for one that an int64 cannot hold, and
// for any other value.
func (v Value) Int() (int64, bool) {
	if v.is(core.KindNumber) {
		if n, fits := core.IntOf[int64](core.Value(v)); fits {
			return n, true
		}
	}
	return 0, false
}

// Number returns the value of a number. An integer that a float64 cannot hold is rounded to the nearest one.
func (v Value) Number() float64 {
	if !v.is(core.KindNumber) {
		return 0
	}
	return core.Value(v).Number()
}

// Bool returns the value of a bool.
func (v Value) Bool() bool { return v.is(core.KindBool) && core.Value(v).Bool() }

// Text gives a string, or the name of an atom.
func (v Value) Text() string {
	if !v.is(core.KindString, core.KindAtom) {
		return ""
	}
	return core.Value(v).Text()
}

// Items gives the elements of a list or a tuple.
func (v Value) Items() []Value {
	if !v.is(core.KindList, core.KindTuple) {
		return nil
	}
	items := make([]Value, len(core.Value(v).Items()))
	for i, item := range core.Value(v).Items() {
		items[i] = Value(item)
	}
	return items
}

// Entries gives the keys and values of a dict or an ordered, in order. A key is a string, a
// number or a bool.
func (v Value) Entries() iter.Seq2[Value, Value] {
	return func(yield func(key, value Value) bool) {
		if !v.is(core.KindDict, core.KindOrdered) {
			return
		}
		keys, values := core.Value(v).Entries()
		for i, key := range keys {
			if !yield(Value(key), Value(values[i])) {
				return
			}
		}
	}
}

// Get looks a key up in a dict or an ordered. It gives Nil and false if the key is missing.
func (v Value) Get(key string) (Value, bool) {
	if v.is(core.KindDict, core.KindOrdered) {
		if found := core.Value(v).Lookup(key); !found.Is(core.KindUnset) {
			return Value(found), true
		}
	}
	return Nil(), false
}

// String gives the text that v interpolates as. One too large for that is cut short.
func (v Value) String() string {
	text, h := v.written(core.Format)
	if h != nil {
		return core.Brief(core.Value(v))
	}
	return text.Text()
}

// written formats v within the default limits.
func (v Value) written(format func(core.Thread, core.Value) (core.Value, *core.Halt)) (core.Value, *core.Halt) {
	return core.Run(context.Background(), new(core.Options), func(t core.Thread) (core.Value, *core.Halt) { return format(t, core.Value(v)) })
}

// MarshalJSON encodes v as a script's `json::compact` does.
func (v Value) MarshalJSON() ([]byte, error) {
	text, h := v.written(json.CompactJSON)
	if h != nil {
		return nil, errorOf(h)
	}
	return []byte(text.Text()), nil
}
