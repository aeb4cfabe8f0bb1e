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
	// cells has a power of two as its length, which is at least twice the capacity of codes. It is noCells until a key
	// needs one.
	cells []uint32
	// dense takes the place of cells for the whole numbers below its length, and has the position of each, or 0. A table
	// has it if most of its keys are such numbers, as those of a graph's nodes or of a memo are.
	dense []uint32
	// codes has the bits of each number, or the core.TextCode of each string.
	codes []uint64
	// texts has the strings themselves. It stays empty for numbers.
	texts []core.Value
	// template is set for keys that are all written with it, and pairs if each has two numbers; see index_pairs.go.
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

// Slot is where a table has a key, or 0 if the key is missing. It stays right until a key is removed, also for the
// copy that an update makes of a shared table.
type Slot uint32

// noCells lets a table without cells be searched like any other. It is never written.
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
	if n := int(key); uint(n) < uint(len(x.dense)) && float64(n) == key {
		return Slot(x.dense[n])
	}
	return x.findHashed(key)
}

// FindWhole is FindNumber for a whole number of at most 2⁵³, and is small enough to be inlined.
func (x *index) FindWhole(key core.Int) Slot {
	if uint64(key) < uint64(len(x.dense)) {
		return Slot(x.dense[key])
	}
	return x.findHashed(float64(key))
}

func (x *index) findHashed(key float64) Slot {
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
	number := math.Float64frombits(x.codes[offset])
	if x.template.Is(core.KindList) {
		return KeyText(x.template, number, 0)
	}
	return core.Number(number)
}

// wholeBelow returns the key that has a code, if that is a whole number from 0 and below a bound.
func wholeBelow(code uint64, bound int) (_ int, ok bool) {
	key := math.Float64frombits(code)
	n := int(key)
	return n, uint(n) < uint(bound) && float64(n) == key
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

func cellsFor(capacity int) int {
	// Probes that find an empty cell at once are faster, and a small table can afford the cells.
	const sparseUpTo = 1 << 12
	if capacity <= sparseUpTo {
		return 4 << bits.Len(uint(capacity-1))
	}
	return 2 << bits.Len(uint(capacity-1))
}

// addDense adds a number that is missing and has a place in dense, if that takes no other work. It tells whether it did.
func (x *index) addDense(t core.Thread, key float64) bool {
	n, size := int(key), len(x.codes)
	if uint(n) >= uint(len(x.dense)) || float64(n) != key || x.shared || size == cap(x.codes) || core.IsFull(t, size) || x.order.Load() != nil {
		return false
	}
	x.codes, x.dense[n] = append(x.codes, codeOfNumber(key)), uint32(size+1)
	return true
}

// link points a free cell at a position.
func (x *index) link(position uint32) {
	if n, ok := wholeBelow(x.codes[position-1], len(x.dense)); ok {
		x.dense[n] = position
		return
	}
	if len(x.cells) == len(noCells) {
		x.cells = make([]uint32, cellsFor(cap(x.codes)))
	}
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

// unlink frees the cell that points at a position.
func (x *index) unlink(position uint32) {
	if n, ok := wholeBelow(x.codes[position-1], len(x.dense)); ok {
		x.dense[n] = 0
		return
	}
	// A search ends at the first empty cell, so later cells move back into the gap where they may.
	gap, mask := x.cellOf(position), uint32(len(x.cells)-1)
	for cell := (gap + 1) & mask; x.cells[cell] != 0; cell = (cell + 1) & mask {
		home := core.HashOfCode(x.codes[x.cells[cell]&mask-1])
		if (cell-home)&mask >= (cell-gap)&mask {
			x.cells[gap], gap = x.cells[cell], cell
		}
	}
	x.cells[gap] = 0
}

// remove takes out the key at a position, and moves the last key there.
func (x *index) remove(position uint32) {
	x.unlink(position)
	last := uint32(len(x.codes))
	switch n, isDense := wholeBelow(x.codes[last-1], len(x.dense)); {
	case position == last:
	case isDense:
		x.dense[n] = position
	default:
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
	x.codes = append(make([]uint64, 0, capacity), from.codes...)
	if from.texts != nil {
		x.texts = append(make([]core.Value, 0, capacity), from.texts...)
	}
	if from.pairs != nil {
		x.pairs = append(make([][2]float64, 0, capacity), from.pairs...)
	}
	x.template, x.cells, x.dense = from.template, noCells, nil
	if span := 4 * capacity; x.texts == nil && x.pairs == nil && x.areMostBelow(span) {
		x.dense = make([]uint32, span)
	}
	for offset := range x.codes {
		x.link(uint32(offset + 1))
	}
}

// areMostBelow tells whether more than half of the keys, which are numbers, are whole ones from 0 and below a bound.
func (x *index) areMostBelow(bound int) bool {
	count := 0
	for _, code := range x.codes {
		if _, ok := wholeBelow(code, bound); ok {
			count++
		}
	}
	return count > len(x.codes)/2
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
