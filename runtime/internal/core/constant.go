package core

import (
	"strconv"
	"strings"
)

// Decode builds a large constant from the string that the compiler has encoded it as.
//
// Each value starts with a letter for its kind and some text up to a colon. For a number, a bool or an atom,
// that text is the value. For a string it is the count of the bytes that follow, and for a collection that of
// the values that follow. An ordered has each key before its value. A dict counts its keys, and has all of
// them before all of its values.
func Decode(data string) Value { return decodeNext(&data) }

func decodeNext(data *string) Value {
	kind := (*data)[0]
	head, rest, _ := strings.Cut((*data)[1:], ":")
	*data = rest
	switch kind {
	case 'n':
		n, _ := strconv.ParseFloat(head, 64)
		return Number(n)
	case 'i':
		return Digits(head)
	case 'b':
		return Bool(head == "true")
	case 'a':
		return Atom(head)
	}
	count, _ := strconv.Atoi(head)
	if kind == 's' {
		*data = rest[count:]
		return String(rest[:count])
	}
	items := decodeAll(data, count)
	switch kind {
	case 'l':
		return UniformList(items...)
	case 't':
		return Tuple(items...)
	case 'o':
		return OrderedPairs(items...)
	default:
		return Dict(append([]Value{NewShape(items...).Head()}, decodeAll(data, count)...)...)
	}
}

func decodeAll(data *string, count int) []Value {
	items := make([]Value, count)
	for i := range items {
		items[i] = decodeNext(data)
	}
	return items
}
