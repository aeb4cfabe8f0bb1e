package rt

import "slices"

// Tally counts the keys of the items of one loop, for group_by, count_by and unique.
type Tally struct {
	counts *keyCounts
	// places is the position of each item's key, for Groups.
	places []uint32
	// others holds the keys of unique that no dict could have, by their text.
	others map[string][]Value
}

// NewTally is an empty one.
func NewTally() *Tally { return &Tally{counts: newKeyCounts()} }

// Count is a step of count_by. The key is a string, a number or a bool.
func (y *Tally) Count(t Thread, key Value) *Halt {
	_, h := y.counts.add(t, key)
	return h
}

// Counts ends count_by.
func (y *Tally) Counts() Value { return y.counts.dict() }

// Place is a step of group_by: it notes the key of the next item.
func (y *Tally) Place(t Thread, key Value) *Halt {
	at, h := y.counts.add(t, key)
	y.places = append(y.places, uint32(at))
	return h
}

// Groups ends group_by, given the items that were placed. Each list is made once, at its full size.
func (y *Tally) Groups(t Thread, items Value) (Value, *Halt) {
	if h := t.allocate(items.size() * valueSize); h != nil {
		return Value{}, h
	}
	groups := make([][]Value, y.counts.distinct())
	for i := range groups {
		groups[i] = make([]Value, 0, y.counts.countAt(i))
	}
	for i, at := range y.places {
		groups[at] = append(groups[at], items.Item(i))
	}
	for i, group := range groups {
		y.counts.replaceAt(i, listFrom(items, group))
	}
	return y.Counts(), nil
}

// IsNew is a step of unique. The key is anything that == can compare.
func (y *Tally) IsNew(t Thread, key Value) (bool, *Halt) {
	if !key.In(scalarKeys) {
		return y.isNewOther(t, key)
	}
	at, h := y.counts.add(t, key)
	return h == nil && y.counts.countAt(at) == 1, h
}

func (y *Tally) isNewOther(t Thread, key Value) (bool, *Halt) {
	if key.In(AnyIterator | AnyStream | AnyInvalid) {
		return false, WrongKind(CodeInvalidInput, "the key of unique must be a value that == can compare", key)
	}
	text, h := Format(t, key)
	if h != nil {
		return false, h
	}
	alike := y.others[text.Text()]
	w := walk{t: t}
	if slices.ContainsFunc(alike, func(other Value) bool { return w.equal(key, other) }) || w.halt != nil {
		return false, w.halt
	}
	if y.others == nil {
		y.others = map[string][]Value{}
	}
	y.others[text.Text()] = append(alike, key.Share())
	return true, nil
}
