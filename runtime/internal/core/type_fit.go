package core

import (
	"slices"
)

// FitArgument checks the argument of a typed parameter, and fills in the type's defaults.
func FitArgument(t Thread, v, typ Value, name string) (Value, *Halt) {
	return fitArgument(Walk{Thread: t}, v, typ, name)
}

// FitShared is FitArgument for a value that never changes. A long collection is gone through only once.
func FitShared(t Thread, v, typ Value, name string) (Value, *Halt) {
	return fitArgument(Walk{Thread: t, shared: true}, v, typ, name)
}

func fitArgument(w Walk, v, typ Value, name string) (Value, *Halt) {
	s := typ.typ()
	if v.In(s.sureKinds) {
		return v, nil
	}
	if !s.fills && w.matchesStructure(v, s) {
		return v, nil
	}
	v = w.filled(v, s)
	if w.matches(v, s) || w.Halt != nil {
		return v, w.Halt
	}
	return Value{}, Misfit(v, typ, name)
}

// Misfit is the halt of an argument that is not of its parameter's type.
func Misfit(v, typ Value, name string) *Halt {
	if v.Is(KindInvalid) {
		return Access(v)
	}
	return Fatal(CodeArgumentType, "parameter '%s' takes %s, got %s", name, typ, misfit{v, typ.typ()})
}

// filled returns v with the defaults of the fields that it lacks, and with the keys of an ordered in the
// type's order. A dict keeps the keys that are not fields. If nothing has to change, or a field without a
// default is missing, the result is v itself.
func (w *Walk) filled(v Value, s *structure) Value {
	if s.form > formAny && s.elem != nil {
		s = s.elem
	}
	if v.Kind() != s.form || s.shape == nil || SizeOf(v) > len(s.fields) && !v.Is(KindDict) || !w.Enter() {
		return v
	}
	var few [smallDict]Value
	items, changed := few[:0], false
	for i := 0; i < len(s.fields) && w.Step(); i++ {
		f, given := &s.fields[i], fieldOf(v, s, i)
		item := w.filled(f.orDefault(given), f.typ)
		if item.Is(KindUnset) {
			break
		}
		items = append(items, item)
		changed = changed || item != given || v.Is(KindOrdered) && (i >= SizeOf(v) || !sameKey(ShapeOf(v).keys[i], f.key))
	}
	w.Leave()
	if !changed || len(items) < len(s.fields) {
		return v
	}
	return withOriginsOf(withFields(v, s, items), v)
}

// withFields returns v with items as the values of the fields of s. An ordered that has other keys too is
// returned as it is.
func withFields(v Value, s *structure, items []Value) Value {
	if v.In(AnyKeyed) {
		keys, values := v.Entries()
		if slices.ContainsFunc(keys, func(key Value) bool { return s.shape.find(key) < 0 }) {
			if v.Is(KindOrdered) {
				return v
			}
			return BindMethods(DictOf(slices.Concat(keys, s.shape.keys), slices.Concat(values, items)))
		}
	}
	return s.valueWithFields(items)
}

// valueWithFields makes a dict, an ordered or a tuple of this type, with a copy of items as its fields.
func (s *structure) valueWithFields(items []Value) Value {
	block := make([]Value, 1+len(items))
	block[0] = s.shape.Head()
	copy(block[1:], items)
	switch s.form {
	case KindDict:
		return BindMethods(Dict(block...))
	case KindOrdered:
		return Ordered(block...)
	default:
		return Tuple(block[1:]...)
	}
}

// orDefault returns given, or the field's default if that is Unset. A field without a default whose own
// fields have some gets an empty collection, for those defaults to fill.
func (f *field) orDefault(given Value) Value {
	switch {
	case !given.Is(KindUnset):
		return given
	case f.optional() || !f.typ.fills || f.typ.shape == nil:
		return f.fallback
	case f.typ.form == KindTuple:
		return Tuple()
	case f.typ.form == KindOrdered:
		return Ordered(BlockOf(EmptyDict)...)
	}
	return EmptyDict
}

// FitCapture checks `=> $name:type`. An invalid value fits.
func FitCapture(t Thread, v, typ Value, name string) *Halt {
	fits, h := MatchesShared(t, v, typ)
	if fits || h != nil || v.Is(KindInvalid) {
		return h
	}
	return Fail(CodeArgumentType, "$%s is locked to %s, and cannot take %s", name, typ, misfit{v, typ.typ()})
}

// Relock checks a capture of v into a variable that held old, and returns the variable's lock, which is the
// type that it must keep. While the lock is Unset, the first valid value that the variable held sets it to
// that value's kind.
func Relock(t Thread, lock, old, v Value, name string) (Value, *Halt) {
	if lock.Is(KindUnset) {
		switch kind := old.Kind(); {
		case kind == KindInvalid, kind == KindUnset:
			return lock, nil
		case IsIteratorDict(old):
			lock = namedTypes[KindIterator].value()
		default:
			lock = namedTypes[kind].value()
		}
	}
	if v.In(lock.typ().sureKinds) {
		return lock, nil
	}
	return lock, FitCapture(t, v, lock, name)
}
