package core

import (
	"strconv"
	"strings"
)

// Decode builds a large constant from the compiler's encoding of it: a letter for the kind, text
// up to a colon, and for a string or a collection, as much content as that text counts.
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
