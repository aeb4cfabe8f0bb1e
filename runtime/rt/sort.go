package rt

import (
	"math"
)

// Sort is `sort`. The key is a closure or Unset. A dict or an ordered gives an ordered.
func Sort(t Thread, collection, key Value) (Value, *Halt) {
	if collection.In(keyed) && !isIteratorDict(collection) {
		return sortEntries(t, collection, key)
	}
	items, h := allItems(t, collection)
	if h != nil {
		return Value{}, h
	}
	if !collection.Is(KindList) {
		collection = List(items)
	}
	if key.Is(KindClosure) {
		if items, h = sortKeys(t, items, key); h != nil {
			return Value{}, h
		}
	}
	return SortByKeys(t, collection, List(items))
}

// SortByKeys sorts a list by a list of as many keys. Items of equal keys keep their order.
func SortByKeys(t Thread, list, keys Value) (Value, *Halt) {
	order, h := sortedOrder(t, keys.Items())
	if h != nil {
		return Value{}, h
	}
	return sequence(KindList, arranged(list.Items(), order), list.n&flagUniform), nil
}

func sortEntries(t Thread, dict, key Value) (Value, *Halt) {
	names, values := dict.Entries()
	if !key.Is(KindClosure) {
		return Ordered(DictOf(names, values).block()...), nil
	}
	keys, h := sortKeys(t, entryDicts(dict), key)
	if h != nil {
		return Value{}, h
	}
	order, h := sortedOrder(t, keys)
	if h != nil {
		return Value{}, h
	}
	return OrderedOf(arranged(names, order), arranged(values, order)), nil
}

func sortKeys(t Thread, items []Value, key Value) ([]Value, *Halt) {
	keys := make([]Value, len(items))
	for i, item := range items {
		h := t.pollAt(i)
		if h == nil && item.Is(KindInvalid) {
			h = Admit(key, 0, item)
		}
		if h == nil {
			keys[i], h = callOn(t, key, item)
		}
		if h != nil {
			return nil, h
		}
	}
	return keys, nil
}

func arranged(items []Value, order []ranked) []Value {
	out := make([]Value, len(order))
	for i, r := range order {
		out[i] = items[r.index]
	}
	return out
}

// ranked stands for a key while sorting. A lower rank comes first, so only keys of equal rank
// are looked at.
type ranked struct {
	rank  uint64
	index int
}

// rankOf gives the leading bits of a key's order, and the kind that they come from.
func rankOf(key Value) (uint64, Kind) {
	const sign = 1 << 63
	if key.Is(KindTuple) && key.size() > 0 {
		key = key.Item(0)
	}
	var rank uint64
	switch key.Kind() {
	case KindNumber:
		if rank = math.Float64bits(key.Number() + 0); rank&sign != 0 {
			rank = ^rank
		} else {
			rank |= sign
		}
	case KindDatetime:
		rank = uint64(key.unixMilli()) ^ sign
	case KindString:
		for i, s := 0, key.Text(); i < min(len(s), 8); i++ {
			rank |= uint64(s[i]) << (56 - 8*i)
		}
	}
	return rank, key.Kind()
}

type sorter struct {
	walk
	keys  []Value
	exact bool // equal ranks mean equal keys
	spare []ranked
}

func sortedOrder(t Thread, keys []Value) ([]ranked, *Halt) {
	order := make([]ranked, len(keys))
	if len(keys) < 2 {
		return order, nil
	}
	s := sorter{walk: walk{t: t}, keys: keys, exact: keys[0].In(1<<KindNumber | 1<<KindDatetime)}
	first := keys[0]
	_, leading := rankOf(first)
	for i, key := range keys {
		rank, kind := rankOf(key)
		if kind != leading || key.Kind() != first.Kind() || key.Is(KindTuple) && key.size() != first.size() {
			s.order(first, key, CodeTypeMismatch) // halts, with the reason
		}
		if !s.step() {
			return nil, s.halt
		}
		order[i] = ranked{rank, i}
	}
	s.spare = make([]ranked, (len(keys)+1)/2)
	s.sort(order)
	return order, s.halt
}

func (s *sorter) before(a, b ranked) bool {
	return a.rank < b.rank || a.rank == b.rank && !s.exact && s.keyBefore(a.index, b.index)
}

func (s *sorter) keyBefore(i, j int) bool {
	// Each comparison is a walk of its own: a long sort is not a large value.
	if s.steps > pollStride {
		s.steps, s.due = 0, 0
		if !s.check() {
			return false
		}
	}
	s.steps++
	return s.halt == nil && s.order(s.keys[i], s.keys[j], CodeTypeMismatch) < 0
}

// sort is a merge sort. Package slices' cannot be interrupted, and calls a function to compare.
func (s *sorter) sort(items []ranked) {
	const short = 12
	if len(items) <= short {
		for i := 1; i < len(items); i++ {
			item, j := items[i], i
			for ; j > 0 && (item.rank < items[j-1].rank || item.rank == items[j-1].rank && s.before(item, items[j-1])); j-- {
				items[j] = items[j-1]
			}
			items[j] = item
		}
		return
	}
	middle := len(items) / 2
	s.sort(items[:middle])
	s.sort(items[middle:])
	if s.halt == nil && s.before(items[middle], items[middle-1]) {
		s.merge(items, middle)
	}
}

func (s *sorter) merge(items []ranked, middle int) {
	left := s.spare[:copy(s.spare, items[:middle])]
	i, j := 0, middle
	for out := 0; i < len(left) && j < len(items); out++ {
		if h := s.t.pollAt(out); h != nil {
			s.stop(h)
			return
		}
		a, b := left[i], items[j]
		// A number to add, rather than a branch that could not be predicted.
		var right int
		if b.rank < a.rank {
			right = 1
		}
		if b.rank == a.rank && !s.exact && s.keyBefore(b.index, a.index) {
			right = 1
		}
		items[out] = [2]ranked{a, b}[right&1]
		i, j = i+1-right, j+right
	}
	copy(items[j-len(left)+i:], left[i:])
}
