package lists

import (
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Tally counts the keys of the items of one loop. The compiler writes group_by, count_by, index_by and unique
// out as loops, which call a Tally for each item.
type Tally struct {
	counts core.KeyCounts
	// places has, for each item so far, the position of its key in counts.
	places []uint32
	// others holds the keys of unique that cannot be keys of a dict, such as lists. They are grouped by their
	// text, so that only those which print alike are compared.
	others map[string][]core.Value
}

// NewTally returns an empty Tally.
func NewTally() *Tally { return new(Tally) }

// Count counts the key of one item of count_by. The key is a string, a number or a bool.
func (y *Tally) Count(t core.Thread, key core.Value) *core.Halt {
	_, h := y.counts.Add(t, key)
	return h
}

// Counts returns the result of count_by, a dict of each key and its count.
func (y *Tally) Counts() core.Value { return y.counts.Dict() }

// Place notes the key of the next item of group_by.
func (y *Tally) Place(t core.Thread, key core.Value) *core.Halt {
	at, h := y.counts.Add(t, key)
	y.places = append(y.places, uint32(at))
	return h
}

// Groups returns the result of group_by, given the list of the items whose keys were placed. The counts are
// known by then, so each group is allocated once, at its full size.
func (y *Tally) Groups(t core.Thread, items core.Value) (core.Value, *core.Halt) {
	if h := core.ChargeBytes(t, core.SizeOf(items)*core.ValueSize); h != nil {
		return core.Value{}, h
	}
	groups := make([][]core.Value, y.counts.Distinct())
	for i := range groups {
		groups[i] = make([]core.Value, 0, y.counts.CountAt(i))
	}
	for i, at := range y.places {
		groups[at] = append(groups[at], items.Item(i))
	}
	for i, group := range groups {
		y.counts.ReplaceAt(i, core.ListFrom(items, group))
	}
	return y.Counts(), nil
}

// IndexKey notes the key of the next item of index_by, and halts if an earlier item had it.
func IndexKey(t core.Thread, y *Tally, key core.Value) *core.Halt {
	items := y.counts.Distinct()
	at, h := y.counts.Add(t, key)
	if h == nil && at < items {
		return core.Fail(core.CodeInvalidInput, "index_by has the key %s for items %d and %d; group_by keeps all the items of a key", core.Quoted(key), at, items)
	}
	return h
}

// Indexed returns the result of index_by, given the list of the items whose keys were noted.
func Indexed(y *Tally, items core.Value) core.Value {
	for i, item := range items.Items() {
		y.counts.ReplaceAt(i, item)
	}
	return y.Counts()
}

// IsNew tells whether unique sees a key for the first time, and remembers it. The key is anything that == can
// compare.
func (y *Tally) IsNew(t core.Thread, key core.Value) (bool, *core.Halt) {
	if !key.In(core.AnyScalar) {
		return y.isNewOther(t, key)
	}
	at, h := y.counts.Add(t, key)
	return h == nil && y.counts.CountAt(at) == 1, h
}

func (y *Tally) isNewOther(t core.Thread, key core.Value) (bool, *core.Halt) {
	if key.In(core.AnyIterator | core.AnyStream | core.AnyInvalid) {
		return false, core.WrongKind(core.CodeInvalidInput, "the key of unique must be a value that == can compare", key)
	}
	text, h := core.Format(t, key)
	if h != nil {
		return false, h
	}
	alike := y.others[text.Text()]
	w := core.Walk{Thread: t}
	if slices.ContainsFunc(alike, func(other core.Value) bool { return w.Equal(key, other) }) || w.Halt != nil {
		return false, w.Halt
	}
	if y.others == nil {
		y.others = map[string][]core.Value{}
	}
	y.others[text.Text()] = append(alike, key.Share())
	return true, nil
}
