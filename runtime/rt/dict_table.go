package rt

import (
	"maps"
	"slices"
	"strconv"
	"sync"
	"unsafe"
)

// A table holds every version of a large dict that is built key by key. It is a log of
// updates, and a version is a length of that log, so updating the newest version is an append
// and older versions stay as they were. Updating an older one starts a new table.
//
// Keys get slots in the order that they come, so a version has the first few.
type table struct {
	mu     sync.Mutex
	log    []update
	keys   []Value // by slot
	newest []int32 // by slot, its last update
	names  map[string]int32
	others map[numberKey]int32
	// A key that is read is often updated next.
	lastKey  Value
	lastSlot int32

	sorted        Value // the shaped form of sortedVersion, or the zero Value
	sortedVersion int
}

type update struct {
	value    Value
	previous int32 // the update of the same key before this one, or -1
	count    int32 // the keys of the version that ends here
}

func (tb *table) lock() (locked bool) {
	if locked = tablesShared.Load(); locked {
		tb.mu.Lock()
	}
	return locked
}

func (tb *table) unlock(locked bool) {
	if locked {
		tb.mu.Unlock()
	}
}

func (tb *table) version() Value {
	return tagged(KindDict, unsafe.Pointer(tb), flagTable|uint64(len(tb.log)))
}

// longestLog bounds both memory and the walk from a key's newest update to an old one.
func longestLog(keys int) int { return 4*keys + 256 }

func tableWith(dict, key, value Value) Value {
	if !dict.isTable() {
		keys, values := dict.Entries()
		tb := newTable(len(keys))
		for i := range keys {
			tb.put(keys[i], values[i])
		}
		tb.put(key, value)
		return tb.version()
	}
	tb, version := (*table)(dict.p), dict.size()
	locked := tb.lock()
	next := tb
	if version < len(tb.log) || version >= longestLog(len(tb.keys)) {
		next = tb.copyOf(version)
	}
	next.put(key, value)
	dict = next.version()
	tb.unlock(locked)
	return dict
}

func newTable(keys int) *table {
	room := 2*keys + 2
	return &table{
		log: make([]update, 0, room), keys: make([]Value, 0, room), newest: make([]int32, 0, room),
		names: make(map[string]int32, keys), lastKey: Unset(), lastSlot: -1,
	}
}

// copyOf gives a table of one version, with one update for each key.
func (tb *table) copyOf(version int) *table {
	live := int(tb.log[version-1].count)
	if live < len(tb.keys) {
		next := newTable(live)
		for slot, key := range tb.keys[:live] {
			next.put(key, tb.valueAt(version, slot))
		}
		return next
	}
	next := &table{
		log: make([]update, live, max(version, 2*live)), keys: slices.Clip(tb.keys), newest: make([]int32, live),
		names: maps.Clone(tb.names), others: maps.Clone(tb.others), lastKey: tb.lastKey, lastSlot: tb.lastSlot,
	}
	for slot := range live {
		next.log[slot], next.newest[slot] = update{tb.valueAt(version, slot), -1, int32(slot + 1)}, int32(slot)
	}
	return next
}

// slotOf gives -1 for a key that no version has.
func (tb *table) slotOf(key Value) int32 {
	if key == tb.lastKey {
		return tb.lastSlot
	}
	var slot int32
	var ok bool
	if key.Is(KindString) {
		slot, ok = tb.names[key.Text()]
	} else {
		slot, ok = tb.others[hashable(key)]
	}
	if !ok {
		slot = -1
	}
	tb.lastKey, tb.lastSlot = key, slot
	return slot
}

func hashable(key Value) numberKey {
	if key.Is(KindNumber) {
		return key.numberKey()
	}
	return numberKey{digits: strconv.FormatBool(key.Bool())}
}

func (tb *table) put(key, value Value) {
	slot := tb.slotOf(key)
	if slot < 0 {
		slot = int32(len(tb.keys))
		tb.keys, tb.newest, tb.lastSlot = append(tb.keys, key), append(tb.newest, -1), slot
		switch {
		case key.Is(KindString):
			tb.names[key.Text()] = slot
		case tb.others == nil:
			tb.others = map[numberKey]int32{hashable(key): slot}
		default:
			tb.others[hashable(key)] = slot
		}
	}
	tb.log = append(tb.log, update{value, tb.newest[slot], int32(len(tb.keys))})
	tb.newest[slot] = int32(len(tb.log) - 1)
}

func (tb *table) valueAt(version, slot int) Value {
	at := tb.newest[slot]
	for int(at) >= version {
		at = tb.log[at].previous
	}
	if at < 0 {
		return Unset()
	}
	return tb.log[at].value
}

func (tb *table) get(version int, key Value) Value {
	value := Unset()
	locked := tb.lock()
	if slot := tb.slotOf(key); slot >= 0 {
		value = tb.valueAt(version, int(slot))
	}
	tb.unlock(locked)
	return value
}

func (tb *table) count(version int) int {
	defer tb.unlock(tb.lock())
	return int(tb.log[version-1].count)
}

// shaped gives a version as a dict with its keys in order.
func (tb *table) shaped(version int) Value {
	defer tb.unlock(tb.lock())
	if tb.sortedVersion != version {
		values := make([]Value, tb.log[version-1].count)
		for slot := range values {
			values[slot] = tb.valueAt(version, slot)
		}
		tb.sorted, tb.sortedVersion = DictOf(tb.keys[:len(values)], values), version
	}
	return tb.sorted
}
