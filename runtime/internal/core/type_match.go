package core

import (
	"slices"
)

// Matches is `:?type`.
func Matches(t Thread, v, typ Value) (bool, *Halt) {
	if v.In(typ.typ().sureKinds) {
		return true, nil
	}
	w := Walk{Thread: t}
	fits := w.matchesStructure(v, typ.typ())
	return fits, w.Halt
}

// MatchesShared is Matches for a value that never changes. A long collection is gone through only once.
func MatchesShared(t Thread, v, typ Value) (bool, *Halt) {
	w := Walk{Thread: t, shared: true}
	fits := v.In(typ.typ().sureKinds) || w.matchesStructure(v, typ.typ())
	return fits, w.Halt
}

func (w *Walk) matches(v Value, s *structure) bool {
	if v.In(s.sureKinds) {
		return true
	}
	if !w.Enter() {
		return false
	}
	fits := w.matchesStructure(v, s)
	w.Leave()
	return fits
}

// matchesStructure tells whether v is of the type s, where its kind alone has not shown that.
func (w *Walk) matchesStructure(v Value, s *structure) bool {
	const worthRemembering = 128 // steps
	if !w.shared || !v.In(AnyList|AnyKeyed) || SizeOf(v) <= BriefList {
		return w.matchesParts(v, s)
	}
	r, check, before := w.Thread.run, [2]Value{v, s.value()}, w.Steps
	if r.hasCaches() && r.caches().checked.get(check) {
		return true
	}
	fits := w.matchesParts(v, s)
	if fits && w.Steps-before >= worthRemembering {
		r.caches().checked.put(check, true)
	}
	return fits
}

func (w *Walk) matchesParts(v Value, s *structure) bool {
	switch {
	case s.form == formUnion:
		for _, member := range s.members {
			if w.Step() && w.matches(v, member) {
				return true
			}
		}
		return false
	case s.form > formAny:
		return s.elem != nil && w.matches(v, s.elem)
	case s.form != v.Kind():
		return s.form == KindIterator && IsIteratorDict(v)
	case s.form == KindClosure:
		return w.compatible(signatureOf(v.Closure()), s)
	case s.form == KindStream:
		return w.compatible(streamStructure(v), s)
	case s.elem != nil && s.elem.form == KindDict && len(s.elem.fields) > 0 && SizeOf(v) > smallDict:
		return w.allDictsMatch(Contents(v), s.elem)
	case s.elem != nil:
		return w.allMatch(Contents(v), s.elem)
	case s.form == KindDict:
		return w.matchesDict(v, s.fields)
	}
	return w.matchesPositions(v, s.fields)
}

func (w *Walk) allMatch(items []Value, s *structure) bool {
	for _, item := range items {
		if !w.Step() || !item.In(s.sureKinds) && !w.matches(item, s) {
			return false
		}
	}
	return true
}

func (w *Walk) matchesDict(dict Value, fields []field) bool {
	var keys []Value
	if !IsTable(dict) {
		keys = ShapeOf(dict).keys
	}
	for i := range fields {
		f := &fields[i]
		var item Value
		// Both are in key order, so a dict with no other keys has each field in the same place.
		if i < len(keys) && keys[i] == f.key {
			item = dict.Slot(i)
		} else {
			item = dict.Get(f.key)
		}
		if item.Is(KindUnset) && f.optional() {
			continue
		}
		if !w.Step() || !item.In(f.typ.sureKinds) && !w.matches(item, f.typ) {
			return false
		}
	}
	return true
}

// matchesPositions checks the fields of a tuple or an ordered, in order. The last ones may be missing if they
// have defaults.
func (w *Walk) matchesPositions(v Value, fields []field) bool {
	items := Contents(v)
	if len(items) > len(fields) {
		return false
	}
	for i := range fields {
		f := &fields[i]
		switch {
		case i >= len(items):
			if !f.optional() {
				return false
			}
		case v.Is(KindOrdered) && !sameKey(ShapeOf(v).keys[i], f.key), !w.Step(), !w.matches(items[i], f.typ):
			return false
		}
	}
	return true
}

// compatible tells whether what a closure or stream declares agrees with a wanted type.
// What either leaves open agrees with anything.
func (w *Walk) compatible(got, want *structure) (agrees bool) {
	if got == nil || want == nil || got == anyType || want == anyType {
		return true
	}
	if !w.Step() || !w.Enter() {
		return false
	}
	defer w.Leave()
	switch {
	case got.form == formUnion:
		for _, member := range got.members {
			if !w.compatible(member, want) {
				return false
			}
		}
		return true
	case want.form == formUnion:
		for _, member := range want.members {
			agrees = agrees || w.compatible(got, member)
		}
		return agrees
	}
	return got.form == want.form && w.compatible(got.elem, want.elem) && w.compatible(got.returns, want.returns) &&
		(!got.hasFields || !want.hasFields || w.compatibleFields(got, want))
}

func (w *Walk) compatibleFields(got, want *structure) bool {
	for i, wanted := range want.fields {
		if want.form == KindDict {
			i = got.shape.find(wanted.key)
		}
		if i < 0 || i >= len(got.fields) {
			return false
		}
		if f := got.fields[i]; !w.compatible(f.typ, wanted.typ) || wanted.optional() && !w.Equal(f.fallback, wanted.fallback) {
			return false
		}
	}
	for i := len(want.fields); want.form != KindDict && i < len(got.fields); i++ {
		if !got.fields[i].optional() {
			return false
		}
	}
	return true
}

// sameType is the equality of types, in which annotations play no part.
func (w *Walk) sameType(a, b *structure) bool {
	if a == b || a == nil || b == nil {
		return a == b
	}
	if a.form != b.form || a.hasFields != b.hasFields || len(a.fields) != len(b.fields) || !w.Step() || !w.Enter() {
		return false
	}
	same := w.sameType(a.elem, b.elem) && w.sameType(a.returns, b.returns) && w.allMembersOf(a, b) && w.allMembersOf(b, a)
	for i := 0; same && i < len(a.fields); i++ {
		x, y := &a.fields[i], &b.fields[i]
		same = w.Step() && sameKey(x.key, y.key) && w.sameType(x.typ, y.typ) && w.Equal(x.fallback, y.fallback)
	}
	w.Leave()
	return same
}

// allMembersOf tells whether each member of the union a is also a member of b, in any order.
func (w *Walk) allMembersOf(a, b *structure) bool {
	return !slices.ContainsFunc(a.members, func(member *structure) bool {
		return !slices.ContainsFunc(b.members, func(other *structure) bool { return w.sameType(member, other) })
	})
}

// fieldOf gives what v has for the i-th field of a type, or Unset.
func fieldOf(v Value, s *structure, i int) Value {
	switch {
	case v.In(AnyKeyed):
		return v.Get(s.fields[i].key)
	case i < SizeOf(v):
		return v.Item(i)
	}
	return Unset()
}
