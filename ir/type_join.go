package ir

import "slices"

// join is the narrowest type that holds both.
func join(a, b *Type) *Type {
	switch {
	case a.same(b) || b.Never():
		return a
	case a.Never():
		return b
	case a.Go != "" || b.Go != "":
		return voidType
	}
	return newType(Type{
		Kinds:   a.Kinds | b.Kinds,
		Unboxed: a.Unboxed && b.Unboxed && a.Kinds == b.Kinds,
		Item: joinPart(a, b, sources, a.Item, b.Item, func() *Type {
			if a.Item == nil || b.Item == nil {
				return nil
			}
			return join(a.Item, b.Item)
		}),
		Fields: joinPart(a, b, Dict, a.Fields, b.Fields, func() []Field { return joinFields(a.Fields, b.Fields) }),
		Func: joinPart(a, b, Closure, a.Func, b.Func, func() *Function {
			if a.Func != b.Func {
				return nil
			}
			return a.Func
		}),
	})
}

// joinPart joins the structure that goes with some kinds, which only one side may have.
func joinPart[T any](a, b *Type, kinds Kinds, ofA, ofB T, both func() T) T {
	switch {
	case a.Kinds&kinds == 0:
		return ofB
	case b.Kinds&kinds == 0:
		return ofA
	}
	return both()
}

func joinFields(a, b []Field) []Field {
	if a == nil || b == nil || !sameKeys(a, b) {
		return nil
	}
	fields := make([]Field, len(a))
	for i := range a {
		fields[i] = Field{a[i].Name, join(a[i].Type, b[i].Type)}
	}
	return fields
}

func sameKeys(a, b []Field) bool {
	return slices.EqualFunc(a, b, func(x, y Field) bool { return x.Name == y.Name })
}

// meet adds what a passed check has shown to what was known.
func meet(known, shown *Type) *Type {
	t := *known.only(shown.Kinds)
	if t.Item == nil {
		t.Item = shown.Item
	}
	if t.Fields == nil {
		t.Fields = shown.Fields
	}
	return newType(t)
}

// proves tells whether every value of type t fits a declared type.
func (t *Type) proves(declared *Type) bool {
	if !t.Kinds.Within(declared.Kinds) {
		return false
	}
	if declared.Item != nil && t.Kinds&sources != 0 && (t.Item == nil || !t.Item.proves(declared.Item)) {
		return false
	}
	return declared.Fields == nil || t.Kinds&Dict == 0 || t.Fields != nil &&
		slices.EqualFunc(t.Fields, declared.Fields, func(x, y Field) bool { return x.Name == y.Name && x.Type.proves(y.Type) })
}
