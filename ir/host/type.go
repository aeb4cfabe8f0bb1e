package host

import (
	"go/types"
	"slices"

	"github.com/rillc/rillc/ir"
)

// Form is a row of the table of Go types.
type Form uint8

// The forms.
const (
	Float Form = iota
	Integer
	Bool
	String
	Time
	Duration
	Vector
	List
	Array
	Map
	Struct
	Pointer
	Any
	// Value is rill.Value.
	Value
	Seq
	// FallibleSeq is iter.Seq2[T, error].
	FallibleSeq
	Channel
	// Stream is rill.Stream.
	Stream
	Callback
	// Text is a type with MarshalText and no better form.
	Text
	// JSON is json.RawMessage.
	JSON
	// Handle is every type that has no other form.
	Handle
)

// Type is how a Go type crosses, one way. A recursive one refers to itself.
type Type struct {
	Form Form
	Go   types.Type
	// Hidden is set if generated code cannot write the type's name. On the way to Go, only a field's type can be.
	Hidden bool
	// Recursive is set if a value may hold others of its type.
	Recursive bool
	// Private is set for a Struct that has fields which its dict lacks.
	Private bool
	// Remembered is set for a Struct, a Pointer to one or a Text whose rill value must lead back to the Go value.
	Remembered bool
	// Quoted is set for a number or a bool that is also taken as a string.
	Quoted bool
	// Parses is set for a Text that has UnmarshalText.
	Parses bool
	// Listed is the form that a Text of numbers is also taken in, or nil.
	Listed *Type
	// Elem is what a collection, pointer or stream holds.
	Elem *Type
	// Fields are a Struct's, in the order of their keys.
	Fields []Field
	// Signature is a Callback's.
	Signature *Signature
	// ToGo is set for a Named type, which crosses both ways, and describes the way to Go.
	ToGo *Type
}

// Field is a key of the dict that a struct stands for.
type Field struct {
	Key string
	// Path is the selectors that lead to it, through embedded structs.
	Path []Step
	Type *Type
	// Optional is set by omitempty and omitzero.
	Optional bool
}

// Step is one selector of a Field's path.
type Step struct {
	Name string
	// Pointee is the struct that an embedded pointer points at, or nil.
	Pointee types.Type
}

// Required tells whether a dict must have the key to become the struct.
func (f Field) Required() bool {
	return !f.Optional && !f.behindPointer() && !slices.Contains([]Form{Pointer, List, Map, Vector, Any, Value, Callback, JSON}, f.Type.Form) &&
		(f.Type.Form != Handle && f.Type.Form != Text || !f.Type.Nilable())
}

// Nilable tells whether Go has a nil of the type.
func (t *Type) Nilable() bool { return types.AssignableTo(types.Typ[types.UntypedNil], t.Go) }

// OmitsNil tells whether the key is left out where its value would be nil.
func (f Field) OmitsNil() bool { return f.Optional && f.Type.Gives()&ir.Invalid != 0 }

// MayBeLeftOut tells whether some values of the struct give a dict without the key.
func (f Field) MayBeLeftOut() bool { return f.OmitsNil() || f.behindPointer() }

func (f Field) behindPointer() bool {
	return slices.ContainsFunc(f.Path, func(s Step) bool { return s.Pointee != nil })
}

var formKinds = [...]ir.Kinds{
	Float: ir.Number, Integer: ir.Number, Bool: ir.Bool, String: ir.String,
	Time: ir.Datetime, Duration: ir.Duration, Vector: ir.Vector,
	List: ir.List, Array: ir.List, Map: ir.Dict, Struct: ir.Dict, Any: ir.Anything, Value: ir.Anything,
	Seq: ir.Stream, FallibleSeq: ir.Stream, Channel: ir.Stream, Stream: ir.Stream, Callback: ir.Closure,
	Text: ir.String, JSON: ir.Number | ir.Bool | ir.String | ir.List | ir.Dict | ir.Invalid | wideInteger, Handle: ir.Handle,
}

// wideInteger is what an integer of 64 bits is, which a float64 may round.
const wideInteger = ir.Number | ir.Digits

func (t *Type) kinds() ir.Kinds {
	if t.Form == Integer && t.Wide() {
		return wideInteger
	}
	return formKinds[t.Form]
}

// Wide tells whether an Integer may have 64 bits.
func (t *Type) Wide() bool {
	return slices.Contains([]types.BasicKind{types.Int, types.Int64, types.Uint, types.Uint64, types.Uintptr}, t.Go.Underlying().(*types.Basic).Kind())
}

// Gives is the kinds of value that t becomes.
func (t *Type) Gives() ir.Kinds {
	switch {
	case t.Form == Pointer:
		return t.Elem.Gives() | ir.Invalid
	case t.Form == Handle && t.Nilable():
		return ir.Handle | ir.Invalid
	}
	return t.kinds()
}

// Takes is the kinds of argument that can become a t.
func (t *Type) Takes() ir.Kinds {
	switch t.Form {
	case Pointer:
		return t.Elem.Takes()
	case Any, JSON:
		return ir.Valid
	case Callback:
		return ir.Closure | ir.Handle
	case Text:
		if t.Listed != nil {
			return ir.String | ir.List
		}
		return ir.String
	case Handle:
		if types.IsInterface(t.Go) {
			return ir.Handle | ir.Dict
		}
		return ir.Handle
	case Seq, FallibleSeq, Channel:
		return ir.Stream | ir.Iterator | ir.List
	default:
		return t.kinds()
	}
}

// Holds tells whether t, or any type inside it, has one of the forms.
func (t *Type) Holds(forms ...Form) (holds bool) {
	t.walk(map[*Type]bool{}, func(part *Type) { holds = holds || slices.Contains(forms, part.Form) })
	return holds
}

// walk visits t, which may be nil, and the types inside it. It does not go into a Callback.
func (t *Type) walk(seen map[*Type]bool, visit func(*Type)) {
	if t == nil || seen[t] {
		return
	}
	seen[t] = true
	visit(t)
	t.Elem.walk(seen, visit)
	for _, field := range t.Fields {
		field.Type.walk(seen, visit)
	}
}
