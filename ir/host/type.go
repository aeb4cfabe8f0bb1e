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
)

// Type is a Go type that has a counterpart in rill. A recursive one refers to itself.
type Type struct {
	Form Form
	Go   types.Type
	// Hidden is set if generated code cannot write the type's name. Only results can be.
	Hidden bool
	// Elem is what a collection, pointer or stream holds.
	Elem *Type
	// Fields are a Struct's, in the order of their keys.
	Fields []Field
	// Signature is a Callback's.
	Signature *Signature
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
	return !f.Optional && !f.behindPointer() && !slices.Contains([]Form{Pointer, List, Map, Vector, Any, Value, Callback}, f.Type.Form)
}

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
}

// Gives is the kinds of value that t becomes.
func (t *Type) Gives() ir.Kinds {
	if t.Form == Pointer {
		return t.Elem.Gives() | ir.Invalid
	}
	return formKinds[t.Form]
}

// Takes is the kinds of argument that can become a t.
func (t *Type) Takes() ir.Kinds {
	switch t.Form {
	case Pointer:
		return t.Elem.Takes()
	case Any:
		return ir.Valid
	case Seq, FallibleSeq, Channel:
		return ir.Stream | ir.Iterator | ir.List
	default:
		return formKinds[t.Form]
	}
}

// Holds tells whether t, or any type inside it, has one of the forms.
func (t *Type) Holds(forms ...Form) bool {
	seen := map[*Type]bool{}
	var holds func(*Type) bool
	holds = func(t *Type) bool {
		if t == nil || seen[t] {
			return false
		}
		seen[t] = true
		return slices.Contains(forms, t.Form) || holds(t.Elem) ||
			slices.ContainsFunc(t.Fields, func(f Field) bool { return holds(f.Type) })
	}
	return holds(t)
}
