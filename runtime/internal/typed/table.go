package typed

import (
	"sync/atomic"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Table is a dict whose keys are all strings or all plain numbers. One search gives a key's Slot, which then serves
// to test for the key, to read its value and to replace that.
//
// An update of a shared table copies all of it. So the compiler uses a Table only where that happens no more often
// than a table is made.
type Table[V any] struct {
	index
	// Values has the value for each Slot. That for a missing key is the zero value, and is never written.
	Values []V
	// sorted caches the values of a shared table, in the order of their keys.
	sorted atomic.Pointer[[]V]
}

// NewTable returns a shared table of distinct keys and their values.
func NewTable[V any](keys core.Value, values ...V) *Table[V] {
	table := &Table[V]{Values: append(make([]V, 1, len(values)+1), values...)}
	table.setKeys(keys.Items())
	return table
}

func (x *index) setKeys(keys []core.Value) {
	x.cells, x.shared = noCells, true
	if len(keys) > 0 {
		x.fill(x, len(keys))
	}
	for _, key := range keys {
		x.add(key)
	}
}

// resized returns an owned table with the same entries at the same slots, and that capacity. It is the same struct
// if that was owned.
func resized[V any](from *Table[V], capacity int) *Table[V] {
	table := from
	if from.shared {
		table = new(Table[V])
	}
	table.fill(&from.index, capacity)
	table.Values = append(make([]V, 0, capacity+1), from.Values...)
	return table
}

func owned[V any](t core.Thread, table *Table[V]) *Table[V] {
	if !table.shared {
		return table
	}
	core.ChargeBytes(t, len(table.codes)*core.BytesPerKey)
	return resized(table, len(table.codes))
}

// Put sets a key of a table that the caller will not use again, given the key's slot. The result is owned.
func Put[V any](t core.Thread, table *Table[V], slot Slot, key core.Value, value V) (*Table[V], *core.Halt) {
	if slot == 0 && key.IsNumber() && table.addDense(t, key.Float()) {
		table.ends.Add(key)
		table.Values = append(table.Values, value)
		return table, nil
	}
	table, h := withValue(t, table, slot, value)
	if h == nil && slot == 0 {
		table.add(key)
	}
	return table, h
}

// withValue returns an owned table that has the value at a slot, or else at the next, for which the caller adds a key.
func withValue[V any](t core.Thread, table *Table[V], slot Slot, value V) (*Table[V], *core.Halt) {
	if table.shared {
		if h := pollBeforeCopy(t, len(table.codes)); h != nil {
			return nil, h
		}
	}
	if slot != 0 {
		table = owned(t, table)
		table.Values[slot] = value
		return table, nil
	}
	capacity, h := table.capacityForKey(t)
	if h != nil {
		return nil, h
	}
	if table.shared || capacity > cap(table.codes) {
		table = resized(table, capacity)
	}
	table.Values = append(table.Values, value)
	return table, nil
}

// Delete removes the key at a slot, if there is one, from a table that the caller will not use again. The result
// may be owned.
func Delete[V any](t core.Thread, table *Table[V], slot Slot) *Table[V] {
	if slot == 0 {
		return table
	}
	table = owned(t, table)
	table.remove(uint32(slot))
	last := len(table.codes) + 1
	table.Values[slot] = table.Values[last]
	table.Values[last], table.Values = table.Values[0], table.Values[:last]
	if size := len(table.codes); size > 0 && size < cap(table.codes)/16 {
		return resized(table, 2*size)
	}
	return table
}

// ShareTable returns a table as a shared one. Share is the function that shares a value, or nil if the table owns
// none. The table is nil in a variable that has not been written.
func ShareTable[V any](table *Table[V], share func(V) V) *Table[V] {
	if table != nil && !table.shared {
		table.shared = true
		for slot := 1; share != nil && slot < len(table.Values); slot++ {
			table.Values[slot] = share(table.Values[slot])
		}
	}
	return table
}

// Values is `.values`. The table goes on being owned, but gives up its values. Share is as for ShareTable.
func Values[V any](table *Table[V], share func(V) V) []V {
	if known := table.sorted.Load(); known != nil {
		return *known
	}
	values := make([]V, len(table.codes))
	for i, offset := range table.sort().offsets {
		if share != nil && !table.shared {
			table.Values[offset+1] = share(table.Values[offset+1])
		}
		values[i] = table.Values[offset+1]
	}
	if table.shared && len(values) >= core.LongList {
		table.sorted.Store(new(values))
	}
	return values
}
