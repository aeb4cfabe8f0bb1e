package ir

import (
	"slices"
	"strings"
)

// Type is what is known of a value. How Go holds the value follows from it; see Layout.
//
// Each field beside Kinds speaks of some of the kinds, and holds if the value is of one of those.
// Types are made by NewType and never changed.
type Type struct {
	Kinds   Kinds
	Numbers Numbers

	// Item is the items of a list, an iterator or a stream.
	Item *Type
	// Elements is the elements of a tuple.
	Elements []*Type
	// Range is the start, end and step of an iterator that is a range.
	Range []*Type
	// Fields is some string keys of a dict, in order. Closed tells that it has no others, and that
	// the runtime holds it as a shape and slots.
	Fields []Field
	Closed bool
	// Keys and Entry are the keys and values of an ordered, or of a dict that is not Closed.
	Keys  Kinds
	Entry *Type
	// Func is the code of a closure. If that is not known, Funcs may have the few that it can be, by their IDs.
	Func  *Function
	Funcs []*Function

	// Inside bounds everything in the value, at any depth. It is all that is known where Item,
	// Elements or Entry is nil, as in parsed JSON or deep in a tree.
	Inside Bound

	// Go names the type of what is no value of rill: a basic type, or "Name" or "*Name" in package rt.
	Go string
	// Storage is set for a collection that is held as a type of Go, which Go then names.
	Storage *Storage
	// Foreign is set for a value of a Go program that has not been converted.
	Foreign *Foreign
	// Frame is what a pointer to a frame points at.
	Frame *Frame

	key, outline string
	depth        int
}

// Field is a key of a dict, and the type of its value.
type Field struct {
	Name string
	Type *Type
	// Optional is set if the dict may lack it.
	Optional bool
}

// Bound is what is known of values, without their structure.
type Bound struct {
	Kinds   Kinds
	Numbers Numbers
}

// The types that are needed everywhere.
var (
	// NeverType is the type of a node that does not end normally.
	NeverType = OfKinds(0)
	AnyType   = OfKinds(Anything)
	// MaybeType is that of a value which may be absent.
	MaybeType  = OfKinds(Anything | Unset)
	NumberType = OfKinds(Number)
	FloatType  = Numeric(Floats)
	CountType  = Numeric(Counts)
	BoolType   = OfKinds(Bool)
	StringType = OfKinds(String)

	// VoidType is that of a node which is run only for its effect.
	VoidType   = GoType("void")
	HaltType   = GoType("*Halt")
	GoIntType  = GoType("int")
	RuneType   = GoType("rune")
	ThreadType = GoType("Thread")
	// OtherType is that of a Go value which is only handed to the runtime.
	OtherType = GoType("any")
)

// OfKinds is the type of which only the kinds are known.
func OfKinds(kinds Kinds) *Type { return NewType(Type{Kinds: kinds}) }

// Numeric is the type of some numbers.
func Numeric(numbers Numbers) *Type { return NewType(Type{Kinds: Number, Numbers: numbers}) }

// Holding is the type of lists, iterators or streams of an item.
func Holding(kinds Kinds, item *Type) *Type { return NewType(Type{Kinds: kinds, Item: item}) }

// RecordOf is the type of dicts that have exactly these fields, in any order.
func RecordOf(fields ...Field) *Type {
	slices.SortFunc(fields, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	return NewType(Type{Kinds: Dict, Fields: fields, Closed: true})
}

// GoType is the type of what is no value of rill.
func GoType(name string) *Type { return &Type{Go: name, key: name, outline: name} }

// Never tells whether a node of the type does not end normally.
func (t *Type) Never() bool { return t.Kinds == 0 && t.Go == "" }

// Void tells whether a node of the type is run only for its effect.
func (t *Type) Void() bool { return t == VoidType }

// Same tells whether two types say the same.
func (t *Type) Same(u *Type) bool { return t.key == u.key }

// Alike is Same, apart from the sizes of numbers.
func (t *Type) Alike(u *Type) bool { return t.outline == u.outline }

// Uniform tells whether values of the type are valid, and all of one kind.
func (t *Type) Uniform() bool { return t.Kinds.Single() && t.Kinds.Within(Valid) }

// Field gives the position of a key among Fields, or -1.
func (t *Type) Field(name string) int {
	i, found := slices.BinarySearchFunc(t.Fields, name, func(f Field, name string) int { return strings.Compare(f.Name, name) })
	if !found {
		return -1
	}
	return i
}

// Has tells whether a dict of the type is sure to have a key.
func (t *Type) Has(name string) bool {
	i := t.Field(name)
	return i >= 0 && !t.Fields[i].Optional
}

// IsRecord tells whether the value is a dict whose keys are all known.
func (t *Type) IsRecord() bool {
	return t.Kinds == Dict && t.Closed && !slices.ContainsFunc(t.Fields, func(f Field) bool { return f.Optional })
}

// IsRange tells whether the value is a range.
func (t *Type) IsRange() bool { return t.Kinds == Iterator && t.Range != nil }

// Slots gives the types of the parts of a record, a tuple or a range, and nil for any other value.
func (t *Type) Slots() []*Type {
	switch {
	case t.Kinds == Tuple:
		return t.Elements
	case t.Kinds == Iterator:
		return t.Range
	case !t.IsRecord():
		return nil
	}
	slots := make([]*Type, len(t.Fields))
	for i, f := range t.Fields {
		slots[i] = f.Type
	}
	return slots
}

// Part is the type of anything in the value.
func (t *Type) Part() *Type {
	return NewType(Type{Kinds: t.Inside.Kinds, Numbers: t.Inside.Numbers, Inside: t.Inside})
}

func (t *Type) orPart(known *Type) *Type {
	if known == nil {
		return t.Part()
	}
	return known
}

// hasEntry tells whether Keys and Entry apply.
func (t *Type) hasEntry() bool { return t.Kinds&Ordered != 0 || t.Kinds&Dict != 0 && !t.Closed }

// Values is the type of any value of a dict or an ordered.
func (t *Type) Values() *Type {
	result := NeverType
	if t.hasEntry() {
		result = t.orPart(t.Entry)
	}
	for _, f := range t.Fields {
		result = Join(result, f.Type)
	}
	return result
}

// ValueAt is the type of what a dict or an ordered has under a key, if it has anything.
func (t *Type) ValueAt(name string) *Type {
	result, i := NeverType, t.Field(name)
	if i >= 0 {
		result = t.Fields[i].Type
	}
	if t.Kinds&Ordered != 0 || i < 0 && t.hasEntry() {
		result = Join(result, t.orPart(t.Entry))
	}
	return result
}

// KeyKinds is the kinds of the keys of a dict or an ordered.
func (t *Type) KeyKinds() Kinds {
	if len(t.Fields) > 0 {
		return t.Keys | String
	}
	return t.Keys
}

// Positions is the type of what an index finds in a list or a tuple.
func (t *Type) Positions() *Type {
	result := NeverType
	if t.Kinds&List != 0 {
		result = t.orPart(t.Item)
	}
	if t.Kinds&Tuple != 0 && t.Elements == nil {
		result = Join(result, t.Part())
	}
	for _, element := range t.Elements {
		result = Join(result, element)
	}
	return result
}

// RevealsParts tells whether t knows what is in a list or a dict, and an earlier type of the same value did not. That is
// so after parsed data has been checked against a declared type.
func (t *Type) RevealsParts(earlier *Type) bool {
	hasParts := func(t *Type) bool { return t.Item != nil || t.Entry != nil || t.Fields != nil }
	return t.Kinds.Within(List|Dict) && hasParts(t) && !hasParts(earlier)
}

// MayIterate tells whether the value may be a dict that stands for an iterator, by having a closure `next`.
func (t *Type) MayIterate() bool { return t.Kinds&Dict != 0 && t.ValueAt("next").Kinds&Closure != 0 }

// Items is the type of what a collection operator finds in the value.
func (t *Type) Items() *Type {
	if t.MayIterate() {
		return AnyType
	}
	result := NeverType
	if t.Kinds&Sources != 0 {
		result = t.orPart(t.Item)
	}
	if t.Kinds&String != 0 {
		result = Join(result, StringType)
	}
	if t.Kinds&Keyed != 0 && !t.Values().Never() {
		result = Join(result, RecordOf(Field{Name: "key", Type: OfKinds(t.KeyKinds())}, Field{Name: "value", Type: t.Values()}))
	}
	return result
}
