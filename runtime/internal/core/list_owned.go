package core

// This file has the updates that change an owned list in place. An owned list is always growable, and its
// header counts exactly its own items as used.
//
// Unless its comment says otherwise, a function here takes a list that the caller will not use again. If that
// list is owned it is changed in place, and if not, its items are left as they are. Either way the result may
// be owned. A function that returns no halt still charges for a copy, and if the charge is refused, the run
// ends at its next poll.

// ToEnd is a bound past the end of any list or string.
const ToEnd = MaxExact

// ensureOwned returns an owned list with the same items and at least that capacity, which is the list itself
// if possible. The flag numbers says that the caller will store only plain numbers, so that the storage may
// be pointer-free.
func (t Thread) ensureOwned(list Value, capacity int, numbers bool) Value {
	if list.IsOwned() && capacity <= int(headerOf(list.p).capacity) && (numbers || list.n&flagPointerFree == 0) {
		return list
	}
	numbers = numbers && (list.n&flagPointerFree != 0 || allNumbers(list.Items()))
	first, flags := t.regrow(list, max(capacity, 1), SizeOf(list), numbers)
	return tagged(KindList, first, flags|flagOwned|list.n&(flagUniform|flagOwnsItems|lengthMask))
}

// resized changes the length of an owned list within its capacity. It clears the cells that it drops, since
// spare cells must hold no pointer.
func (v Value) resized(size int) Value {
	if Checking {
		checkOwnedList(v)
	}
	if size < SizeOf(v) && v.n&flagPointerFree == 0 {
		clear(v.Items()[size:])
	}
	g := headerOf(v.p)
	g.used = g.used&loadMark | uint32(size)
	return Value{v.p, v.n&^lengthMask | uint64(size)}
}

// ListPush appends an item to a list that the caller will not use again. It works as ListAppend does, but the
// result is owned if nothing else can have its storage.
func ListPush(t Thread, list, item Value) (Value, *Halt) {
	longer, h := ListAppend(t, list, item)
	return extended(list, longer), h
}

// ListPushAll appends the items of more to a list that the caller will not use again. It works as ListConcat
// does, but the result is owned if nothing else can have its storage.
func ListPushAll(t Thread, list, more Value) (Value, *Halt) {
	longer, h := ListConcat(t, list, more)
	return extended(list, longer), h
}

// extended marks the result of an append to list as owned, if it has new storage or list was owned.
func extended(list, longer Value) Value {
	if longer.n&flagGrowable != 0 && (list.IsOwned() || longer.p != list.p) {
		longer.n |= flagOwned | list.n&flagOwnsItems
	}
	return longer
}

// Sublist is `slice<from:to>` of a list, for whole bounds. It leaves the list as it is, and the result shares
// its storage.
func Sublist(list Value, from, to Int) Value {
	start, end := wholeBounds(from, to, SizeOf(list))
	return PartOfList(list, start, end)
}

// wholeBounds turns the bounds of a slice into offsets from 0 to length. A negative bound counts from the
// end.
func wholeBounds(from, to Int, length int) (start, end int) {
	size := Int(length)
	from = min(max(from+from>>63&size, 0), size)
	return int(from), int(min(max(to+to>>63&size, from), size))
}

// Cut is `slice<from:to>` of a list that the caller will not use again. An owned list stays owned and keeps
// its storage, so it can serve as a stack or a queue. Cutting off its front moves the growth header into the
// last cell that was dropped.
func Cut(list Value, from, to Int) Value {
	start, end := wholeBounds(from, to, SizeOf(list))
	switch {
	case !list.IsOwned():
		return PartOfList(list, start, end)
	case start == end:
		return list.resized(0)
	case start == 0:
		return list.resized(end)
	}
	list = list.resized(end)
	g := *headerOf(list.p)
	if list.n&flagPointerFree == 0 {
		clear(list.Items()[:start])
	}
	list = list.withoutFirst(start)
	*headerOf(list.p) = growthHeader{g.capacity - min(g.capacity, uint32(start)), g.used - uint32(start)}
	return list
}

// CanDrop tells whether Drop may be used: the list is owned, has at least count items, and is pointer-free,
// so that no cell has to be cleared.
func CanDrop(list Value, count uint32) bool {
	return list.n&(flagOwned|flagPointerFree) == flagOwned|flagPointerFree && uint32(list.n) >= count
}

// Drop removes the last count items of a list for which CanDrop holds.
func Drop(list Value, count uint32) Value {
	headerOf(list.p).used -= count
	return Value{list.p, list.n - uint64(count)}
}

// CanSetNumber tells whether SetNumber may be used on a list of plain numbers.
func CanSetNumber(list Value) bool { return list.n&flagOwned != 0 }

// SetNumber replaces an item of a list of plain numbers for which CanSetNumber holds. HasIndex must hold for
// i.
func SetNumber[N Position](list Value, i N, item float64) Value {
	if Checking {
		checkOwnedList(list)
		checkNumberCell(list.cell(int64(i)))
	}
	list.cell(int64(i)).n = Number(item).n
	return list
}

// CanSet tells whether Set may be used: the list is owned, and its storage can hold pointers.
func CanSet(list Value) bool { return list.n&(flagOwned|flagPointerFree) == flagOwned }

// Set replaces an item of a list for which CanSet holds, by one of the same kind that is not a number.
// HasIndex must hold for i. If the item is owned, the list now owns it.
func Set[N Position](list Value, i N, item Value) Value {
	if Checking {
		checkOwnedList(list)
	}
	*list.cell(int64(i)) = item
	list.n |= item.n & flagOwned / (flagOwned / flagOwnsItems)
	return list
}

// SetAt replaces an item by one of the same kind, and returns an owned list. HasIndex must hold for i. If the
// item is owned, the list now owns it.
func SetAt[N Position](t Thread, list Value, i N, item Value) Value {
	list = t.ensureOwned(list, SizeOf(list), item.IsNumber())
	switch {
	case list.n&flagPointerFree != 0:
		return SetNumber(list, i, item.Float())
	case item.IsOwned():
		list.n |= flagOwnsItems
	}
	*list.cell(int64(i)) = item
	return list
}

// ListWith returns a copy of a list with the item at i replaced by one of the same kind. The list must not be
// owned, and the result is not.
func ListWith[N Position](t Thread, list Value, i N, item Value) Value {
	return SetAt(t, list, i, item).Share()
}

// spliceBounds gives how many items a splice keeps at the front, and where those at the back start.
func spliceBounds(list Value, to, from Int) (front, back int) {
	_, front = wholeBounds(0, to, SizeOf(list))
	back, _ = wholeBounds(from, ToEnd, SizeOf(list))
	return front, back
}

func spansOneItem(list Value, to, from Int) bool {
	return from == to+1 && uint64(to) < uint64(SizeOf(list))
}

// CheckSplice halts if Splice would give a list that is too large.
func CheckSplice(t Thread, list Value, to, from Int, inserts bool) *Halt {
	if inserts && spansOneItem(list, to, from) {
		return t.CheckSize(SizeOf(list) * ValueSize)
	}
	front, back := spliceBounds(list, to, from)
	size := front + SizeOf(list) - back
	if inserts {
		size++
	}
	return t.CheckSize(size * ValueSize)
}

// Splice is `list[...slice<:to>, item, ...slice<from:>]`, and returns an owned list. The item is of the
// list's kind, or Unset to insert nothing. The caller has made sure that the result is not too large.
func Splice(t Thread, list Value, to, from Int, item Value) Value {
	if list.IsOwned() && item.IsNumber() && list.n&flagPointerFree != 0 && spansOneItem(list, to, from) {
		return SetNumber(list, to, item.Float())
	}
	front, back := spliceBounds(list, to, from)
	have, gap := SizeOf(list), 1
	if item.Is(KindUnset) {
		gap = 0
	}
	// Items that end up in the list twice have two references.
	if back < front {
		list = list.Share()
	}
	need, capacity := front+gap+have-back, have
	if need > have {
		capacity = need
		if !list.IsOwned() || need > int(headerOf(list.p).capacity) {
			capacity = max(need, min(GrownCapacity(have, need), t.maxSize/ValueSize))
		}
	}
	list = t.ensureOwned(list, capacity, gap == 0 || item.IsNumber())
	if need != have {
		storeCells(list.p, front+gap, list.Items()[back:], list.n)
	}
	list = list.resized(need)
	if gap == 1 {
		storeCells(list.p, front, []Value{item}, list.n)
	}
	return list
}

// Spliced returns a copy of a list that has been spliced as by Splice. The list must not be owned, and the
// result is not.
func Spliced(t Thread, list Value, to, from Int, item Value) Value {
	return Splice(t, list, to, from, item).Share()
}

// SharedAt returns the item at an index for which HasIndex holds, from a list that stays in use. If the list
// owned the item, it no longer does, since the caller now has a second reference.
func SharedAt[N Position](list Value, i N) Value {
	cell := list.cell(int64(i))
	if cell.IsOwned() {
		*cell = cell.Share()
	}
	return *cell
}

// SharedOr is SharedAt for any index. It returns the fallback if HasIndex does not hold.
func SharedOr[N Position](list Value, i N, fallback Value) Value {
	if HasIndex(list, i) {
		return SharedAt(list, i)
	}
	return fallback
}
