package opt

import (
	"maps"

	"github.com/rillc/rillc/ir"
)

// demand describes how much of a value the program may read. Demands form a lattice, from nil up to everything, and
// are immutable. Even nil includes the kind of the value, the value of a scalar, and the length of a list.
type demand struct {
	// keys is set if it matters which keys a dict has, or how many. entries is set if all of its values may be read
	// too.
	keys, entries bool
	// fields has the demand on each field that is read by name, and items the demand on every item of a list.
	fields map[string]*demand
	items  *demand
	// size and height measure the demand as a tree.
	size, height int
}

// These bound the size and the height of a demand. In a recursion it could otherwise grow for ever.
const (
	largestDemand = 256
	deepestDemand = 8
)

// everything is the demand of a use that is not understood.
var everything = &demand{keys: true, entries: true}

// bounded completes a new demand. One that has grown too large is widened to everything.
func bounded(d demand) *demand {
	d.size, d.height = 1, 1
	include := func(inner *demand) {
		if inner != nil {
			d.size, d.height = d.size+inner.size, max(d.height, inner.height+1)
		}
	}
	include(d.items)
	for _, inner := range d.fields {
		d.size++
		include(inner)
	}
	if d.size > largestDemand || d.height > deepestDemand {
		return everything
	}
	return &d
}

func fieldDemand(name string, inner *demand) *demand {
	return bounded(demand{fields: map[string]*demand{name: inner}})
}

func itemDemand(item *demand) *demand { return bounded(demand{items: item}) }

// loopDemand gives the demand on the source of a loop, when item is demanded of each item. The source may be a
// dict, all of whose entries the loop then reads.
func loopDemand(item *demand) *demand { return bounded(demand{keys: true, entries: true, items: item}) }

// ofItems gives the demand on each item of a list on which the demand is d.
func (d *demand) ofItems() *demand {
	if d == nil || d == everything {
		return d
	}
	return d.items
}

// with gives the union of two demands. If d already includes the other, the result is d itself, so that comparing
// pointers tells whether a demand has grown.
func (d *demand) with(other *demand) *demand {
	switch {
	case other == nil || d == other || d == everything:
		return d
	case d == nil || other == everything:
		return other
	}
	both := demand{keys: d.keys || other.keys, entries: d.entries || other.entries, items: d.items.with(other.items), fields: map[string]*demand{}}
	maps.Copy(both.fields, d.fields)
	for name, inner := range other.fields {
		both.fields[name] = both.fields[name].with(inner)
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

// wanted encodes the demand as the constant that rt.ReadJSONParts takes. That is true for the whole value, a dict
// for some fields of an object, or a tuple of one element for the items of an array. The runtime builds a value of
// any other kind whole, so it is safe to describe only one of the two where a demand has both fields and items.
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
	fields := map[string]*ir.Expr{}
	for name, inner := range d.fields {
		fields[name] = inner.wanted()
	}
	return record(fields)
}
