package ir

import (
	"slices"
	"strings"
)

// Storage is a Go type that holds a collection in place of an rt.Value. The pass `layout` makes one for each set
// of variables that a collection flows through, so two may well stand for the same Go type.
type Storage struct {
	Form StorageForm
	// Parts has the type of a slice's items, of a table's values, or of each field of a struct.
	Parts []*Type
	// Names has the keys of a record or an open dict, in order.
	Names []string
	// Keys is the kind of a table's keys, which is String or Number.
	Keys Kinds
	// Template has the text around the numbers, if a table's keys are all written as "{$x},{$y}" is.
	Template []string
	// OwnsParts is set if a part may be an owned collection, or hold one in its fields.
	OwnsParts bool
}

// StorageForm tells which of Go's types a Storage is.
type StorageForm uint8

// The forms of storage.
const (
	// SliceForm is a list as a []T.
	SliceForm StorageForm = iota + 1
	// TableForm is a dict as a *typed.Table[V].
	TableForm
	// RecordForm is a record, and TupleForm a tuple, as a struct.
	RecordForm
	TupleForm
	// OpenForm is a dict that has some keys for sure and may have others, as parsed data of a declared type does. It is a
	// struct of those fields, which also keeps the dict itself.
	OpenForm
)

// Stored is the type of what is held in a storage. To the passes after `layout`, that is no value of rill.
func Stored(s *Storage) *Type {
	name := s.String()
	return &Type{Go: name, Storage: s, key: name, outline: name}
}

// BufferOf is the type of an array that a short slice in a storage can lie in.
func BufferOf(s *Storage) *Type {
	name := "[16]" + s.String()[len("[]"):]
	return &Type{Go: name, Item: s.Parts[0], key: name, outline: name}
}

// PoolOf is the type of a typed.Pool for the slices of a storage.
func PoolOf(s *Storage) *Type {
	name := "Pool[" + s.String()[len("[]"):] + "]"
	return &Type{Go: name, Entry: s.Parts[0], key: name, outline: name}
}

// IsStruct tells whether the storage is a struct.
func (s *Storage) IsStruct() bool { return s.Form >= RecordForm }

// MayBeOwned tells whether a value in the storage has to be shared before it gets a second reference.
func (s *Storage) MayBeOwned() bool { return !s.IsStruct() || s.OwnsParts }

// String is much as Go writes the type. It is the same for two storages exactly if their Go types are.
func (s *Storage) String() string {
	parts := make([]string, len(s.Parts))
	for i, part := range s.Parts {
		parts[i] = [...]string{Boxed: "Value", Float: "float64", Int: "int64", Flag: "bool", Native: part.Go}[part.Layout()]
		if s.Names != nil {
			parts[i] = TextOf(s.Names[i]).plainName() + " " + parts[i]
		}
	}
	switch s.Form {
	case SliceForm:
		return "[]" + parts[0]
	case TableForm:
		return "Table[" + parts[0] + "]"
	case OpenForm:
		parts = append(parts, "Value")
	}
	return "struct{" + strings.Join(parts, "; ") + "}"
}

// plainName quotes a key only if it has more than letters, digits and underscores.
func (l Literal) plainName() string {
	if l.Text == "" || strings.Trim(l.Text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") != "" {
		return l.String()
	}
	return l.Text
}

// Cause says why the compiler could not choose a faster form, for `rillc build --explain-layout`.
type Cause struct {
	// Site is the statement that is to blame, and Reason completes a sentence that starts with "because".
	Site   *Site
	Reason string
}

// Remark is one finding of `rillc build --explain-layout`.
type Remark struct {
	// Site is where the collection is made or updated, and Subject says what becomes of it.
	Site    *Site
	Subject string
	// Cause is nil for a collection that is not boxed.
	Cause *Cause
}

// canHold tells whether every value of a type keeps all that it has when it is held as t.
func (t *Type) canHold(value *Type) bool {
	s := t.Storage
	switch {
	case value.Never():
		return true
	case s == nil:
		return t.Layout() == Boxed || t.Layout() == value.Layout() || t.Layout() == Float && value.Layout() == Int
	case s.Form == SliceForm:
		return value.Kinds == List && s.Parts[0].canHold(value.Positions())
	case s.Form == TableForm:
		return value.Kinds == Dict && s.Parts[0].canHold(value.Values())
	case s.Form != OpenForm:
		return slices.EqualFunc(s.Parts, value.Slots(), (*Type).canHold)
	}
	for i, name := range s.Names {
		if value.Kinds != Dict || !value.Has(name) || !s.Parts[i].canHold(value.ValueAt(name)) {
			return false
		}
	}
	return true
}
