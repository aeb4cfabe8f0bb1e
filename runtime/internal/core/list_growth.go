package core

import (
	"math"
)

// This file has the appends to a list that may be shared. They claim spare capacity as growth.go describes,
// so the list that they are given never changes.
//
// A spare cell always has a nil pointer, so appending a plain number writes only the cell's second word and
// needs no write barrier. Whatever shortens a list in place must clear the cells that it gives back.
//
// In a hot loop, generated code tries CanPush and Push, or their forms for numbers, before it calls
// ListAppend. Go inlines those, but could not inline ListAppend.

// ListAppend is `list[...list, item]`, in amortised constant time. It halts if the item is of another kind
// than the list's, or the result would be too large.
func ListAppend(t Thread, list, item Value) (Value, *Halt) {
	const ready = flagGrowable | flagUniform
	have := SizeOf(list)
	if list.n&ready == ready && have > 0 && list.Item(0).Kind() == item.Kind() && !item.IsBig() && (have+1)*ValueSize <= t.maxSize && t.claim(list.p, have, have+1) {
		if slot := list.cellAt(have); item.IsNumber() {
			if Checking {
				checkNumberCell(slot)
			}
			slot.n = item.n
		} else {
			*slot = item
		}
		return Value{list.p, list.n + 1}, nil
	}
	if list.n&flagUniform != 0 && have > 0 && have < shortList && list.Item(0).Kind() == item.Kind() && (have+1)*ValueSize <= t.maxSize {
		return t.appendToCopy(list, item), nil
	}
	return joinLists(t, list, []Value{item}, !item.Is(KindInvalid))
}

// shortList is the length below which a loop copies faster than a call does.
const shortList = 12

// appendToCopy copies a short uniform list to new growable storage, and appends an item of the list's kind.
func (t Thread) appendToCopy(list, item Value) Value {
	items := list.Items()
	numbers := item.IsNumber() && (list.n&flagPointerFree != 0 || allNumbers(items))
	first, flags := t.newBlock(min(GrownCapacity(len(items), len(items)+1), t.maxSize/ValueSize), len(items)+1, numbers)
	if numbers {
		cells := numberCells(first, len(items)+1)
		for i := range items {
			cells[i].n = items[i].n
		}
		cells[len(items)].n = item.n
	} else {
		cells := valueCells(first, len(items)+1)
		cells[copy(cells, items)] = item
	}
	return tagged(KindList, first, flags|flagUniform|uint64(len(items)+1))
}

// CanPushNumber tells whether PushNumber may be used: the list has spare capacity, and no other goroutine can
// claim it. No size need be checked, since no capacity is ever made beyond the size limit.
func CanPushNumber(t Thread, list Value) bool {
	return list.n&flagGrowable != 0 && (list.n&flagOwned != 0 || t.alone()) && headerOf(list.p).isFreeAt(uint32(list.n))
}

// CanPush tells whether Push may be used: the list has spare capacity that can hold a pointer, and no other
// goroutine can claim it.
func CanPush(t Thread, list Value) bool {
	return list.n&(flagGrowable|flagPointerFree) == flagGrowable && (list.n&flagOwned != 0 || t.alone()) && headerOf(list.p).isFreeAt(uint32(list.n))
}

// PushNumber appends a number to a list of numbers for which CanPushNumber holds.
func PushNumber(list Value, item float64) Value {
	if Checking {
		checkNumberCell(list.cell(list.Len()))
	}
	headerOf(list.p).used++
	list.cellAt(SizeOf(list)).n = math.Float64bits(item)
	return Value{list.p, list.n + 1}
}

// Push appends an item of the list's kind to a list for which CanPush holds.
func Push(list, item Value) Value {
	headerOf(list.p).used++
	*list.cellAt(SizeOf(list)) = item
	return Value{list.p, list.n + 1}
}

// PathAppend appends an item to a list that is needed only for one call, as the path of a recursive search
// is. Unappend follows that call. If a short list has to be copied, the copy gets spare capacity for the
// deeper calls too, so that a search seldom allocates.
func PathAppend(t Thread, list, item Value) (Value, *Halt) {
	const depth = 16
	if t.alone() && (list.n&flagGrowable == 0 || !headerOf(list.p).isFreeAt(uint32(list.n))) {
		list = Reserve(t, list, depth, item.IsNumber())
	}
	return ListAppend(t, list, item)
}

// Unappend turns the last cell of a list back into spare capacity, for the next append to claim. Nothing may
// read the list afterwards. It clears the cell, because appending a number does not write a spare cell's
// pointer.
func Unappend(t Thread, list Value) {
	if list.n&flagGrowable != 0 && t.alone() && headerOf(list.p).used == uint32(list.n) {
		headerOf(list.p).used--
		if last := list.cell(-1); !last.IsNumber() {
			*last = Value{}
		}
	}
}

// Reserve returns a copy of a list with spare capacity for more items. It returns the list itself if that
// already has as many items as are to come, or would become too large. The flag numbers says that the items
// to come are plain numbers.
func Reserve(t Thread, list Value, more int, numbers bool) Value {
	have := SizeOf(list)
	if have >= more || have+more > t.maxSize/ValueSize {
		return list
	}
	first, flags := t.regrow(list, have+more, have, numbers && allNumbers(list.Items()))
	return tagged(KindList, first, flags|list.n&flagUniform|uint64(have))
}

// ListConcat is list[...a, ...b], where b is shared.
func ListConcat(t Thread, a, b Value) (Value, *Halt) {
	if IsPrepend(SizeOf(a), SizeOf(b)) && !a.IsOwned() && a.n&b.n&flagUniform != 0 && a.Item(0).Kind() == b.Item(0).Kind() &&
		SizeOf(a)+SizeOf(b) <= t.maxSize/ValueSize {
		return UniformList(Prepend(t, a.Items(), b.Items())...), nil
	}
	return joinLists(t, a, b.Items(), b.n&flagUniform != 0)
}

// joinLists appends more to a list, and halts if the result has items of different kinds. The flag uniform
// says that those in more are known to be valid and of one kind.
func joinLists(t Thread, list Value, more []Value, uniform bool) (Value, *Halt) {
	joined, h := extend(t, list, more)
	if h != nil {
		return Value{}, h
	}
	if uniform && list.n&flagUniform != 0 && (SizeOf(list) == 0 || len(more) == 0 || list.Item(0).Kind() == more[0].Kind()) {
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

// extend appends to a list in amortised constant time, and checks no kinds. It writes in the list's spare
// capacity if it can claim that, and otherwise copies.
func extend(t Thread, list Value, more []Value) (Value, *Halt) {
	have, need := SizeOf(list), SizeOf(list)+len(more)
	if h := t.CheckSize(need * ValueSize); h != nil {
		return Value{}, h
	}
	if need == 0 {
		return List(nil), nil
	}
	if list.n&flagGrowable == 0 && have >= LongList && len(more) > 0 && t.run.hasCaches() {
		if longer := ClaimAfter(t, list.Items(), len(more)); longer != nil {
			copy(longer[have:], more)
			return List(longer), nil
		}
	}
	first, flags := list.p, list.n&(flagGrowable|flagPointerFree)
	numbers := allNumbers(more)
	if flags&flagGrowable == 0 || flags&flagPointerFree != 0 && !numbers || !t.claim(first, have, need) {
		numbers = numbers && (flags&flagPointerFree != 0 || allNumbers(list.Items()))
		first, flags = t.regrow(list, min(GrownCapacity(have, need), t.maxSize/ValueSize), need, numbers)
	}
	storeCells(first, have, more, flags)
	return tagged(KindList, first, flags|uint64(need)), nil
}

// allNumbers tells whether the items are plain numbers, which hold no pointers.
func allNumbers(items []Value) bool {
	for i := range items {
		if !items[i].IsNumber() {
			return false
		}
	}
	return true
}

// GrownCapacity returns the capacity of the storage for a list that grows from have items to need. A list
// that more than doubles at once gets no spare capacity.
func GrownCapacity(have, need int) int {
	const doublesUpTo = 1024
	switch {
	case need > 2*have+1:
		return need
	case need < doublesUpTo:
		return 2*need + 1
	}
	return need + need/2
}
