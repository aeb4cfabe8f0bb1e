package typed

import "github.com/rillc/rillc/runtime/internal/core"

// Generated code has a function that boxes, and one that unboxes, for each Go type that it converts. Those for
// collections call the functions here with those for their elements. What is converted must not own its elements,
// and the result is shared.

// Converter remembers the long collections that one conversion has met. A list may have the same row a million
// times, and would otherwise become a million rows. It is nil where no collection lies inside another.
type Converter struct{ seen map[identity]any }

// identity tells a collection from all others, by a pointer and a length, or by its core.Value.
type identity struct {
	of     any
	length int
}

// rememberedFrom is the least length of a collection that a Converter remembers.
const rememberedFrom = 16

// Nested returns the Converter for a collection of collections, which is c unless that is nil.
func Nested(c *Converter) *Converter {
	if c == nil {
		return new(Converter)
	}
	return c
}

func (c *Converter) remembers(length int) bool { return c != nil && length >= rememberedFrom }

func (c *Converter) remember(from identity, result any) {
	if c.seen == nil {
		c.seen = map[identity]any{}
	}
	c.seen[from] = result
}

// BoxValues boxes a list whose items are boxed already. The result has the same storage.
func BoxValues(items []core.Value) core.Value { return core.UniformList(items...) }

// UnboxValues returns the items of a list as a shared slice with the same storage. The list is used up if it is owned.
func UnboxValues(list core.Value) []core.Value { return list.Share().Items() }

// BoxSlice boxes a list.
func BoxSlice[T any](c *Converter, items []T, box func(*Converter, T) core.Value) core.Value {
	if c.remembers(len(items)) {
		if list, ok := c.seen[identity{&items[0], len(items)}].(core.Value); ok {
			return list
		}
	}
	boxed := make([]core.Value, len(items))
	for i, item := range items {
		boxed[i] = box(c, item)
	}
	list := core.UniformList(boxed...)
	if c.remembers(len(items)) {
		c.remember(identity{&items[0], len(items)}, list)
	}
	return list
}

// UnboxSlice unboxes a list, which is used up if it is owned.
func UnboxSlice[T any](c *Converter, list core.Value, unbox func(*Converter, core.Value) T) []T {
	boxed := UnboxValues(list)
	if c.remembers(len(boxed)) {
		if items, ok := c.seen[identity{of: list}].([]T); ok {
			return items
		}
	}
	items := make([]T, len(boxed))
	for i, item := range boxed {
		items[i] = unbox(c, item)
	}
	if c.remembers(len(boxed)) {
		c.remember(identity{of: list}, items)
	}
	return items
}

// BoxTable boxes a table.
func BoxTable[V any](c *Converter, table *Table[V], box func(*Converter, V) core.Value) core.Value {
	if c.remembers(len(table.codes)) {
		if dict, ok := c.seen[identity{of: table}].(core.Value); ok {
			return dict
		}
	}
	block := append(make([]core.Value, 0, len(table.Values)), core.NewShape(table.sort().keys...).Head())
	for _, offset := range table.sort().offsets {
		block = append(block, box(c, table.Values[offset+1]))
	}
	dict := core.Dict(block...)
	if c.remembers(len(table.codes)) {
		c.remember(identity{of: table}, dict)
	}
	return dict
}

// UnboxTable unboxes a dict, which is used up if it is owned.
func UnboxTable[V any](c *Converter, dict core.Value, unbox func(*Converter, core.Value) V) *Table[V] {
	if c.remembers(core.SizeOf(dict)) {
		if table, ok := c.seen[identity{of: dict}].(*Table[V]); ok {
			return table
		}
	}
	table := &Table[V]{Values: make([]V, 1, core.SizeOf(dict)+1)}
	keys := make([]core.Value, 0, core.SizeOf(dict))
	core.EachEntry(dict.Share(), func(key, value core.Value) {
		keys, table.Values = append(keys, key), append(table.Values, unbox(c, value))
	})
	table.setKeys(keys)
	if c.remembers(len(keys)) {
		c.remember(identity{of: dict}, table)
	}
	return table
}

// Positions returns the list of the numbers below length. A fan goes through that in place of a list that is not boxed.
func Positions(length core.Int) core.Value {
	positions := make([]core.Value, length)
	for i := range positions {
		positions[i] = core.Number(float64(i))
	}
	return core.UniformList(positions...)
}
