package typecheck

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

func joinAll(all []*ir.Schema) *ir.Schema {
	result := never
	for _, s := range all {
		result = join(result, s)
	}
	return result
}

// join is the schema of a value that has either. It is a itself if b adds nothing.
func join(a, b *ir.Schema) *ir.Schema { return (&joiner{}).join(a, b) }

// joiner remembers the pairs that it has met. One that is under way says nothing, which ends a recursion.
type joiner struct{ met map[[2]*ir.Schema]*ir.Schema }

func (j *joiner) join(a, b *ir.Schema) *ir.Schema {
	switch {
	case a == nil || b == nil:
		return nil
	case a == b || b.Kinds == 0:
		return a
	case a.Kinds == 0:
		return b
	}
	pair := [2]*ir.Schema{a, b}
	if known, met := j.met[pair]; met {
		return known
	}
	if j.met == nil {
		j.met = map[[2]*ir.Schema]*ir.Schema{}
	}
	j.met[pair] = nil
	both := j.differing(a, b)
	if same(both, a) {
		both = a
	}
	j.met[pair] = both
	return both
}

func (j *joiner) differing(a, b *ir.Schema) *ir.Schema {
	s := *a
	s.Kinds, s.Stated, s.Ambiguous = a.Kinds|b.Kinds, a.Stated || b.Stated, a.Ambiguous || b.Ambiguous
	shared, added := a.Kinds&b.Kinds, b.Kinds&^a.Kinds
	switch {
	case a.Kinds&sequences != 0 && b.Kinds&sequences != 0:
		s.Item, s.Elements = j.join(a.Item, b.Item), nil
		for i := 0; i < len(a.Elements) && len(a.Elements) == len(b.Elements); i++ {
			s.Elements = append(s.Elements, j.join(a.Elements[i], b.Elements[i]))
		}
	case added&sequences != 0:
		s.Item, s.Elements = b.Item, b.Elements
	}
	switch {
	case a.Kinds&ir.Keyed != 0 && b.Kinds&ir.Keyed != 0:
		j.keyed(&s, a, b)
	case added&ir.Keyed != 0:
		s.Fields, s.Keys, s.Entry, s.Struct = b.Fields, b.Keys, b.Entry, b.Struct
	}
	if b.Kinds&(ir.Closure|ir.Stream) != 0 {
		s.Params, s.Result, s.Code = nil, nil, nil
	}
	if shared&ir.TypeValue != 0 && a.Denotes != b.Denotes {
		s.Denotes = nil
	}
	return &s
}

func (j *joiner) keyed(s, a, b *ir.Schema) {
	others := func(side *ir.Schema) *ir.Schema {
		if side.Keys == ir.AnyKeys {
			return side.Entry
		}
		return never
	}
	s.Fields, s.Keys, s.Entry = nil, max(a.Keys, b.Keys), nil
	if s.Keys == ir.AnyKeys {
		s.Entry = j.join(others(a), others(b))
	}
	if a.Struct != b.Struct {
		s.Struct = ""
	}
	for _, f := range a.Fields {
		other, found := b.Field(f.Name)
		if !found {
			other = ir.SchemaField{Schema: others(b), Optional: true}
		}
		f.Schema, f.Optional = j.join(f.Schema, other.Schema), f.Optional || other.Optional
		s.Fields = append(s.Fields, f)
	}
	for _, f := range b.Fields {
		if _, found := a.Field(f.Name); !found {
			f.Schema, f.Optional = j.join(others(a), f.Schema), true
			s.Fields = append(s.Fields, f)
		}
	}
	if len(s.Fields) > mostFields {
		s.Fields, s.Keys, s.Entry = nil, ir.AnyKeys, nil
	}
}

// mostFields bounds the fields of a dict, which are searched one by one.
const mostFields = 256

// same compares the parts of two schemas by identity.
func same(a, b *ir.Schema) bool {
	return a.Kinds == b.Kinds && a.Stated == b.Stated && a.Ambiguous == b.Ambiguous && a.Item == b.Item && slices.Equal(a.Elements, b.Elements) &&
		slices.Equal(a.Fields, b.Fields) && a.Keys == b.Keys && a.Entry == b.Entry && a.Struct == b.Struct &&
		slices.Equal(a.Params, b.Params) && a.Result == b.Result && a.Code == b.Code && a.Denotes == b.Denotes
}
