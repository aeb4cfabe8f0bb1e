package host

import (
	"cmp"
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
	t.Form = Struct
	claims := candidates(s, nil)
	if len(claims) == 0 && s.NumFields() > 0 {
		return d.refuse(t.Go, "has no exported field")
	}
	slices.SortStableFunc(claims, candidate.compare)
	for i, claim := range claims {
		if i > 0 && claims[i-1].key.Name == claim.key.Name {
			continue
		}
		if i+1 < len(claims) && claim.compare(claims[i+1]) == 0 {
			return d.refuse(t.Go, fmt.Sprintf("has two fields with the key %q: %s and %s",
				claim.key.Name, claim.field().Name(), claims[i+1].field().Name()))
		}
		field := Field{Key: claim.key.Name, Optional: claim.key.Optional}
		var err error
		if field.Path, err = d.selectors(t.Go, claim, way); err != nil {
			return err
		}
		if field.Type, err = d.describe(claim.field().Type(), way); err != nil {
			return fmt.Errorf("field %s: %w", claim.field().Name(), err)
		}
		t.Fields = append(t.Fields, field)
	}
	return nil
}

func candidates(s *types.Struct, outer []*types.Var) []candidate {
	var found []candidate
	for i := range s.NumFields() {
		field := s.Field(i)
		key, kept := goname.FieldKey(field.Name(), reflect.StructTag(s.Tag(i)).Get("json"))
		if !kept || slices.Contains(outer, field) {
			continue
		}
		path := append(slices.Clip(outer), field)
		inner := cmp.Or(pointee(field), field.Type())
		_, special := namedForms[qualified(inner)]
		if embedded, ok := inner.Underlying().(*types.Struct); ok && field.Embedded() && !key.Tagged && !special {
			found = append(found, candidates(embedded, path)...)
		} else if field.Exported() {
			found = append(found, candidate{key, path})
		}
	}
	return found
}

func pointee(field *types.Var) types.Type {
	if pointer, ok := types.Unalias(field.Type()).(*types.Pointer); ok {
		return pointer.Elem()
	}
	return nil
}

// selectors spells the way to a field. An embedded struct that is not exported is stepped over,
// which Go allows if the next selector is promoted from it.
func (d *describer) selectors(owner types.Type, claim candidate, way direction) ([]Step, error) {
	var steps []Step
	from := owner
	for i, field := range claim.path {
		step := Step{Name: field.Name()}
		if i < len(claim.path)-1 {
			step.Pointee = pointee(field)
		}
		if step.Pointee != nil && (!d.visible(field) || way == toGo && !d.nameable(step.Pointee)) {
			return nil, d.refuse(owner, fmt.Sprintf("embeds a pointer to %s, which is not exported", field.Name()))
		}
		if !d.visible(field) {
			continue
		}
		if found, _, _ := types.LookupFieldOrMethod(from, true, field.Pkg(), field.Name()); found != field {
			return nil, d.refuse(owner, fmt.Sprintf("hides the field %s of a struct that is not exported", field.Name()))
		}
		steps, from = append(steps, step), field.Type()
	}
	return steps, nil
}
