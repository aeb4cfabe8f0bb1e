package host

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"reflect"
	"slices"

	"github.com/rillc/rillc/runtime/rt/goname"
)

// candidate is a field that claims a key, with the embedded fields that lead to it.
type candidate struct {
	key  goname.Key
	path []*types.Var
}

func (c candidate) field() *types.Var { return c.path[len(c.path)-1] }

// compare puts the claims on one key in the order of encoding/json: shallowest, then tagged.
func (c candidate) compare(other candidate) int {
	untagged := func(c candidate) int {
		if c.key.Tagged {
			return 0
		}
		return 1
	}
	return cmp.Or(cmp.Compare(c.key.Name, other.key.Name), len(c.path)-len(other.path), untagged(c)-untagged(other))
}

func (d *describer) structure(t *Type, s *types.Struct, way direction) error {
	// A type defined from time.Time has its fields, and converts to it.
	if s.NumFields() > 0 && s.Field(0).Name() == "wall" && s.Field(0).Pkg().Path() == "time" {
		t.Form = Time
		return nil
	}
	claims := candidates(s, nil, &t.Private)
	if len(claims) == 0 && t.Private {
		textual(t)
		return nil
	}
	t.Form = Struct
	slices.SortStableFunc(claims, candidate.compare)
	for i, claim := range claims {
		if i > 0 && claims[i-1].key.Name == claim.key.Name {
			t.Private = true
			continue
		}
		if i+1 < len(claims) && claim.compare(claims[i+1]) == 0 {
			return d.refuse(t.Go, fmt.Sprintf("has two fields with the key %q: %s and %s",
				claim.key.Name, claim.field().Name(), claims[i+1].field().Name()))
		}
		field := Field{Key: claim.key.Name, Optional: claim.key.Optional}
		field.Path = d.selectors(t.Go, claim, way)
		if field.Path == nil {
			t.Private = true
			continue
		}
		var err error
		if field.Type, err = d.fieldType(claim, way); err != nil {
			return fmt.Errorf("field %s: %w", claim.field().Name(), err)
		}
		t.Fields = append(t.Fields, field)
	}
	return nil
}

// fieldType falls back on a handle, so that one field never keeps the rest of its struct from crossing.
func (d *describer) fieldType(claim candidate, way direction) (*Type, error) {
	t, err := d.describeField(claim.field().Type(), way)
	switch {
	case errors.Is(err, errUndefined):
		return nil, err
	case err != nil, way == toGo && t.Hidden && !slices.Contains([]Form{Float, Integer, Bool, String, Text}, t.Form):
		return d.handle(claim.field().Type()), nil
	case way == toGo && claim.key.Quoted:
		return quoted(t), nil
	}
	return t, nil
}

// quoted applies the json option string.
func quoted(t *Type) *Type {
	changed := *t
	switch t.Form {
	case Float, Integer, Bool:
		changed.Quoted = true
	case Pointer:
		if t.Elem.Form == Pointer || !quoted(t.Elem).Quoted {
			return t
		}
		changed.Quoted, changed.Elem = true, quoted(t.Elem)
	default:
		return t
	}
	return &changed
}

// candidates sets private if it passes over a field.
func candidates(s *types.Struct, outer []*types.Var, private *bool) []candidate {
	var found []candidate
	for i := range s.NumFields() {
		field := s.Field(i)
		key, kept := goname.FieldKey(field.Name(), reflect.StructTag(s.Tag(i)).Get("json"))
		if !kept || slices.Contains(outer, field) {
			*private = true
			continue
		}
		path := append(slices.Clip(outer), field)
		inner := cmp.Or(pointee(field), field.Type())
		_, special := namedForms[qualified(inner)]
		switch embedded, ok := inner.Underlying().(*types.Struct); {
		case ok && field.Embedded() && !key.Tagged && !special:
			found = append(found, candidates(embedded, path, private)...)
		case field.Exported() && (!ok || !isLock(field.Type())):
			found = append(found, candidate{key, path})
		default:
			*private = true
		}
	}
	return found
}

func isLock(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Pkg() != nil && goname.IsLock(named.Obj().Pkg().Path())
}

func pointee(field *types.Var) types.Type {
	if pointer, ok := types.Unalias(field.Type()).(*types.Pointer); ok {
		return pointer.Elem()
	}
	return nil
}

// selectors spells the way to a field. An embedded struct that is not exported is stepped over,
// which Go allows if the next selector is promoted from it. It gives nil if there is no way.
func (d *describer) selectors(owner types.Type, claim candidate, way direction) []Step {
	var steps []Step
	from := owner
	for i, field := range claim.path {
		step := Step{Name: field.Name()}
		if i < len(claim.path)-1 {
			step.Pointee = pointee(field)
		}
		if step.Pointee != nil && (!d.visible(field) || way == toGo && !d.nameable(step.Pointee)) {
			return nil
		}
		if !d.visible(field) {
			continue
		}
		if found, _, _ := types.LookupFieldOrMethod(from, true, field.Pkg(), field.Name()); found != field {
			return nil
		}
		steps, from = append(steps, step), field.Type()
	}
	return steps
}
