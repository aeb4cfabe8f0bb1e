package typed

import (
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/rillc/rillc/runtime/internal/core"
)

// index is the keys of a Table, which are all strings or all plain numbers. It is the part that does not depend on
// the type of the values, and so is compiled only once.
//
// It is a hash table with open addressing and linear probing. The keys lie side by side, and each has a position
// from 1. A cell is 0 if it is empty. Otherwise its low bits, as many as it takes to index the cells, hold a
// position, and its other bits more of the key's hash, so that a probe seldom reads a wrong key.
type index struct {
	// cells has a power of two as its length, which is at least twice the capacity of codes.
	cells []uint32
	// codes has the bits of each number, or the core.TextCode of each string.
	codes []uint64
	// texts has the strings themselves. It stays empty for numbers.
	texts []core.Value
	// pairs and template take their place for keys that are all written with one template; see index_pairs.go.
	pairs    [][2]float64
	template core.Value
	// shared is set once the table may have a second reference. Nothing but order changes after that.
	shared bool
	// order caches the keys in rill's order, until a key is added or removed.
	order atomic.Pointer[keyOrder]
	// ends finds the first and the last key of a table that its owner keeps changing.
	ends     core.KeyEnds
	keyStore core.KeyStore
}

type keyOrder struct {
	offsets []uint32
	keys    []core.Value
}

// Slot is where a table has a key, or 0 if the key is missing. It stays right until a key is removed, also for the
// copy that an update makes of a shared table.
type Slot uint32

// noCells lets a table without keys be searched like any other.
var noCells = []uint32{0}

// Len is the number of keys.
func (x *index) Len() core.Int { return core.Int(len(x.codes)) }

// Owned tells whether the table may be changed in place.
func (x *index) Owned() bool { return !x.shared }

// FindText returns the slot of a string.
func (x *index) FindText(key core.Value) Slot {
	code := core.TextCode(key)
	hash, mask := core.HashOfCode(code), uint32(len(x.cells)-1)
	for cell := hash & mask; ; cell = (cell + 1) & mask {
		c := x.cells[cell]
		if c == 0 {
			return 0
		}
		if (c^hash)&^mask == 0 && x.codes[c&mask-1] == code && (core.SizeOf(key) <= core.LongestCodedText || x.texts[c&mask-1].Text() == key.Text()) {
			return Slot(c & mask)
		}
	}
}

// FindNumber returns the slot of a number.
func (x *index) FindNumber(key float64) Slot {
	code := codeOfNumber(key)
	hash, mask := core.HashOfCode(code), uint32(len(x.cells)-1)
	for cell := hash & mask; ; cell = (cell + 1) & mask {
		c := x.cells[cell]
		if c == 0 || (c^hash)&^mask == 0 && x.codes[c&mask-1] == code {
			return Slot(c & mask)
		}
	}
}

// Adding 0 turns -0 into 0.
func codeOfNumber(key float64) uint64 { return math.Float64bits(key + 0) }

func (x *index) find(key core.Value) Slot {
	if key.IsNumber() {
		return x.FindNumber(key.Float())
	}
	return x.FindText(key)
}

// keyAt returns the key at an offset, which is its position less 1.
func (x *index) keyAt(offset uint32) core.Value {
	if len(x.texts) > 0 {
		return x.texts[offset]
	}
	if len(x.pairs) > 0 {
		return KeyText(x.template, x.pairs[offset][0], x.pairs[offset][1])
	}
	return core.Number(math.Float64frombits(x.codes[offset]))
}

// add appends a key that is missing. The index must have capacity for it.
func (x *index) add(key core.Value) {
	if key.IsNumber() {
		x.codes = append(x.codes, codeOfNumber(key.Float()))
	} else {
		if x.texts == nil {
			x.texts = make([]core.Value, 0, cap(x.codes))
		}
		key = x.keyStore.Keep(key, len(x.codes))
		x.codes, x.texts = append(x.codes, core.TextCode(key)), append(x.texts, key)
	}
	x.link(uint32(len(x.codes)))
	x.forgetOrder()
	x.ends.Add(key)
}

// link points a free cell at a position.
func (x *index) link(position uint32) {
	hash, mask := core.HashOfCode(x.codes[position-1]), uint32(len(x.cells)-1)
	cell := hash & mask
	for x.cells[cell] != 0 {
		cell = (cell + 1) & mask
	}
	x.cells[cell] = hash&^mask | position
}

// cellOf returns the cell that points at a position.
func (x *index) cellOf(position uint32) uint32 {
	mask := uint32(len(x.cells) - 1)
	cell := core.HashOfCode(x.codes[position-1]) & mask
	for x.cells[cell]&mask != position {
		cell = (cell + 1) & mask
	}
	return cell
}

// remove takes out the key at a position, and moves the last key there.
func (x *index) remove(position uint32) {
	// A search ends at the first empty cell, so later cells move back into the gap where they may.
	gap, mask := x.cellOf(position), uint32(len(x.cells)-1)
	for cell := (gap + 1) & mask; x.cells[cell] != 0; cell = (cell + 1) & mask {
		home := core.HashOfCode(x.codes[x.cells[cell]&mask-1])
		if (cell-home)&mask >= (cell-gap)&mask {
			x.cells[gap], gap = x.cells[cell], cell
		}
	}
	x.cells[gap] = 0
	last := uint32(len(x.codes))
	if position != last {
		x.cells[x.cellOf(last)] -= last - position
	}
	x.codes[position-1], x.codes = x.codes[last-1], x.codes[:last-1]
	if len(x.texts) > 0 {
		x.texts[position-1] = x.texts[last-1]
		x.texts[last-1], x.texts = core.Value{}, x.texts[:last-1]
	}
	if len(x.pairs) > 0 {
		x.pairs[position-1], x.pairs = x.pairs[last-1], x.pairs[:last-1]
	}
	x.forgetOrder()
}

// fill gives the index the keys of another, or its own, at the same positions and in new arrays of a capacity.
func (x *index) fill(from *index, capacity int) {
	// Probes that find an empty cell at once are faster, and a small table can afford the cells.
	const sparseUpTo = 1 << 12
	cells := 2 << bits.Len(uint(capacity-1))
	if capacity <= sparseUpTo {
		cells *= 2
	}
	x.codes = append(make([]uint64, 0, capacity), from.codes...)
	if from.texts != nil {
		x.texts = append(make([]core.Value, 0, capacity), from.texts...)
	}
	if from.pairs != nil {
		x.pairs, x.template = append(make([][2]float64, 0, capacity), from.pairs...), from.template
	}
	x.cells = make([]uint32, cells)
	for offset := range x.codes {
		x.link(uint32(offset + 1))
	}
}

func (x *index) forgetOrder() {
	if x.order.Load() != nil {
		x.order.Store(nil)
	}
}

// sort returns the keys in rill's order, and their offsets.
func (x *index) sort() *keyOrder {
	if known := x.order.Load(); known != nil {
		return known
	}
	unsorted := x.texts
	if len(unsorted) == 0 {
		unsorted = make([]core.Value, len(x.codes))
		for offset := range unsorted {
			unsorted[offset] = x.keyAt(uint32(offset))
		}
	}
	order := &keyOrder{make([]uint32, len(unsorted)), make([]core.Value, len(unsorted))}
	for i, key := range core.SortKeys(unsorted) {
		order.offsets[i], order.keys[i] = uint32(key.At), unsorted[key.At]
	}
	x.order.Store(order)
	return order
}

// Keys is `.keys`.
func (x *index) Keys() core.Value { return core.UniformList(x.sort().keys...) }

// EndKey is `.keys.head`, or `.keys.tail` if last is set, of a table that is not empty.
func (x *index) EndKey(last bool) core.Value {
	if !x.shared && x.order.Load() == nil {
		return x.ends.End(last, len(x.codes), func(i int) core.Value { return x.keyAt(uint32(i)) }, func(key core.Value) bool { return x.find(key) != 0 })
	}
	keys := x.sort().keys
	if last {
		return keys[len(keys)-1]
	}
	return keys[0]
}

// capacityForKey returns the capacity that the index needs before it takes another key, and charges if that is more
// than it has. It halts if the dict may have no more keys.
func (x *index) capacityForKey(t core.Thread) (int, *core.Halt) {
	// Each growth moves every key, so a small table grows in large steps.
	const least, quadruplesUpTo = 8, 512
	size := len(x.codes)
	switch {
	case core.IsFull(t, size):
		return 0, core.TooLarge(t)
	case size < cap(x.codes) && !x.shared:
		return cap(x.codes), nil
	case size < least:
		return least, core.ChargeBytes(t, least*core.BytesPerKey)
	case size <= quadruplesUpTo:
		return 4 * size, core.ChargeBytes(t, 2*size*core.BytesPerKey)
	}
	return 2 * size, core.ChargeBytes(t, 2*size*core.BytesPerKey)
}
