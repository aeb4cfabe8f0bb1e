package core

import "sync"

// runCaches is what a run remembers of long collections that never change, to spare later operations a pass over
// them. Most runs need none of it, so it is made at its first use. The workers of a pure fan share it.
type runCaches struct {
	spare ledger
	// searched has the lists that `.has` has gone through, and checked the collections that fit a declared type.
	searched recent[listIdentity, *searches]
	checked  recent[[2]Value, bool]
}

func (r *run) hasCaches() bool { return r.cached.Load() != nil }

func (r *run) caches() *runCaches {
	if !r.hasCaches() {
		r.cached.CompareAndSwap(nil, new(runCaches))
	}
	caches, _ := r.cached.Load().(*runCaches)
	return caches
}

// recent is a small cache that drops its oldest entry. A key keeps its collection alive, so no other collection can
// come to have the same address.
type recent[K comparable, V any] struct {
	mu     sync.Mutex
	keys   [16]K
	values [16]V
	next   int
}

// get returns the value of a key, or the zero value.
func (c *recent[K, V]) get(key K) (value V) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for i := range c.keys {
		if c.keys[i] == key {
			return c.values[i]
		}
	}
	return value
}

func (c *recent[K, V]) put(key K, value V) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.keys[c.next], c.values[c.next] = key, value
	c.next = (c.next + 1) % len(c.keys)
}

// listIdentity tells a list from all others, by a pointer to its first item and its length.
type listIdentity struct {
	first  any
	length int
}

// searches counts the searches of one list, and has the set of its items once there have been a few.
type searches struct {
	mu    sync.Mutex
	count int
	set   *KeyCounts
}

// SetOf returns the set of the items of a list that never changes, or nil if the caller should search the list
// itself. First points at its first item. Only a long list of scalars that is searched again and again gets a set.
func SetOf(t Thread, first any, length int, item func(i int) Value) *KeyCounts {
	// Making the set costs about as much as this many searches.
	const searchesBeforeSet = 24
	cache, list := &t.run.caches().searched, listIdentity{first, length}
	s := cache.get(list)
	if s == nil {
		cache.put(list, new(searches))
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.count++
	if s.count == searchesBeforeSet {
		set := new(KeyCounts)
		for i := range length {
			if !item(i).In(1<<KindNumber | 1<<KindString | 1<<KindBool) {
				return nil
			}
			set.Include(item(i))
		}
		s.set = set
	}
	return s.set
}
