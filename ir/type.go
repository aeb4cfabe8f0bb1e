package ir

import (
	"slices"
	"strconv"
	"strings"
)

// Type is what is known of a value, and so how Go holds it: as a float64 or bool if that is all
// it can be, as a struct if Unboxed, and otherwise as an rt.Value.
type Type struct {
	Kinds Kinds
	// Item is the elements, if it is a list, iterator or stream; nil if unknown.
	Item *Type
	// Fields is the exact keys in order, if it is a dict; nil if unknown.
	Fields []Field
	// Func is the code, if it is a closure; nil if unknown.
	Func *Function
	// Unboxed marks a dict held as a struct of its Fields, or a range held as an rt.Span.
	Unboxed bool
	// Go names the type in package rt, or "*name", or a basic type, of what is not a rill value.
	Go string

	key   string
	depth int
}

// Field is a key of a dict and the type of its value, which is never Unboxed.
type Field struct {
	Name string
	Type *Type
}

// Structure beyond these bounds is forgotten, so that types stop growing.
const (
	maxTypeDepth     = 3
	maxTypeKey       = 2000
	maxUnboxedFields = 10
)

const sources = List | Iterator | Stream

var (
	neverType  = ofKinds(0)
	anyType    = ofKinds(Anything)
	maybeType  = ofKinds(Anything | Unset)
	numberType = ofKinds(Number)
	boolType   = ofKinds(Bool)
	stringType = ofKinds(String)
	spanType   = newType(Type{Kinds: Iterator, Item: numberType, Unboxed: true})

	voidType   = opaque("void")
	haltType   = opaque("*Halt")
	intType    = opaque("int")
	threadType = opaque("Thread")
	otherType  = opaque("any")
)

func ofKinds(kinds Kinds) *Type { return newType(Type{Kinds: kinds}) }
func opaque(name string) *Type  { return &Type{Go: name, key: name} }

func holding(kinds Kinds, item *Type) *Type { return newType(Type{Kinds: kinds, Item: item.boxed()}) }

// newType drops the structure that t's kinds cannot have, or that is too large.
func newType(t Type) *Type {
	if t.Kinds&sources == 0 || t.Item != nil && t.Item.Kinds == Anything && t.Item.depth == 0 {
		t.Item = nil
	}
	if t.Kinds&Dict == 0 {
		t.Fields = nil
	}
	if t.Kinds&Closure == 0 {
		t.Func = nil
	}
	t.Unboxed = t.Unboxed && (t.Kinds == Iterator || t.Kinds == Dict && t.Fields != nil)
	t.describe()
	switch {
	case t.depth > maxTypeDepth:
		return t.within(maxTypeDepth)
	case len(t.key) > maxTypeKey:
		return t.within(t.depth - 1)
	}
	return &t
}

func (t *Type) describe() {
	key := strconv.AppendUint(nil, uint64(t.Kinds), 32)
	t.depth = 0
	if t.Unboxed {
		key = append(key, '!')
	}
	if t.Func != nil {
		key, t.depth = strconv.AppendInt(append(key, '@'), int64(t.Func.id), 32), 1
	}
	if t.Item != nil {
		key, t.depth = append(append(append(key, '['), t.Item.key...), ']'), max(t.depth, t.Item.depth+1)
	}
	if t.Fields != nil {
		key, t.depth = append(key, '{'), max(t.depth, 1)
		for _, f := range t.Fields {
			key, t.depth = append(strconv.AppendQuote(key, f.Name), f.Type.key...), max(t.depth, f.Type.depth+1)
		}
		key = append(key, '}')
	}
	t.key = string(key)
}

func (t *Type) within(depth int) *Type {
	if t.depth <= depth {
		return t
	}
	if depth == 0 {
		return ofKinds(t.Kinds)
	}
	cut := *t
	if t.Item != nil {
		cut.Item = t.Item.within(depth - 1)
	}
	cut.Fields = slices.Clone(t.Fields)
	for i, f := range t.Fields {
		cut.Fields[i].Type = f.Type.within(depth - 1)
	}
	return newType(cut)
}

// Never tells whether the expression does not end normally.
func (t *Type) Never() bool { return t.Kinds == 0 && t.Go == "" }

// Void tells whether the expression is run only for its effect.
func (t *Type) Void() bool { return t == voidType }

func (t *Type) same(u *Type) bool { return t.key == u.key }

func (t *Type) boxed() *Type {
	if !t.Unboxed {
		return t
	}
	b := *t
	b.Unboxed = false
	return newType(b)
}

// unpacked is t as a struct, if that is possible and worthwhile.
func (t *Type) unpacked() *Type {
	if t.Kinds != Dict || len(t.Fields) == 0 || len(t.Fields) > maxUnboxedFields {
		return t
	}
	u := *t
	u.Unboxed = true
	return newType(u)
}

// only is t without the kinds that are not given.
func (t *Type) only(kinds Kinds) *Type {
	if t.Kinds.Within(kinds) {
		return t
	}
	u := *t
	u.Kinds &= kinds
	return newType(u)
}

// erased keeps only whether the value can be absent.
func (t *Type) erased() *Type {
	switch {
	case t.Kinds == 0:
		return t
	case t.Kinds&Unset != 0:
		return maybeType
	}
	return anyType
}

func (t *Type) field(name string) int {
	i, found := slices.BinarySearchFunc(t.Fields, name, func(f Field, name string) int {
		return strings.Compare(f.Name, name)
	})
	if !found {
		return -1
	}
	return i
}

func (t *Type) isRecord() bool { return t.Kinds == Dict && t.Fields != nil }

// anyField is the type of whichever field of a record.
func (t *Type) anyField() *Type {
	result := neverType
	for _, f := range t.Fields {
		result = join(result, f.Type)
	}
	return result
}

// items is the type of what a collection operator finds in t.
func (t *Type) items() *Type {
	result := neverType
	if t.Kinds&sources != 0 {
		if t.Item == nil {
			return anyType
		}
		result = t.Item
	}
	if t.Kinds&String != 0 {
		result = join(result, stringType)
	}
	if t.Kinds&(Dict|Ordered|Tuple) != 0 {
		return anyType
	}
	return result
}
