package host

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// deepestSpelled bounds how far a type is followed. One whose parts have types in common could else take for ever.
const deepestSpelled = 8

// Known is what the Go type proves of the value that a script is given for it.
func (t *Type) Known() *ir.Type { return t.known(false, nil) }

// known is told whether a dict has a pointer as its origin. Above has the types that t is a part of.
func (t *Type) known(hasOrigin bool, above []*Type) *ir.Type {
	if slices.Contains(above, t) || len(above) == deepestSpelled {
		return ir.SignatureType(t.Gives())
	}
	above = append(above, t)
	switch t.Form {
	case Integer:
		if !t.Wide() {
			return ir.Numeric(ir.Wholes(32))
		}
	case Pointer:
		return ir.Join(t.Elem.known(t.Remembered, above), ir.OfKinds(ir.Invalid))
	case List, Array:
		return ir.Holding(ir.List, t.Elem.known(false, above))
	case Map:
		return ir.NewType(ir.Type{Kinds: ir.Dict, Keys: ir.String, Entry: t.Elem.known(false, above)})
	case Struct:
		var fields []ir.Field
		for _, f := range t.Fields {
			fields = append(fields, ir.Field{Name: f.Key, Type: f.Type.known(false, above), Optional: f.MayBeLeftOut()})
		}
		// The optimiser may take a record apart and build it again, which would lose its origin.
		if hasOrigin || t.Remembered || slices.ContainsFunc(t.Fields, Field.MayBeLeftOut) {
			return ir.NewType(ir.Type{Kinds: ir.Dict, Fields: fields, Keys: ir.String, Entry: ir.NeverType})
		}
		return ir.RecordOf(fields...)
	}
	return ir.SignatureType(t.Gives())
}

// Lent describes an argument that a script may borrow, and is nil for any other. Once such a one has been checked,
// its parts can be converted at any time, with no failure and always to the same values.
func (t *Type) Lent() *ir.Foreign {
	isPlain := true
	t.walk(map[*Type]bool{}, func(part *Type) {
		isPlain = isPlain && !part.Hidden && !part.Recursive &&
			slices.Contains([]Form{Float, Integer, Bool, String, Time, Duration, Vector, List, Array, Map, Struct, Pointer}, part.Form)
	})
	if !isPlain || t.Form != Struct && t.Form != List {
		return nil
	}
	return t.foreign(0)
}

// foreign leaves out the parts that may be nil, since a nil is marked with the key or the position that it came from.
func (t *Type) foreign(depth int) *ir.Foreign {
	lent := &ir.Foreign{Name: fullName(t.Go), Type: t.Known(), Fields: map[string]*ir.Foreign{}, Description: t}
	if depth == deepestSpelled {
		return lent
	}
	if t.Form == List && t.Elem.Form != Pointer {
		lent.Item = t.Elem.foreign(depth + 1)
	}
	for _, f := range t.Fields {
		if !f.MayBeLeftOut() && f.Type.Form != Pointer {
			lent.Fields[f.Key] = f.Type.foreign(depth + 1)
		}
	}
	return lent
}

// lentResult describes a host's result that a script may borrow. That has to be a struct which refers to no memory of
// the host's, since the host is free to change that after the call.
func (s *Signature) lentResult() *ir.Foreign {
	if s.Result == nil || s.Found || s.Result.exactFields() == nil || s.Result.Holds(Vector, List, Map, Pointer) {
		return nil
	}
	return s.Result.Lent()
}
