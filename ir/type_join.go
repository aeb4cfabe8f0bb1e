package ir

import (
	"cmp"
	"slices"
	"strings"
)

// Join is the narrowest type that holds both.
func Join(a, b *Type) *Type {
	switch {
	case a.Same(b) || b.Never():
		return a
	case a.Never():
		return b
	case a.Go != "" || b.Go != "":
		return VoidType
	}
	t := Type{Kinds: a.Kinds | b.Kinds, Numbers: a.Numbers.join(b.Numbers), Inside: a.Inside.join(b.Inside)}
	t.Item = either(a, b, Sources, a.Item, b.Item, joinKnown)
	t.Elements = either(a, b, Tuple, a.Elements, b.Elements, joinEach)
	t.Range = either(a, b, Iterator, a.Range, b.Range, joinEach)
	t.Funcs = either(a, b, Closure, a.Codes(), b.Codes(), joinCodes)
	t.joinKeyed(a, b)
	return NewType(t)
}

func (b Bound) join(c Bound) Bound { return Bound{b.Kinds | c.Kinds, b.Numbers.join(c.Numbers)} }

// either joins the structure that goes with some kinds, which perhaps only one side has.
func either[T any](a, b *Type, kinds Kinds, ofA, ofB T, both func(T, T) T) T {
	switch {
	case a.Kinds&kinds == 0:
		return ofB
	case b.Kinds&kinds == 0:
		return ofA
	}
	return both(ofA, ofB)
}

// Codes gives the functions that a closure can be of, or nil if they are not known.
func (t *Type) Codes() []*Function {
	if t.Func != nil {
		return []*Function{t.Func}
	}
	return t.Funcs
}

func joinCodes(a, b []*Function) []*Function {
	const mostCodes = 8
	both := slices.Concat(a, b)
	slices.SortFunc(both, func(f, g *Function) int { return f.ID - g.ID })
	both = slices.Compact(both)
	if a == nil || b == nil || len(both) > mostCodes {
		return nil
	}
	return both
}

func joinKnown(a, b *Type) *Type {
	if a == nil || b == nil {
		return nil
	}
	return Join(a, b)
}

func joinEach(a, b []*Type) []*Type {
	if len(a) != len(b) || a == nil {
		return nil
	}
	both := make([]*Type, len(a))
	for i := range a {
		both[i] = Join(a[i], b[i])
	}
	return both
}

// joinKeyed fills in what t says of dicts and ordereds.
func (t *Type) joinKeyed(a, b *Type) {
	t.Closed = either(a, b, Dict, a.Closed, b.Closed, func(x, y bool) bool { return x && y })
	t.Fields = either(a, b, Dict, a.Fields, b.Fields, func(x, y []Field) []Field { return joinFields(x, y, t.Closed) })
	if len(t.Fields) > MaxFields/2 && slices.ContainsFunc(t.Fields, func(f Field) bool { return f.Optional }) {
		t.Fields, t.Closed = nil, false
	}
	if !t.hasEntry() {
		return
	}
	t.Keys, t.Entry = a.KeyKinds()|b.KeyKinds(), NeverType
	for _, side := range []*Type{a, b} {
		if side.hasEntry() {
			t.Entry = joinKnown(t.Entry, side.Entry)
		}
		for _, f := range side.Fields {
			if t.Field(f.Name) < 0 {
				t.Entry = joinKnown(t.Entry, f.Type)
			}
		}
	}
}

// joinFields keeps a field of one side only if the other is known to lack it.
func joinFields(a, b []Field, closed bool) []Field {
	all := slices.Concat(a, b)
	slices.SortStableFunc(all, func(x, y Field) int { return strings.Compare(x.Name, y.Name) })
	var fields []Field
	for i := 0; i < len(all); i++ {
		if f := all[i]; i+1 < len(all) && all[i+1].Name == f.Name {
			i++
			fields = append(fields, Field{f.Name, Join(f.Type, all[i].Type), f.Optional || all[i].Optional})
		} else if closed {
			fields = append(fields, Field{f.Name, f.Type, true})
		}
	}
	return fields
}

// Meet adds what a check or a rule has shown to what was known.
func Meet(known, shown *Type) *Type {
	known = known.Only(shown.Kinds)
	if known.Same(shown) || known.Kinds == 0 {
		return known
	}
	shown = shown.Only(known.Kinds)
	t := *known
	t.Numbers, t.Func = known.Numbers.meet(shown.Numbers), cmp.Or(known.Func, shown.Func)
	if known.Funcs == nil {
		t.Funcs = shown.Funcs
	}
	t.Inside = Bound{known.Inside.Kinds & shown.Inside.Kinds, known.Inside.Numbers.meet(shown.Inside.Numbers)}
	if shown.Item != nil {
		t.Item = Meet(known.orPart(known.Item), shown.Item)
	}
	if t.Range == nil {
		t.Range = shown.Range
	}
	if known.Elements == nil {
		t.Elements = shown.Elements
	}
	t.Keys = cmp.Or(known.Keys&shown.Keys, known.Keys)
	if shown.Entry != nil {
		t.Entry = Meet(known.orPart(known.Entry), shown.Entry)
	}
	if t.Kinds&Dict != 0 {
		t.meetFields(known, shown)
	}
	return NewType(t)
}

func (t *Type) meetFields(known, shown *Type) {
	t.Closed, t.Fields = known.Closed || shown.Closed, nil
	for _, f := range joinFields(known.Fields, shown.Fields, true) {
		f.Type = Meet(known.ValueAt(f.Name), shown.ValueAt(f.Name))
		f.Optional = !known.Has(f.Name) && !shown.Has(f.Name)
		if !f.Type.Never() || !f.Optional {
			t.Fields = append(t.Fields, f)
		}
	}
}

// Proves tells whether every value of type t fits a declared type. That may be written out in
// place of being made by NewType, since to forget a part of it would ask for too little.
func (t *Type) Proves(declared *Type) bool {
	switch {
	case !t.Kinds.Within(declared.Kinds):
		return false
	case t.Kinds&List != 0 && declared.Item != nil && !t.Positions().Proves(declared.Item):
		return false
	case t.Kinds&Tuple != 0 && declared.Elements != nil && !slices.EqualFunc(t.Elements, declared.Elements, (*Type).Proves):
		return false
	case t.Kinds&Dict == 0:
		return true
	case declared.Entry != nil:
		return t.Values().Proves(declared.Entry)
	}
	return !slices.ContainsFunc(declared.Fields, func(f Field) bool { return !t.Has(f.Name) || !t.ValueAt(f.Name).Proves(f.Type) })
}
