package ir

import (
	"cmp"
	"slices"
	"strconv"
)

// Structure beyond these bounds is forgotten, so that types stop growing.
const (
	maxTypeDepth = 4
	maxTypeKey   = 1500
	// MaxFields bounds the fields of a dict and the elements of a tuple that a type lists.
	MaxFields = 48
)

// NewType completes a type. It drops what the kinds cannot have and what is too large, and takes
// the zero Numbers, Keys and Inside to say nothing.
func NewType(t Type) *Type {
	t.trim()
	if !t.hasUnknownPart() {
		t.Inside = Bound{}
	} else if t.Inside.Kinds == 0 {
		t.Inside = Bound{Anything, anyNumber}
	}
	t.depth = 0
	if t.Codes() != nil {
		t.depth = 1
	}
	t.eachPart(func(part *Type) {
		t.Inside = t.Inside.join(Bound{part.Kinds, part.Numbers}).join(part.Inside)
		t.depth = max(t.depth, part.depth+1)
	})
	t.key = t.spell(true)
	switch {
	case t.depth > maxTypeDepth:
		return t.within(maxTypeDepth)
	case len(t.key) > maxTypeKey || len(t.Fields) > MaxFields || len(t.Elements) > MaxFields:
		return t.within(t.depth - 1)
	}
	t.outline = t.spell(false)
	return &t
}

func (t *Type) trim() {
	t.Kinds &^= Digits
	if t.Kinds&Number == 0 {
		t.Numbers = Numbers{}
	} else if t.Numbers == (Numbers{}) {
		t.Numbers = anyNumber
	}
	if t.Kinds&Sources == 0 {
		t.Item = nil
	}
	if t.Kinds&Tuple == 0 || len(t.Elements) == 0 {
		t.Elements = nil
	}
	if t.Kinds&Iterator == 0 {
		t.Range = nil
	}
	if t.Kinds&Dict == 0 {
		t.Fields, t.Closed = nil, false
	}
	if t.hasEntry() {
		t.Keys = cmp.Or(t.Keys, Scalars)
	} else {
		t.Keys, t.Entry = 0, nil
	}
	if t.Kinds&Closure == 0 {
		t.Func, t.Funcs = nil, nil
	} else if codes := t.Codes(); len(codes) == 1 {
		t.Func, t.Funcs = codes[0], nil
	}
	// To list a part of which nothing is known would only use up depth.
	for _, part := range []**Type{&t.Item, &t.Entry} {
		if p := *part; p != nil && p.depth == 0 && p.Kinds == Anything && p.Numbers == anyNumber && p.Inside.Kinds == Anything {
			*part, t.Inside = nil, Bound{}
		}
	}
}

func (t *Type) hasUnknownPart() bool {
	return t.Kinds&Sources != 0 && t.Item == nil || t.Kinds&Tuple != 0 && t.Elements == nil || t.hasEntry() && t.Entry == nil
}

func (t *Type) eachPart(visit func(*Type)) {
	for _, part := range []*Type{t.Item, t.Entry} {
		if part != nil {
			visit(part)
		}
	}
	for _, part := range t.Elements {
		visit(part)
	}
	for _, f := range t.Fields {
		visit(f.Type)
	}
}

// withParts is a copy of t with every type in it changed.
func (t *Type) withParts(change func(*Type) *Type) Type {
	u := *t
	for _, part := range []**Type{&u.Item, &u.Entry} {
		if *part != nil {
			*part = change(*part)
		}
	}
	u.Elements, u.Range, u.Fields = slices.Clone(t.Elements), slices.Clone(t.Range), slices.Clone(t.Fields)
	for _, parts := range [][]*Type{u.Elements, u.Range} {
		for i := range parts {
			parts[i] = change(parts[i])
		}
	}
	for i := range u.Fields {
		u.Fields[i].Type = change(u.Fields[i].Type)
	}
	return u
}

// within forgets what lies deeper than some levels.
func (t *Type) within(depth int) *Type {
	switch {
	case t.depth <= depth:
		return t
	case depth == 0:
		return NewType(Type{Kinds: t.Kinds, Numbers: t.Numbers, Keys: t.KeyKinds(), Inside: t.Inside})
	}
	return NewType(t.withParts(func(part *Type) *Type { return part.within(depth - 1) }))
}

// spell writes all that the type says, with or without the sizes of numbers.
func (t *Type) spell(sizes bool) string {
	bound := func(text []byte, b Bound) []byte {
		text = strconv.AppendUint(text, uint64(b.Kinds), 32)
		if n := b.Numbers; n.Whole {
			text = append(text, 'W')
			if sizes {
				text = strconv.AppendBool(strconv.AppendUint(text, uint64(n.Bits), 32), n.Count)
			}
		} else if n.Big {
			text = append(text, 'B')
		}
		if sizes && !b.Numbers.Finite() {
			text = append(text, 'U')
		}
		return text
	}
	text := bound(make([]byte, 0, 32), Bound{t.Kinds, t.Numbers})
	add := func(mark byte, parts ...*Type) {
		for _, part := range parts {
			if part != nil && sizes {
				text = append(append(append(text, mark), part.key...), ')')
			} else if part != nil {
				text = append(append(append(text, mark), part.outline...), ')')
			}
		}
	}
	add('[', t.Item)
	add('(', t.Elements...)
	add('<', t.Range...)
	add('=', t.Entry)
	for _, f := range t.Fields {
		text = strconv.AppendQuote(text, f.Name)
		if f.Optional {
			text = append(text, '?')
		}
		add('{', f.Type)
	}
	if t.hasEntry() {
		text = append(text, 'K', 'A'+byte(t.Keys))
	}
	if t.Closed {
		text = append(text, '!')
	}
	for _, fn := range t.Codes() {
		text = strconv.AppendInt(append(text, '@'), int64(fn.ID), 32)
	}
	if t.hasUnknownPart() {
		text = bound(append(text, '*'), t.Inside)
	}
	return string(text)
}

// Only is t without the kinds that are not given.
func (t *Type) Only(kinds Kinds) *Type {
	if t.Kinds.Within(kinds) {
		return t
	}
	u := *t
	u.Kinds &= kinds
	return NewType(u)
}

// Erased keeps only whether the value can be absent.
func (t *Type) Erased() *Type {
	switch {
	case t.Kinds == 0:
		return t
	case t.Kinds&Unset != 0:
		return MaybeType
	}
	return AnyType
}

// Rounded has each bound on a number raised to the next of a few, so that a type which grows soon stops.
func (t *Type) Rounded() *Type {
	if t.key == t.outline {
		return t
	}
	u := t.withParts((*Type).Rounded)
	u.Numbers, u.Inside.Numbers = u.Numbers.rounded(), u.Inside.Numbers.rounded()
	return NewType(u)
}
