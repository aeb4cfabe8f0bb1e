package ir

// Schema is what a script or a Go type says of a value, for package typecheck. Unlike a Type it
// serves only warnings, so it has no bound on its depth, and may refer to itself. A nil one says
// nothing, and one without kinds is that of no valid value. It is never changed once it is made.
type Schema struct {
	Kinds Kinds
	// Stated is set if it comes from a written type or a Go type, and not only from literals.
	Stated bool
	// Ambiguous is set on a union with two members of one kind, of which a value need fit only one.
	Ambiguous bool
	// Defaulted is set on a written type whose every part has a default, so that a dict may leave it out.
	Defaulted bool
	// NullInJSON is set on optional(T) or result(T) if JSON has no T, so that only null fits it.
	NullInJSON bool

	// Item is any item of a list, a tuple, an iterator or a stream.
	Item *Schema
	// Elements is each element of a tuple or of a list literal, if they are known.
	Elements []*Schema

	// Fields, Keys and Entry describe a dict or an ordered. Entry is the value of any other key, with AnyKeys.
	Fields []SchemaField
	Keys   KeySet
	Entry  *Schema
	// Struct names the Go struct that the dict stands for, or is "".
	Struct string

	// Params and Result are a closure's signature. Result is also a stream's resolution.
	Params []SchemaField
	Result *Schema
	// Code is what package typecheck knows of the closure itself, or nil.
	Code any

	// Denotes is what a type value stands for.
	Denotes *Schema
}

// KeySet is which keys a dict has beside its fields.
type KeySet uint8

// The key sets, from the narrowest.
const (
	// ExactKeys: none, as in a literal or a Go struct.
	ExactKeys KeySet = iota
	// DeclaredKeys: perhaps some, but a written type lists those that the script counts on.
	DeclaredKeys
	// AnyKeys: any.
	AnyKeys
)

// SchemaField is a key of a dict, or a parameter.
type SchemaField struct {
	Name     string
	Schema   *Schema
	Optional bool
	// Written is where a dict literal has the key, or nil.
	Written *Site
	// Incidental is set on a key that the script did not ask for, such as one that a Go struct gave.
	Incidental bool
}

// Field finds one of Fields.
func (s *Schema) Field(name string) (SchemaField, bool) {
	for _, f := range s.Fields {
		if f.Name == name {
			return f, true
		}
	}
	return SchemaField{}, false
}

// FieldNames lists the names of Fields.
func (s *Schema) FieldNames() []string {
	names := make([]string, len(s.Fields))
	for i, f := range s.Fields {
		names[i] = f.Name
	}
	return names
}
