package ir

import (
	"iter"
	"math/bits"
	"strings"
)

// Kinds is a set of the runtime's kinds of value, in the runtime's order.
type Kinds uint32

// The kinds of value.
const (
	Number Kinds = 1 << iota
	Bool
	String
	Atom
	List
	Tuple
	Dict
	Ordered
	Closure
	Iterator
	Stream
	Datetime
	Duration
	Vector
	TypeValue
	Invalid
	// Unset is an absent argument, an unbound $ or a missing field. No script sees it.
	Unset
	// Handle is a Go value that has no form in rill.
	Handle
	// Digits is no kind. In a signature, beside Number, it says that the number is an rt.Value, and so
	// may be an integer that a float64 would round.
	Digits

	// Valid is every value that can be accessed.
	Valid = Invalid - 1 | Handle
	// Anything is every value that a script can hold.
	Anything = Valid | Invalid
	// Iterable is what a collection operator takes.
	Iterable = Sources | Keyed | String
	// Sources is what has items of one type, Keyed what has keys, and Scalars what a key can be.
	Sources = List | Iterator | Stream
	Keyed   = Dict | Ordered
	Scalars = Number | Bool | String
)

var kindNames = []string{
	"number", "bool", "string", "atom", "list", "tuple", "dict", "ordered", "closure",
	"iterator", "stream", "datetime", "duration", "vector", "type", "invalid", "unset", "handle",
}

// Single tells whether the set has exactly one kind.
func (k Kinds) Single() bool { return bits.OnesCount32(uint32(k)) == 1 }

// Within tells whether every kind of k is in other.
func (k Kinds) Within(other Kinds) bool { return k&^other == 0 }

func (k Kinds) String() string {
	if Valid.Within(k) {
		return "any"
	}
	var names []string
	for i, name := range kindNames {
		if k&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

// Each gives the kinds one by one.
func (k Kinds) Each() iter.Seq[Kinds] {
	return func(yield func(Kinds) bool) {
		for rest := k; rest != 0 && yield(rest&-rest); {
			rest &= rest - 1
		}
	}
}

// KindNamed gives the kind that a script writes by a name, or none.
func KindNamed(name string) Kinds {
	for i, known := range kindNames {
		if known == name {
			return 1 << i & Valid
		}
	}
	return 0
}
