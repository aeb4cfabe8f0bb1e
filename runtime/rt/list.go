package rt

import (
	"sync/atomic"
	"unsafe"
)

func sequence(kind Kind, items []Value, flags uint64) Value {
	if len(items) == 0 {
		return tagged(kind, unsafe.Pointer(&anchor), flagUniform)
	}
	return tagged(kind, unsafe.Pointer(unsafe.SliceData(items)), flags|uint64(len(items)))
}

// List boxes items, which the caller no longer changes. Their types may differ.
func List(items []Value) Value { return sequence(KindList, items, 0) }

// UniformList boxes items that are known to be valid and of one type.
func UniformList(items ...Value) Value { return sequence(KindList, items, flagUniform) }

// Tuple boxes items, which the caller no longer changes.
func Tuple(items ...Value) Value { return sequence(KindTuple, items, 0) }

// Items gives the elements of a list or tuple. They are not to be changed.
func (v Value) Items() []Value { return unsafe.Slice((*Value)(v.p), v.n&lengthMask) }

// Item gives an element that is known to exist.
func (v Value) Item(i int) Value { return *(*Value)(unsafe.Add(v.p, i*valueSize)) }

// Count is the length of a list or tuple.
func (v Value) Count() float64 { return float64(int64(v.n & lengthMask)) }

// ListLiteral makes a list whose elements must have one type. An invalid element fits any.
func ListLiteral(items ...Value) (Value, *Halt) { return checkUniform(List(items)) }

func checkUniform(list Value) (Value, *Halt) {
	if list.n&flagUniform != 0 {
		return list, nil
	}
	want, flags := KindInvalid, uint64(flagUniform)
	for i, item := range list.Items() {
		switch kind := item.Kind(); {
		case kind == KindInvalid:
			flags = 0
		case want == KindInvalid:
			want = kind
		case kind != want:
			return Value{}, Fatal(CodeType, "a list has one element type, but element %d is a %s after a %s; "+
				`for mixed values write a tuple, as in tuple[0, "Done"]`, i, kind, want)
		}
	}
	list.n |= flags
	return list, nil
}

// ListAppend is list[...list, item].
func ListAppend(t Thread, list, item Value) (Value, *Halt) {
	return ListConcat(t, list, item.asList())
}

// asList views v as a list of one. It does not escape from ListAppend, so it costs nothing.
func (v *Value) asList() Value {
	var flags uint64
	if !v.Is(KindInvalid) {
		flags = flagUniform
	}
	return tagged(KindList, unsafe.Pointer(v), flags|1)
}

// ListConcat is list[...a, ...b].
func ListConcat(t Thread, a, b Value) (Value, *Halt) {
	joined, h := extend(t, a, b.Items())
	if h != nil {
		return Value{}, h
	}
	if a.n&b.n&flagUniform != 0 && (a.size() == 0 || b.size() == 0 || a.Item(0).Kind() == b.Item(0).Kind()) {
		joined.n |= flagUniform
		return joined, nil
	}
	return checkUniform(joined)
}

// TupleConcat is tuple[...a, ...b], where each may be a list too.
func TupleConcat(t Thread, a, b Value) (Value, *Halt) {
	joined, h := extend(t, a, b.Items())
	if h != nil {
		return Value{}, h
	}
	return Tuple(joined.Items()...), nil
}

// extend appends to a list in amortised constant time. Spare room after a growable list goes
// to the first extension that claims it, so no list that exists ever changes.
func extend(t Thread, list Value, more []Value) (Value, *Halt) {
	have, need := list.size(), list.size()+len(more)
	if h := t.CheckSize(need * valueSize); h != nil {
		return Value{}, h
	}
	if need == 0 {
		return List(nil), nil
	}
	if list.n&flagGrowable != 0 && claim(list.p, have, need) {
		copy(unsafe.Slice((*Value)(list.p), need)[have:], more)
		return tagged(KindList, list.p, flagGrowable|uint64(need)), nil
	}
	room := need
	if len(more) <= have {
		room += need/2 + 2
	}
	block := make([]Value, 1+room)
	block[0].n = growthHeader(room, need)
	copy(block[1+copy(block[1:], list.Items()):], more)
	return tagged(KindList, unsafe.Pointer(&block[1]), flagGrowable|uint64(need)), nil
}

// growthHeader is the word before a growable string or list: its room, and how much is claimed.
// Past 32 bits it claims no room, and growing copies.
func growthHeader(room, used int) uint64 {
	if uint64(room) >= 1<<32 {
		return 0
	}
	return uint64(room)<<32 | uint64(used)
}

func claim(first unsafe.Pointer, have, need int) bool {
	word := (*uint64)(unsafe.Add(first, -8))
	room := int(atomic.LoadUint64(word) >> 32)
	return need <= room && atomic.CompareAndSwapUint64(word, growthHeader(room, have), growthHeader(room, need))
}

// ListBuilder collects the results of a collection operator.
type ListBuilder struct{ items []Value }

// NewListBuilder starts with room for some results.
func NewListBuilder(room int) ListBuilder { return ListBuilder{make([]Value, 0, room)} }

// Capacity is the room to start with for the results of going over source.
func Capacity(t Thread, source Value) int {
	if !source.Is(KindList) {
		return 0
	}
	return min(source.size(), t.maxIterations, t.maxSize/valueSize)
}

// SpanCapacity is Capacity for a range.
func SpanCapacity(t Thread, source Span) int {
	return min(source.Count(), t.maxIterations, t.maxSize/valueSize)
}

// Room halts if one more result would make the list too large.
func (b *ListBuilder) Room(t Thread) *Halt {
	if len(b.items) >= t.maxSize/valueSize {
		return t.tooLarge()
	}
	return nil
}

// Add collects one result.
func (b *ListBuilder) Add(item Value) { b.items = append(b.items, item) }

// List ends the collecting.
func (b *ListBuilder) List() Value { return List(b.items) }

// UniformList ends the collecting of results that are known to be valid and of one type.
func (b *ListBuilder) UniformList() Value { return UniformList(b.items...) }
