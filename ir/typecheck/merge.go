package typecheck

import "github.com/rillc/rillc/ir"

// mergeOf is the result of merge: b spread into a, but for the keys under which both may have a dict.
func mergeOf(a, b *ir.Schema) *ir.Schema {
	const deepest = 6
	return mergedWithin(a, b, deepest)
}

func mergedWithin(a, b *ir.Schema, depth int) *ir.Schema {
	if !is(a, ir.Keyed) || !is(b, ir.Keyed) || depth == 0 {
		return nil
	}
	mayBeDict := func(s *ir.Schema) bool { return s == nil || s.Kinds&ir.Keyed != 0 }
	more := copyOf(b)
	if mayBeDict(more.Entry) {
		more.Entry = nil
	}
	for i, f := range more.Fields {
		old, has := a.Field(f.Name)
		switch {
		case !mayBeDict(f.Schema):
		case has && mayBeDict(old.Schema) && !old.Optional:
			more.Fields[i].Schema = mergedWithin(old.Schema, f.Schema, depth-1)
		case has && mayBeDict(old.Schema), !has && a.Keys != ir.ExactKeys:
			more.Fields[i].Schema = nil
		}
	}
	result := copyOf(a)
	addAll(result, more)
	return result
}
