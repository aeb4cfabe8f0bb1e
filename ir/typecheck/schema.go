package typecheck

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

var (
	never   = &ir.Schema{}
	number  = ofKinds(ir.Number)
	text    = ofKinds(ir.String)
	boolean = ofKinds(ir.Bool)
)

// sequences is the kinds that have an Item.
const sequences = ir.Sources | ir.Tuple

// ofKinds is the schema of which only the kinds are known.
func ofKinds(kinds ir.Kinds) *ir.Schema {
	if ir.Valid.Within(kinds) {
		return nil
	}
	return &ir.Schema{Kinds: kinds & ir.Valid, Keys: ir.AnyKeys}
}

func isStated(s *ir.Schema) bool { return s != nil && s.Stated }

// is tells whether a value is known to be of these kinds.
func is(s *ir.Schema, kinds ir.Kinds) bool { return s != nil && s.Kinds != 0 && s.Kinds.Within(kinds) }

func holding(kinds ir.Kinds, item *ir.Schema) *ir.Schema {
	return &ir.Schema{Kinds: kinds, Item: item, Stated: isStated(item)}
}

func tupleOf(elements ...*ir.Schema) *ir.Schema {
	tuple := holding(ir.Tuple, joinAll(elements))
	tuple.Elements = elements
	return tuple
}

// tableOf is a dict of any keys.
func tableOf(entry *ir.Schema) *ir.Schema {
	return &ir.Schema{Kinds: ir.Dict, Keys: ir.AnyKeys, Entry: entry, Stated: isStated(entry)}
}

func recordOf(fields ...ir.SchemaField) *ir.Schema {
	return &ir.Schema{Kinds: ir.Dict, Fields: fields, Stated: slices.ContainsFunc(fields, func(f ir.SchemaField) bool { return isStated(f.Schema) })}
}

// valuesOf is any value of a dict or an ordered.
func valuesOf(s *ir.Schema) *ir.Schema {
	if s == nil || s.Kinds&ir.Keyed == 0 {
		return nil
	}
	all := never
	if s.Keys != ir.ExactKeys {
		all = s.Entry
	}
	for _, f := range s.Fields {
		all = join(all, f.Schema)
	}
	return all
}

// mayIterate tells whether a value may be a dict that stands for an iterator.
func mayIterate(s *ir.Schema) bool {
	_, hasNext := s.Field("next")
	return s.Kinds&ir.Dict != 0 && (hasNext || s.Keys == ir.AnyKeys && s.Entry == nil)
}

// itemsOf is what a collection operator finds in a value. The entries of a dict get more fields.
func itemsOf(s *ir.Schema, more ...ir.SchemaField) *ir.Schema {
	switch {
	case is(s, sequences):
		return s.Item
	case is(s, ir.String):
		return s
	case is(s, ir.Keyed) && !mayIterate(s):
		return recordOf(append(more, ir.SchemaField{Name: "key"}, ir.SchemaField{Name: "value", Schema: valuesOf(s)})...)
	}
	return nil
}

// partOf is what any key or position finds in a value.
func partOf(s *ir.Schema) *ir.Schema {
	if is(s, ir.List|ir.Tuple) {
		return s.Item
	}
	if is(s, ir.Keyed) {
		return valuesOf(s)
	}
	return nil
}

// elementOf is what a position finds, which may count from the end.
func elementOf(s *ir.Schema, position int) *ir.Schema {
	if is(s, ir.Tuple) && position < len(s.Elements) && -position <= len(s.Elements) {
		return s.Elements[(position+len(s.Elements))%len(s.Elements)]
	}
	return partOf(s)
}
