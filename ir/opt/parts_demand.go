package opt

import (
	"maps"

	"github.com/rillc/rillc/ir"
)

// demand is the parts of a value that something may read. Its kind, a scalar's value and a list's
// length are always among them, and nil is no more than those. A demand is never changed.
type demand struct {
	// keys: which keys a dict has, or how many. entries: all that a dict holds.
	keys, entries bool
	fields        map[string]*demand
	items         *demand
	size, height  int
}

// These bounds end the growth of a demand in a recursion.
const (
	largestDemand = 256
	deepestDemand = 8
)

// everything is the demand of a use that is not understood.
var everything = &demand{keys: true, entries: true}

func bounded(d demand) *demand {
	d.size, d.height = 1, 1
	include := func(part *demand) {
		if part != nil {
			d.size, d.height = d.size+part.size, max(d.height, part.height+1)
		}
	}
	include(d.items)
	for _, part := range d.fields {
		d.size++
		include(part)
	}
	if d.size > largestDemand || d.height > deepestDemand {
		return everything
	}
	return &d
}

func fieldDemand(name string, part *demand) *demand {
	return bounded(demand{fields: map[string]*demand{name: part}})
}

func itemDemand(item *demand) *demand { return bounded(demand{items: item}) }

// loopDemand is that of a source, which may be a list or a dict.
func loopDemand(item *demand) *demand { return bounded(demand{keys: true, entries: true, items: item}) }

// ofItems is what is read of each item of a list.
func (d *demand) ofItems() *demand {
	if d == nil || d == everything {
		return d
	}
	return d.items
}

// with is the union of two demands. It is d itself if that has all of the other.
func (d *demand) with(other *demand) *demand {
	switch {
	case other == nil || d == other || d == everything:
		return d
	case d == nil || other == everything:
		return other
	}
	both := demand{keys: d.keys || other.keys, entries: d.entries || other.entries, items: d.items.with(other.items), fields: map[string]*demand{}}
	maps.Copy(both.fields, d.fields)
	for name, part := range other.fields {
		both.fields[name] = both.fields[name].with(part)
	}
	if both.keys == d.keys && both.entries == d.entries && both.items == d.items && maps.Equal(both.fields, d.fields) {
		return d
	}
	return bounded(both)
}

// readsField tells whether the value of a dict's field may be read.
func (d *demand) readsField(name string) bool {
	if d == nil {
		return false
	}
	_, named := d.fields[name]
	return named || d.entries
}

// wanted is the demand as a constant for rt.ReadJSONParts, which can leave out parts of an object
// or of an array in one place, but not of both. With nothing to leave out, it is true.
func (d *demand) wanted() *ir.Expr {
	switch {
	case d == nil:
		return record(nil)
	case d == everything:
		return ir.BoolConst(true)
	case d.keys || len(d.fields) == 0:
		item := d.items.wanted()
		if item.IsBool(true) {
			return item
		}
		return ir.Aggregate(ir.NewType(ir.Type{Kinds: ir.Tuple, Elements: []*ir.Type{item.Type}}), item)
	}
	parts := map[string]*ir.Expr{}
	for name, part := range d.fields {
		parts[name] = part.wanted()
	}
	return record(parts)
}
