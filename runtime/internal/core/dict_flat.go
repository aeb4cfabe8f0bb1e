package core

import (
	"math/bits"
	"sync/atomic"
)

// A flat table is the form of a dict that its owner changes often. It is a hash table with open addressing
// and linear probing, in two arrays. The entries lie side by side, in the order in which they came unless one
// was removed. The cells, which are what a search probes, are 32 bits each and point at the entries.
//
// Only the owner changes a table, and then in place. Once the dict is shared the entries are only read, and
// an update starts from a trie or a block that is made of them. Scripts mostly read a key and then put it, as
// in counting words, so the table remembers the owner's last search and the put needs none.

// flatTable is a dict as a hash table. A Shape's index and KeyCounts use it too.
type flatTable struct {
	table
	entries []entry
	// A cell is 0 if it is empty. Otherwise its low bits, as many as it takes to index the cells, hold an
	// entry's position plus 1. Its other bits hold more of the key's hash, so that a probe seldom reads a
	// wrong entry. The number of cells is a power of two, and at least twice that of the entries.
	cells []uint32
	// recent is the owner's last search: the key, its code, and what find returned.
	recent struct {
		key  Value // Unset once the entries have moved
		code keyCode
		at   int
		cell uint32
	}
	// copied is set from when the sorted view or the trie is made until the owner's next change.
	copied bool
	// trie has the same entries, once an update of the shared dict has needed that.
	trie atomic.Pointer[trie]
	// ownsValues is set if some value may be owned.
	ownsValues bool
	keyStore   KeyStore
}

const (
	// mostKeys is the most keys of a dict, so that an entry's position fits a cell.
	mostKeys = 1 << 30
	// BytesPerKey is what a key is charged: an entry, which is a code and two Values, and two cells.
	BytesPerKey = 8 + 2*ValueSize + 2*4
)

func newFlatTable(capacity int) *flatTable {
	f := new(flatTable)
	f.resize(capacity)
	return f
}

func (v Value) flat() *flatTable { return (*flatTable)(v.p) }

// owned boxes the table as an owned dict. A Value holds the size, so each change needs a new one.
func (f *flatTable) owned() Value {
	return pointingAt(KindDict, f, flagOwned|flagTable|uint64(len(f.entries)))
}

func (c keyCode) cellHash() uint32 { return uint32(c.spread() >> 32) }

// find returns the position of a key's entry and the cell that points at it. For a missing key it returns -1
// and the empty cell where the key would go.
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

// add appends the entry of a missing key, given the cell that find returned for it. The entries must have
// spare capacity.
func (f *flatTable) add(e entry, cell uint32) {
	f.entries = append(f.entries, e)
	f.cells[cell] = e.code.cellHash()&^uint32(len(f.cells)-1) | uint32(len(f.entries))
}

// insert adds the entry of a key that is known to be missing, and finds a cell for it. The entries must have
// spare capacity.
func (f *flatTable) insert(e entry) {
	mask := uint32(len(f.cells) - 1)
	cell := e.code.cellHash() & mask
	for f.cells[cell] != 0 {
		cell = (cell + 1) & mask
	}
	f.add(e, cell)
}

// include adds a key that is known to be missing, without a value.
func (f *flatTable) include(key Value) {
	if len(f.entries) == cap(f.entries) {
		f.resize(2 * len(f.entries))
	}
	f.insert(entry{code: codeOf(key), key: key})
}

// resize moves the entries to new arrays with a capacity of at least that many entries.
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

// beforeChange drops the sorted view and the trie, which a change would make stale. Only the owner calls it.
func (f *flatTable) beforeChange() {
	if f.copied {
		f.copied = false
		f.dropView()
		f.trie.Store(nil)
	}
}

// beforeCopy is called by the owner before a view or a trie is made of the entries. That gives every value a
// second reference, so the table stops owning them.
func (f *flatTable) beforeCopy() {
	if !f.copied {
		f.copied = true
		f.shareValues()
	}
}

func (f *flatTable) shareValues() {
	if f.ownsValues {
		f.ownsValues = false
		for i := range f.entries {
			f.entries[i].value = f.entries[i].value.Share()
		}
	}
}

// peek returns the value of a key as it is stored, with its owned flag, or Unset. It records the search in
// recent, so only the owner may call it.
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

// put sets a key of an owned table in place, and returns the dict.
func (f *flatTable) put(t Thread, key, value Value) (Value, *Halt) {
	f.beforeChange()
	f.ownsValues = f.ownsValues || value.IsOwned()
	if key != f.recent.key {
		f.peek(key)
	}
	if f.recent.at >= 0 {
		f.entries[f.recent.at].value = value
		return f.owned(), nil
	}
	size := len(f.entries)
	if IsFull(t, size) {
		return Value{}, TooLarge(t)
	}
	if e := (entry{f.recent.code, f.keyStore.Keep(key, size), value}); size < cap(f.entries) {
		f.add(e, f.recent.cell)
		f.recent.at = size
	} else {
		if h := ChargeBytes(t, 2*size*BytesPerKey); h != nil {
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

// freeCell empties a cell. It moves later cells back into the gap where they may go, since a search ends at
// the first empty cell and would otherwise miss their keys.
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
	ChargeBytes(t, max(SizeOf(dict), smallDict)*BytesPerKey)
	f := newFlatTable(SizeOf(dict) + SizeOf(dict)/4 + 1)
	dict.eachEntry(func(e entry) {
		f.insert(e)
		f.countKey(e.key, 1)
	})
	f.shape = dict.knownShape()
	return f.owned()
}
