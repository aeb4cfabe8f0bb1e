package toml

import (
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/document"
)

// form is how a value was written, which decides what may still be added to it.
type form uint8

const (
	// bare is a number or a bool, and quoted is a string.
	bare form = iota
	quoted
	array
	// inline is a table in braces, which is complete.
	inline
	// implied is a table that is so far only on the way to another's header, as a is by [a.b].
	implied
	// headed is a table that has its header.
	headed
	// dotted is a table that a dotted key has made, as a.b = 1 does a. Only that kind takes more dotted keys, and it
	// may have no header.
	dotted
	arrayOfTables
)

type value struct {
	form  form
	depth int
	// key and at are its name in its table, and where that was first written.
	key string
	at  unstable.Range
	// text is that of a scalar. parts is the items of an array, or the entries of a table in their order.
	text  string
	parts []*value
	byKey map[string]*value
}

// adopt makes part the last of parent's, and charges for it. The key is the nearest, for the place of an error.
func (r *reader) adopt(parent, part *value, key *unstable.Node) *value {
	const valueBytes = 160
	part.depth, parent.parts = parent.depth+1, append(parent.parts, part)
	if part.depth > document.MaxDepth && part.form > quoted {
		r.refuse(key.Raw, document.TooDeep)
	}
	if h := core.ChargeBytes(r.Thread, valueBytes); h != nil {
		r.Stop(h)
	}
	return part
}

// enter puts part into a table under a key, which must be new.
func (r *reader) enter(table, part *value, key *unstable.Node) *value {
	if old := table.byKey[string(key.Data)]; old != nil {
		r.clash(old, key)
	}
	if table.byKey == nil {
		table.byKey = map[string]*value{}
	}
	part.key, part.at = string(key.Data), key.Raw
	table.byKey[part.key] = part
	return r.adopt(table, part, key)
}

func (r *reader) clash(old *value, key *unstable.Node) {
	line, _ := document.Position(r.source, int(old.at.Offset))
	r.refuse(key.Raw, "%.80q is already defined at line %d", old.key, line)
}

// open returns the table that a header, [a.b] or [[a.b]], starts.
func (r *reader) open(table *value, header *unstable.Node) *value {
	for keys := header.Key(); keys.Next() && r.Step(); {
		key := keys.Node()
		next, isItem := table.byKey[string(key.Data)], keys.IsLast() && header.Kind == unstable.ArrayTable
		switch {
		case next == nil && isItem:
			next = r.enter(table, &value{form: arrayOfTables}, key)
		case next == nil:
			next = r.enter(table, &value{form: implied}, key)
		}
		switch {
		case isItem && next.form == arrayOfTables:
			table = r.adopt(next, &value{form: headed}, key)
		case keys.IsLast() && !isItem && next.form == implied:
			table, next.form = next, headed
		case keys.IsLast() || next.form <= inline:
			r.clash(next, key)
		case next.form == arrayOfTables:
			table = next.parts[len(next.parts)-1]
		default:
			table = next
		}
	}
	return table
}

// assign adds a `key = value` to a table.
func (r *reader) assign(table *value, pair *unstable.Node) {
	for keys := pair.Key(); keys.Next() && r.Step(); {
		key := keys.Node()
		switch next := table.byKey[string(key.Data)]; {
		case keys.IsLast():
			r.fill(r.enter(table, r.valueOf(pair.Value()), key), pair.Value(), key)
		case next == nil:
			table = r.enter(table, &value{form: dotted}, key)
		case next.form == dotted:
			table = next
		default:
			r.clash(next, key)
		}
	}
}

// valueOf returns a scalar, or a collection that is still empty.
func (r *reader) valueOf(n *unstable.Node) *value {
	switch n.Kind {
	case unstable.Array:
		return &value{form: array}
	case unstable.InlineTable:
		return &value{form: inline}
	}
	return r.scalar(n)
}

// fill adds its parts to a collection that is written in brackets or braces.
func (r *reader) fill(collection *value, n, key *unstable.Node) {
	for parts := n.Children(); parts.Next() && r.Step(); {
		if part := parts.Node(); collection.form == inline {
			r.assign(collection, part)
		} else {
			r.fill(r.adopt(collection, r.valueOf(part), key), part, key)
		}
	}
}
