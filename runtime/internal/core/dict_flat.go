package core

import (
	"math/bits"
	"sync/atomic"
)

// flatTable is the form of a dict that its owner changes often: a hash table with linear probing.
// Once shared, it is only read.
type flatTable struct {
	table
	entries []entry
	// A cell is 0, or has an entry's position plus 1 in the bits that index the cells, and more of
	// its key's hash in the others. There are at least twice as many cells as entries.
	cells []uint32
	// recent is what find gave for the key that the owner last used, which is often put next.
	recent struct {
		key  Value // Unset once the entries have moved
		code keyCode
		at   int
		cell uint32
	}
	// copied is set while the owner has not changed it since a view or a trie was made.
	copied bool
	trie   atomic.Pointer[trie]
	// keyBlock has room for the text of the next keys.
	keyBlock []byte
}

const (
	// mostKeys keeps a position within a cell.
	mostKeys = 1 << 30
	// bytesPerKey is an entry, which is a code and two Values, and its two cells.
	bytesPerKey = 8 + 2*ValueSize + 2*4
)

func newFlatTable(capacity int) *flatTable {
	f := new(flatTable)
	f.resize(capacity)
	return f
}

func (v Value) flat() *flatTable { return (*flatTable)(v.p) }

func (f *flatTable) owned() Value {
	return pointingAt(KindDict, f, flagOwned|flagTable|uint64(len(f.entries)))
}

func (c keyCode) cellHash() uint32 { return uint32(c.spread() >> 32) }

// find gives the position of a key, or -1, and the cell that has or would have it.
func (f *flatTable) find(code keyCode, key Value) (at int, cell uint32) {
	hash, mask := code.cellHash(), uint32(len(f.cells)-1)
	for cell = hash & mask; ; cell = (cell + 1) & mask {
		c := f.cells[cell]
		if c == 0 {
			return -1, cell
		}
		at = int(c&mask) - 1
		if (c^hash)&^mask == 0 && f.entries[at].has(code, key) {
			return at, cell
		}
	}
}

// add takes a key that is not there, and the cell that find gave for it. There must be room.
func (f *flatTable) add(e entry, cell uint32) {
	f.entries = append(f.entries, e)
	f.cells[cell] = e.code.cellHash()&^uint32(len(f.cells)-1) | uint32(len(f.entries))
}

// insert is add for a caller that has not looked for the key.
func (f *flatTable) insert(e entry) {
	mask := uint32(len(f.cells) - 1)
	cell := e.code.cellHash() & mask
	for f.cells[cell] != 0 {
		cell = (cell + 1) & mask
	}
	f.add(e, cell)
}

func (f *flatTable) resize(capacity int) {
	// Probes that find an empty cell at once are faster, and a small table can afford the cells.
	const sparseUpTo = 1 << 15
	capacity = max(capacity, smallDict)
	cells := 2 << bits.Len(uint(capacity-1))
	if capacity <= sparseUpTo {
		cells *= 2
	}
	old := f.entries
	f.recent.key = Unset()
	f.entries, f.cells = make([]entry, 0, capacity), make([]uint32, cells)
	for i := range old {
		f.insert(old[i])
	}
}

// changing drops what was made from the entries. Only the owner calls it.
func (f *flatTable) beforeChange() {
	if f.copied {
		f.copied = false
		f.dropView()
		f.trie.Store(nil)
	}
}

// copying is called by the owner before all the values get second references.
func (f *flatTable) beforeCopy() {
	if !f.copied {
		f.copied = true
		for i := range f.entries {
			f.entries[i].value = f.entries[i].value.Share()
		}
	}
}

// peek gives the owner a value as it is stored.
func (f *flatTable) peek(key Value) Value {
	var code keyCode
	if key.IsNumber() {
		code = numberCode(key.Float())
	} else {
		code = codeOf(key)
	}
	f.recent.key, f.recent.code = key, code
	// Most keys are found, or found missing, at their first cell. That is worth doing without a call.
	hash, mask := code.cellHash(), uint32(len(f.cells)-1)
	cell := hash & mask
	at := int(f.cells[cell]&mask) - 1
	if at >= 0 && ((f.cells[cell]^hash)&^mask != 0 || f.entries[at].code != code || code.isHash() && !sameLongKey(f.entries[at].key, key)) {
		at, cell = f.find(code, key)
	}
	f.recent.at, f.recent.cell = at, cell
	if at < 0 {
		return Unset()
	}
	return f.entries[at].value
}

func (f *flatTable) disownRecent() { f.entries[f.recent.at].value.n &^= flagOwned }

// put changes an owned table.
func (f *flatTable) put(t Thread, key, value Value) (Value, *Halt) {
	f.beforeChange()
	if key != f.recent.key {
		f.peek(key)
	}
	if f.recent.at >= 0 {
		f.entries[f.recent.at].value = value
		return f.owned(), nil
	}
	size := len(f.entries)
	if t.isFull(size) {
		return Value{}, TooLarge(t)
	}
	if e := (entry{f.recent.code, f.storedKey(key), value}); size < cap(f.entries) {
		f.add(e, f.recent.cell)
		f.recent.at = size
	} else {
		if h := ChargeBytes(t, 2*size*bytesPerKey); h != nil {
			return Value{}, h
		}
		f.resize(2 * size)
		f.insert(e)
	}
	f.countKey(key, 1)
	return f.owned(), nil
}

// remove takes a key that is there out of an owned table. The last entry moves to its place.
func (f *flatTable) remove(key Value) Value {
	f.beforeChange()
	f.recent.key = Unset()
	f.countKey(key, -1)
	at, cell := f.find(codeOf(key), key)
	f.freeCell(cell)
	last := len(f.entries) - 1
	if moved := f.entries[last]; at != last {
		_, cell = f.find(moved.code, moved.key)
		f.cells[cell] -= uint32(last - at)
		f.entries[at] = moved
	}
	f.entries[last] = entry{}
	f.entries = f.entries[:last]
	if last > 0 && last < cap(f.entries)/8 {
		f.resize(2 * last)
	}
	return f.owned()
}

// freeCell moves later cells back into the gap, so that no probe ends before its key.
func (f *flatTable) freeCell(gap uint32) {
	mask := uint32(len(f.cells) - 1)
	for cell := (gap + 1) & mask; f.cells[cell] != 0; cell = (cell + 1) & mask {
		home := f.entries[f.cells[cell]&mask-1].code.cellHash()
		if (cell-home)&mask >= (cell-gap)&mask {
			f.cells[gap], gap = f.cells[cell], cell
		}
	}
	f.cells[gap] = 0
}

// flattened gives an owned flat table with the entries of a trie or a shaped dict.
func flattened(t Thread, dict Value) Value {
	ChargeBytes(t, max(SizeOf(dict), smallDict)*bytesPerKey)
	f := newFlatTable(SizeOf(dict) + SizeOf(dict)/4 + 1)
	dict.eachEntry(func(e entry) {
		f.insert(e)
		f.countKey(e.key, 1)
	})
	f.shape = dict.knownShape()
	return f.owned()
}
