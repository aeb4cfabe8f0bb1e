package typed

import (
	"math"
	"math/bits"

	"github.com/rillc/rillc/runtime/internal/core"
)

// A dict has no tuples as keys, so a script writes keys such as "{$x},{$y}". If every key of a table is written with
// one template, the table holds the one or two numbers, and makes their text only when a script asks for the keys.
// The compiler has seen to it that different numbers give different text. A template is a list of the strings
// around the numbers. A key with one number is found as that number is, and is given 0 as its second.

func codeOfPair(pair [2]float64) uint64 {
	// Small whole numbers differ only in their top bits, so those of the second are moved elsewhere.
	return math.Float64bits(pair[0]) ^ bits.RotateLeft64(math.Float64bits(pair[1]), 32)
}

// FindPair returns the slot of the key that two numbers give.
func (x *index) FindPair(a, b float64) Slot {
	pair := [2]float64{a + 0, b + 0}
	hash, mask := core.HashOfCode(codeOfPair(pair)), uint32(len(x.cells)-1)
	for cell := hash & mask; ; cell = (cell + 1) & mask {
		c := x.cells[cell]
		if c == 0 || (c^hash)&^mask == 0 && x.pairs[c&mask-1] == pair {
			return Slot(c & mask)
		}
	}
}

// addPair appends a key that is missing. The index must have capacity for it.
func (x *index) addPair(template core.Value, a, b float64) {
	if len(x.codes) == 0 {
		x.template = template
	}
	if core.SizeOf(template) == 2 {
		x.codes = append(x.codes, codeOfNumber(a))
	} else {
		if x.pairs == nil {
			x.pairs = make([][2]float64, 0, cap(x.codes))
		}
		pair := [2]float64{a + 0, b + 0}
		x.codes, x.pairs = append(x.codes, codeOfPair(pair)), append(x.pairs, pair)
	}
	x.link(uint32(len(x.codes)))
	x.forgetOrder()
}

// PutPair is Put for a key that is written with a template.
func PutPair[V any](t core.Thread, table *Table[V], slot Slot, template core.Value, a, b float64, value V) (*Table[V], *core.Halt) {
	if slot == 0 && table.addDense(t, a) {
		table.Values = append(table.Values, value)
		return table, nil
	}
	table, h := withValue(t, table, slot, value)
	if h == nil && slot == 0 {
		table.addPair(template, a, b)
	}
	return table, h
}

// KeyText returns the text of a key that is written with a template.
func KeyText(template core.Value, a, b float64) core.Value {
	pieces := template.Items()
	text := pieces[0].Text() + core.ScalarText(core.Number(a)) + pieces[1].Text()
	if len(pieces) > 2 {
		text += core.ScalarText(core.Number(b)) + pieces[2].Text()
	}
	return core.String(text)
}

// MayBeTooLarge tells whether the limit on size is so low that a text of that many bytes and two numbers could pass it.
func MayBeTooLarge(t core.Thread, bytes int) bool {
	const longestNumber = 26
	return core.MaxSizeOf(t) < bytes+2*longestNumber
}
