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
// either. Sharing it clears their flags too, so shared storage has no flag at any depth.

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
	if v.isOwnedFlat() && v.Is(KindDict) {
		v.flat().shareValues()
	}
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

// TakeOut prepares an update inside an update. It takes an element that was read with its owned flag intact, and
// which the caller will update and put in the collection under the key. If the collection owns that element under
// that key, and none of the other elements that are still in use is the same, its ownership passes to the caller.
// Nothing may then read the collection until the element has been replaced. Otherwise the result is one that the
// caller cannot change in place.
func TakeOut(collection, key, element Value, inUse ...Value) Value {
	if !element.IsOwned() {
		return element
	}
	var held Value
	if collection.Is(KindDict) {
		held = DictPeek(collection, key)
	} else if collection.Is(KindList) && key.Is(KindNumber) {
		held = ItemOr(collection, key.Number(), held)
	}
	isSame := func(other Value) bool { return other.p == element.p }
	switch {
	case isSame(held) && SizeOf(held) == SizeOf(element) && !slices.ContainsFunc(inUse, isSame):
		return held
	case element.Is(KindList):
		return listOrTuple(KindList, slices.Clone(element.withSharedItems().Items()), element.n&flagUniform)
	case element.Is(KindOrdered):
		return OrderedOf(element.Entries())
	case element.isTrie():
		return element.trie().fork(element)
	}
	return DictOf(element.Entries())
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
