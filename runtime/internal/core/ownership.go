package core

import (
	"slices"
)

// A script cannot change a list or a dict, only make an updated one. If nothing else refers to the old one,
// though, the update may as well change it in place. The owned flag of a Value says that this is so.
//
// An update that is given a collection without the flag copies it, and returns the copy with the flag. So in
// a loop, only the first update copies. The flag is in the Value and not in the storage, which makes it cheap
// to test, but means that it must be cleared before the Value is duplicated. Generated code does that by
// calling Share, where ir/opt/ownership.go has found it needed.
//
// An owned list or flat table may own its values in turn, so that an update inside an update copies nothing
// either. Sharing a list clears the flags of its items. Sharing a table leaves those of its values, and every
// read returns them without it.

// IsOwned tells whether v is the only reference to its list or dict, which may thus be changed in place.
func (v Value) IsOwned() bool { return v.p != nil && v.n&flagOwned != 0 }

// Share returns v without its owned flag. An owner replaces its own v by the result before it makes a second
// reference, and the contents never change again.
func (v Value) Share() Value {
	if v.IsOwned() {
		return v.disowned()
	}
	return v
}

// disowned is the slow path of Share. It is kept out of line so that Share is small enough to inline.
//
//go:noinline
func (v Value) disowned() Value {
	v = v.withSharedItems()
	v.n &^= flagOwned
	return v
}

// withSharedItems clears the owned flags of a list's items, in place, and returns the list without
// flagOwnsItems. It returns any other value as it is.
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

// Reclaim prepares an update inside an update. It takes a part that was read from a collection under a key,
// with its owned flag intact, and which the caller will update and put back under that key. If the collection
// owns the part, that ownership passes to the caller. If the part has the flag but the collection is not its
// owner, the caller gets a copy.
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

// valuesShared is set if several runs can hold the same value. Otherwise only the workers of a pure fan can
// race for the spare capacity of a list or a string, and other claims need no atomics.
var valuesShared bool

// ShareValues notes, during package initialisation, that Go code can hold values, and so
// hand one to several runs at once.
func ShareValues() { valuesShared = true }

// alone tells whether this goroutine is the only one that could claim the spare capacity of a list or a
// string.
func (t Thread) alone() bool { return !valuesShared && t.run.pure == nil }
