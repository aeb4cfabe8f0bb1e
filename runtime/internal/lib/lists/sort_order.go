package lists

import (
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Comparing two Values is slow: it tests their kinds, and follows pointers to strings and tuples. So the sort
// compares integers instead. It gives each key a rank, which is 64 bits that order as the first part of the
// key does, and sorts the ranks. A part is a number, a datetime or seven bytes of a string, in the key itself
// or in one slot of a tuple.
//
// Each run of equal ranks is then ranked by the next part and sorted again, and so on, as in a radix sort
// that starts with the most significant digit. Each part of a key is thus read at most once. For a part that
// has no rank, such as a duration or a big integer, or that lies too far into its key, the run is sorted by
// comparing the keys themselves.
//
// Each of these sorts is a merge sort, so items with equal keys keep their order.

// ranked stands for an item while it is sorted. It has the item's index, and the rank of one part of its key.
type ranked struct {
	rank  uint64
	index int
}

// sorter is the state of one sort. Its Walk polls, and holds the halt for keys that have no order.
type sorter struct {
	core.Walk
	keys []core.Value
	// scratch holds the left half of a merge.
	scratch []ranked
	// direct is set while the keys themselves are compared, for a part that has no rank.
	direct bool
}

// keyPart names a part of a key: the slot if the key is a tuple, and the byte offset if what is there is a
// string.
type keyPart struct{ slot, offset int }

const (
	// rankedBytes is how many bytes of a string go in one rank. The rank's lowest byte is the length of the
	// rest of the string, up to rankedBytes+1, so a string comes before a longer one that starts with it.
	rankedBytes = 7
	// maxRankedPart bounds the recursion over long keys.
	maxRankedPart = 128
)

// sortedOrder returns the indexes of the keys in sorted order. It halts if the keys have no order.
func sortedOrder(t core.Thread, keys []core.Value) ([]ranked, *core.Halt) {
	n := len(keys)
	buffer := make([]ranked, n+n/2)
	s := sorter{Walk: core.Walk{Thread: t}, keys: keys, scratch: buffer[n:]}
	for i, key := range keys {
		if first := keys[0]; key.Kind() != first.Kind() || key.Is(core.KindTuple) && core.SizeOf(key) != core.SizeOf(first) {
			s.Order(first, key, core.CodeTypeMismatch) // halts, with the reason
		}
		if !s.Step() {
			return nil, s.Halt
		}
		buffer[i].index = i
	}
	if n > 1 {
		s.sortFrom(buffer[:n], keyPart{})
	}
	return buffer[:n], s.Halt
}

func (s *sorter) slotOf(item ranked, slot int) core.Value {
	key := s.keys[item.index]
	if key.Is(core.KindTuple) {
		return key.Item(slot)
	}
	return key
}

// sortFrom sorts items whose keys are equal before the given part.
func (s *sorter) sortFrom(items []ranked, part keyPart) {
	slots := 1
	if s.keys[0].Is(core.KindTuple) {
		slots = core.SizeOf(s.keys[0])
	}
	if part.slot == slots {
		return
	}
	isText := s.slotOf(items[0], part.slot).Is(core.KindString)
	s.direct = !s.rank(items, part)
	s.sort(items)
	if s.direct || !isText && part.slot+1 == slots {
		return
	}
	for start, end := 0, 0; start < len(items) && s.Halt == nil; start = end {
		rank := items[start].rank
		for end < len(items) && items[end].rank == rank {
			end++
		}
		switch {
		case end-start == 1:
		case isText && byte(rank) > rankedBytes:
			s.sortFrom(items[start:end], keyPart{part.slot, part.offset + rankedBytes})
		default:
			s.sortFrom(items[start:end], keyPart{slot: part.slot + 1})
		}
	}
}

// rank sets the rank of each item from one part of its key. It returns false if those parts are not all of
// one kind that has ranks.
func (s *sorter) rank(items []ranked, part keyPart) bool {
	const sign = 1 << 63
	kind := s.slotOf(items[0], part.slot).Kind()
	s.restart()
	for i := range items {
		v := s.slotOf(items[i], part.slot)
		switch {
		case !s.Step(), v.Kind() != kind, part.slot+part.offset > maxRankedPart:
			return false
		case v.IsNumber():
			bits := math.Float64bits(v.Float() + 0) // adding 0 turns -0 into 0
			items[i].rank = bits ^ (uint64(int64(bits)>>63) | sign)
		case kind == core.KindDatetime:
			items[i].rank = uint64(core.UnixMilli(v)) ^ sign
		case kind == core.KindString:
			items[i].rank = rankText(v.Text()[part.offset:])
		default:
			return false
		}
	}
	return true
}

func rankText(s string) uint64 {
	rank := uint64(min(len(s), rankedBytes+1))
	for i := range min(len(s), rankedBytes) {
		rank |= uint64(s[i]) << (56 - 8*i)
	}
	return rank
}

// restart sets the Walk's count of steps back, but keeps its distance to the next poll. The steps of a long
// sort would otherwise add up to the limit that is meant for one value.
func (s *sorter) restart() { s.Steps, s.CheckedAt = s.Steps-s.CheckedAt, 0 }

func (s *sorter) before(a, b ranked) bool {
	if s.direct {
		return s.keyBefore(a.index, b.index)
	}
	return a.rank < b.rank
}

func (s *sorter) keyBefore(i, j int) bool {
	s.restart()
	return s.Step() && s.Order(s.keys[i], s.keys[j], core.CodeTypeMismatch) < 0
}

// sort is a stable merge sort, with an insertion sort for short runs. The sorts of package slices cannot be
// interrupted, and call a function for each comparison.
func (s *sorter) sort(items []ranked) {
	const short = 12
	if s.Halt != nil || len(items) < 2 {
		return
	}
	if len(items) <= short && !s.direct {
		for i := 1; i < len(items); i++ {
			item, j := items[i], i
			for ; j > 0 && item.rank < items[j-1].rank; j-- {
				items[j] = items[j-1]
			}
			items[j] = item
		}
		s.Steps += short
		s.Step()
		return
	}
	middle := len(items) / 2
	s.sort(items[:middle])
	s.sort(items[middle:])
	if s.Halt == nil && s.before(items[middle], items[middle-1]) {
		s.merge(items, middle)
	}
}

func (s *sorter) merge(items []ranked, middle int) {
	left := s.scratch[:copy(s.scratch, items[:middle])]
	i, j := 0, middle
	for out := 0; i < len(left) && j < len(items); out++ {
		if h := core.PollAt(s.Thread, out); h != nil {
			s.Stop(h)
			return
		}
		// The outcome is used as an index, since a branch on it could not be predicted.
		pair, right := [2]ranked{left[i], items[j]}, 0
		if pair[1].rank < pair[0].rank {
			right = 1
		}
		if s.direct {
			right = 0
			if s.keyBefore(pair[1].index, pair[0].index) {
				right = 1
			}
		}
		items[out] = pair[right&1]
		i, j = i+1-right, j+right
	}
	copy(items[j-len(left)+i:], left[i:])
}
