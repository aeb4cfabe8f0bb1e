package core

import (
	"slices"
)

// IsOwned tells whether v is the only way to its storage.
func (v Value) IsOwned() bool { return v.p != nil && v.n&flagOwned != 0 }

// Share gives v without its ownership. An owner replaces its v with this before a second reference
// can exist, and the storage never changes again.
func (v Value) Share() Value {
	if v.IsOwned() {
		return v.disowned()
	}
	return v
}

//go:noinline
func (v Value) disowned() Value {
	v = v.withSharedItems()
	v.n &^= flagOwned
	return v
}

// withSharedItems has a list give up the items that it owns.
func (v Value) withSharedItems() Value {
	if v.n&flagOwnsItems != 0 && v.Is(KindList) {
		for i, item := range v.Items() {
			if item.IsOwned() {
				v.Items()[i] = item.disowned()
			}
		}
		v.n &^= flagOwnsItems
	}
	return v
}

// Reclaim takes a part that was read from a collection back for an update, after which the caller
// puts it under the same key again. The result is owned if the collection owned it.
func Reclaim(collection, key, part Value) Value {
	switch {
	case !part.IsOwned():
		return part
	case collection.isOwnedFlat() && collection.Is(KindDict):
		f := collection.flat()
		if key != f.recent.key {
			DictPeek(collection, key)
		}
		if at := f.recent.at; at >= 0 && f.entries[at].value == part {
			f.entries[at].value.n &^= flagOwned
			return part
		}
	case collection.IsOwned() && collection.Is(KindList) && key.Is(KindNumber) && HasIndex(collection, key.Number()):
		if cell := collection.cell(Int(key.Number())); *cell == part {
			cell.n &^= flagOwned | flagOwnsItems
			return part
		}
	}
	// Something else still owns it.
	if part.Is(KindList) {
		return listOrTuple(KindList, slices.Clone(part.withSharedItems().Items()), part.n&flagUniform)
	}
	return DictOf(part.Entries())
}

// valuesShared is set if several runs can have one value. Otherwise, claiming the spare room of a
// list or a string needs no atomics outside a pure fan.
var valuesShared bool

// ShareValues notes, during package initialisation, that Go code can hold values, and so
// hand one to several runs at once.
func ShareValues() { valuesShared = true }

// alone tells that no other goroutine can claim the spare room of a list or a string.
func (t Thread) alone() bool { return !valuesShared && t.run.pure == nil }
