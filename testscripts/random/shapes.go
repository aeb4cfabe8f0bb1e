package random

import (
	"fmt"
	"strings"
)

type kind int

const (
	numberKind kind = iota
	textKind
	looseKind // a plain number, a big integer or nil, which are held in three ways; it is only ever a part of a collection
	listKind
	tableKind       // a dict with computed keys
	numberTableKind // one whose keys are numbers
	recordKind
)

// A shape is the type of a value of Versions. There is one pointer for each in a script.
type shape struct {
	kind   kind
	item   *shape
	keys   []string // templates for a table's keys
	fields []*shape // a record's, which are named a, b and c
}

var (
	numberShape = &shape{kind: numberKind}
	textShape   = &shape{kind: textKind}
	looseShape  = &shape{kind: looseKind}

	keyFamilies = [][]string{
		{`"k{‹i› % 14}"`, `"k{‹i›}"`, `"k3"`},
		{`"k{‹i› % 5}"`, `"a key of more than sixteen bytes {‹i› % 9}"`, `"é{‹i›}"`},
		{`"{‹i› * 37 % 101}"`, `"{‹i›}"`},
	}
	numberKeyFamilies = [][]string{
		{"(‹i› % 14)", "(‹i›)", "(‹i› * 37 % 101)"},
		{"(‹i› - 6)", "(‹i› / 2)", "(-‹i› * 0)", "(9007199254740990 + ‹i›)", "(9007199254740993)"},
	}
)

func (w writer) shape(depth int) *shape {
	if depth == 0 {
		return pick(w.generator, []*shape{numberShape, numberShape, textShape})
	}
	switch w.IntN(3) {
	case 0:
		return &shape{kind: listKind, item: w.partShape(w.IntN(min(depth, 2)))}
	case 1:
		if w.IntN(3) == 0 {
			return &shape{kind: numberTableKind, item: w.partShape(w.IntN(min(depth, 2))), keys: pick(w.generator, numberKeyFamilies)}
		}
		return &shape{kind: tableKind, item: w.partShape(w.IntN(min(depth, 2))), keys: pick(w.generator, keyFamilies)}
	}
	// Two fields of one shape can be swapped, and can hold the same value.
	first := w.shape(depth - 1)
	return &shape{kind: recordKind, fields: []*shape{first, w.partShape(w.IntN(depth)), first}[:2+w.IntN(2)]}
}

func (w writer) partShape(depth int) *shape {
	if depth == 0 && w.IntN(4) == 0 {
		return looseShape
	}
	return w.shape(depth)
}

// parts gives the shapes within s, the innermost first.
func (s *shape) parts() []*shape {
	inner := s.fields
	if s.item != nil {
		inner = []*shape{s.item}
	}
	var all []*shape
	for _, part := range inner[:min(2, len(inner))] {
		all = append(append(all, part.parts()...), part)
	}
	return all
}

func fieldName(i int) string { return string(rune('a' + i)) }

func (s *shape) String() string {
	switch s.kind {
	case numberKind:
		return "number"
	case textKind:
		return "string"
	case looseKind:
		return "optional(number)"
	case listKind:
		return fmt.Sprintf("list(%s)", s.item)
	case tableKind, numberTableKind:
		return fmt.Sprintf("dict(%s)", s.item)
	}
	var fields []string
	for i, field := range s.fields {
		fields = append(fields, fmt.Sprintf("%s: %s", fieldName(i), field))
	}
	return "dict(" + strings.Join(fields, ", ") + ")"
}

// record fills the hole fresh, update or digest for a record.
func (w writer) record(what string, old value, at reach, depth int) string {
	field := func(template string, i int) string {
		return w.fill(template, value{old.code + "." + fieldName(i), old.of.fields[i]}, at, depth)
	}
	order := w.Perm(len(old.of.fields))
	if what == "digest" {
		return "(" + field("‹digest›", order[0]) + " + " + field("‹digest›", order[1]) + ")"
	}
	var entries []string
	spread := what == "update" && w.IntN(2) == 0
	if spread {
		entries, order = append(entries, "..."+old.code), order[:1+w.IntN(2)]
	}
	for n, i := range order {
		from := i
		if len(old.of.fields) == 3 && i != 1 && w.IntN(3) == 0 {
			from = 2 - i
		}
		var code string
		switch {
		case what == "fresh":
			code = field("‹other›", i)
		case n > 0 && old.of.fields[i] == numberShape && w.IntN(2) == 0:
			// This reads the old version of a field that has just been updated.
			code = field("‹digest›", order[0])
		case n == 0 || w.IntN(2) == 0:
			code = field("‹update›", from)
		default:
			code = field(pick(w.generator, []string{"‹old›", "‹old›", "‹other›"}), from)
		}
		entries = append(entries, fieldName(i)+": "+code)
	}
	return "dict[" + strings.Join(entries, ", ") + "]"
}
