package rt

import (
	"sync"
	"unsafe"
)

// A table holds every version of a large dict that is built key by key. It is a log of
// updates, and a version is a length of that log, so updating the newest version is an append
// and older versions stay as they were. Updating an older one starts a new table.
type table struct {
	mu     sync.Mutex
	log    []update
	names  map[string]int32 // the newest update of each string key
	others map[Value]int32  // and of each number and bool key

	sorted        Value // the shaped form of sortedVersion, or the zero Value
	sortedVersion int
}

type update struct {
	key, value Value
	previous   int32 // the update of the same key before this one, or -1
	count      int32 // the keys of the version that ends here
}

func (tb *table) version() Value {
	return tagged(KindDict, unsafe.Pointer(tb), flagTable|uint64(len(tb.log)))
}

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
	tb.mu.Lock()
	next := tb
	// Compacting bounds both memory and the walk from a key's newest update to an old one.
	if live := int(tb.log[version-1].count); version < len(tb.log) || version > 4*live+256 {
		next = newTable(live)
		tb.each(version, next.put)
	}
	next.put(key, value)
	dict = next.version()
	tb.mu.Unlock()
	return dict
}

func newTable(keys int) *table {
	return &table{log: make([]update, 0, 2*keys+2), names: make(map[string]int32, keys)}
}

func (tb *table) newest(key Value) int32 {
	var at int32
	var ok bool
	switch key.Kind() {
	case KindString:
		at, ok = tb.names[key.Text()]
	case KindNumber:
		at, ok = tb.others[Number(key.Number()+0)] // adding 0 turns -0 into 0
	default:
		at, ok = tb.others[key]
	}
	if !ok {
		return -1
	}
	return at
}

func (tb *table) put(key, value Value) {
	next, at := update{key: key, value: value, previous: tb.newest(key)}, int32(len(tb.log))
	if at > 0 {
		next.count = tb.log[at-1].count
	}
	if next.previous < 0 {
		next.count++
	}
	tb.log = append(tb.log, next)
	if key.Is(KindString) {
		tb.names[key.Text()] = at
		return
	}
	if tb.others == nil {
		tb.others = map[Value]int32{}
	}
	if key.IsNumber() {
		key = Number(key.Number() + 0)
	}
	tb.others[key] = at
}

// each visits the keys of a version, with their values, in no useful order.
func (tb *table) each(version int, visit func(key, value Value)) {
	replaced := make([]bool, version)
	for i := version - 1; i >= 0; i-- {
		u := &tb.log[i]
		if u.previous >= 0 {
			replaced[u.previous] = true
		}
		if !replaced[i] {
			visit(u.key, u.value)
		}
	}
}

func (tb *table) get(version int, key Value) Value {
	value := Unset()
	tb.mu.Lock()
	at := tb.newest(key)
	for int(at) >= version {
		at = tb.log[at].previous
	}
	if at >= 0 {
		value = tb.log[at].value
	}
	tb.mu.Unlock()
	return value
}

func (tb *table) count(version int) int {
	tb.mu.Lock()
	defer tb.mu.Unlock()
	return int(tb.log[version-1].count)
}

// shaped gives a version as a dict with its keys in order.
func (tb *table) shaped(version int) Value {
	tb.mu.Lock()
	defer tb.mu.Unlock()
	if tb.sortedVersion != version {
		var keys, values []Value
		tb.each(version, func(key, value Value) { keys, values = append(keys, key), append(values, value) })
		tb.sorted, tb.sortedVersion = DictOf(keys, values), version
	}
	return tb.sorted
}
