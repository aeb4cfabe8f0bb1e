package lists

import (
	"math"

	"github.com/rillc/rillc/runtime/internal/core"
)

// ranked stands for a key while sorting: its rank is 64 bits that order as one part of the key does.
type ranked struct {
	rank  uint64
	index int
}

// sorter sorts by the first part of the keys, then each run of ties by the next part, and so on.
// So it compares integers, and looks at each part of a key at most once.
type sorter struct {
	core.Walk
	keys    []core.Value
	scratch []ranked
	// direct is set while the keys themselves are compared, for a part that has no rank.
	direct bool
}

// keyPart is a position in tuple keys, and an offset in a string there.
type keyPart struct{ slot, offset int }

const (
	// rankedBytes of a string go in one rank, above a byte that counts those that were left.
	rankedBytes = 7
	// maxRankedPart bounds the recursion over long keys.
	maxRankedPart = 128
)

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

// rank ranks the items by one part of their keys, if that is of one kind that has ranks.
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

// restart keeps the steps of a long sort from adding up to those of too large a value.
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

// sort is a merge sort. Package slices' cannot be interrupted, and calls a function to compare.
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
		// A number to add, rather than a branch that could not be predicted.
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
