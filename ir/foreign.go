package ir

import "github.com/rillc/rillc/parser"

// Foreign is a type of the Go program that a script is generated into. The pass `borrow` has the script read the
// values of such a type where they lie.
type Foreign struct {
	// Name is the Go type in full, and Type is what is known of the value that a script sees.
	Name string
	Type *Type
	// Item is the elements of a slice, and Fields has the fields of a struct by their keys. A part is left out if it
	// can be read only by converting the whole.
	Item   *Foreign
	Fields map[string]*Foreign
	// Description is what package codegen knows of the type.
	Description any
}

// HasParts tells whether anything can be read from a value of the type without converting it.
func (f *Foreign) HasParts() bool { return f != nil && (f.Item != nil || len(f.Fields) > 0) }

// Same tells whether two descriptions are of one Go type. The other may be nil.
func (f *Foreign) Same(other *Foreign) bool { return other != nil && f.Name == other.Name }

// Unconverted is the type of a variable that holds a value as Go gave it.
func Unconverted(f *Foreign) *Type {
	return &Type{Go: f.Name, Foreign: f, key: f.Name, outline: f.Name}
}

// GoMethod is the Go side of an Export.
type GoMethod struct {
	// Given is what Go's types prove of each argument. Lent has the type of each that may be borrowed, and else nil.
	// It is empty if none may be.
	Given []*Type
	Lent  []*Foreign
	// TakesTyped is set if Go takes the result as a slice or a struct, and so has no need of it boxed.
	TakesTyped bool
	// Description is what package codegen knows of the method.
	Description any
}

// NamedType is a type that a script is given in a variable.
type NamedType struct {
	Name string
	Type parser.TypeExpr
}
