package core

// An owned list is changed in place. It is always growable, and its header counts just its own items
// as used. Each function here takes a list that the caller will not use again, copies it unless it is
// owned, and gives a list that may be. Those without a halt leave it to the run's next poll.

// ToEnd is a bound past the end of any list or string.
const ToEnd = MaxExact

// owned gives a list that can be changed, with room for some items in all.
func (t Thread) ensureOwned(list Value, capacity int, numbers bool) Value {
	if list.IsOwned() && capacity <= int(headerOf(list.p).capacity) && (numbers || list.n&flagPointerFree == 0) {
		return list
	}
	numbers = numbers && (list.n&flagPointerFree != 0 || allNumbers(list.Items()))
	first, flags := t.regrow(list, max(capacity, 1), SizeOf(list), numbers)
	return tagged(KindList, first, flags|flagOwned|list.n&(flagUniform|flagOwnsItems|lengthMask))
}

// resized changes the length of an owned list within its room. Cells past the end hold no pointer.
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

// ListPush is ListAppend.
func ListPush(t Thread, list, item Value) (Value, *Halt) {
	longer, h := ListAppend(t, list, item)
	return extended(list, longer), h
}

// ListPushAll is ListConcat.
func ListPushAll(t Thread, list, more Value) (Value, *Halt) {
	longer, h := ListConcat(t, list, more)
	return extended(list, longer), h
}

// extended marks a longer list as owned if it has new storage, or that of an owned list.
func extended(list, longer Value) Value {
	if longer.n&flagGrowable != 0 && (list.IsOwned() || longer.p != list.p) {
		longer.n |= flagOwned | list.n&flagOwnsItems
	}
	return longer
}

// Sublist is `slice<from:to>` of a list, for whole bounds. It only reads the list.
func Sublist(list Value, from, to Int) Value {
	start, end := wholeBounds(from, to, SizeOf(list))
	return PartOfList(list, start, end)
}

func wholeBounds(from, to Int, length int) (start, end int) {
	size := Int(length)
	from = min(max(from+from>>63&size, 0), size)
	return int(from), int(min(max(to+to>>63&size, from), size))
}

// Cut is Sublist. Cutting the front moves the header into the last cell that was dropped.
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

// CanDrop tells whether Drop may be used.
func CanDrop(list Value, count uint32) bool {
	return list.n&(flagOwned|flagPointerFree) == flagOwned|flagPointerFree && uint32(list.n) >= count
}

// Drop is Cut of the last items, after CanDrop.
func Drop(list Value, count uint32) Value {
	headerOf(list.p).used -= count
	return Value{list.p, list.n - uint64(count)}
}

// CanSetNumber tells whether SetNumber may be used on a list of plain numbers.
func CanSetNumber(list Value) bool { return list.n&flagOwned != 0 }

// SetNumber is SetAt after CanSetNumber.
func SetNumber[N Position](list Value, i N, item float64) Value {
	if Checking {
		checkOwnedList(list)
		checkNumberCell(list.cell(int64(i)))
	}
	list.cell(int64(i)).n = Number(item).n
	return list
}

// CanSet tells whether Set may be used.
func CanSet(list Value) bool { return list.n&(flagOwned|flagPointerFree) == flagOwned }

// Set is SetAt after CanSet, for an item that is no number.
func Set[N Position](list Value, i N, item Value) Value {
	if Checking {
		checkOwnedList(list)
	}
	*list.cell(int64(i)) = item
	list.n |= item.n & flagOwned / (flagOwned / flagOwnsItems)
	return list
}

// SetAt replaces an item that HasIndex has found by one of the same kind, which the caller may own.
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

// ListWith is SetAt for a list that is not owned, and so gives one that is not.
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

// Splice is list[...slice<:to>, item, ...slice<from:>], for an item of the list's kind, or Unset for none.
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
			capacity = max(need, min(grownCapacity(have, need), t.maxSize/ValueSize))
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

// Spliced is Splice for a list that is not owned, and so gives one that is not.
func Spliced(t Thread, list Value, to, from Int, item Value) Value {
	return Splice(t, list, to, from, item).Share()
}

// SharedAt is AtIndex for an item that the list may own. The item is shared from then on.
func SharedAt[N Position](list Value, i N) Value {
	cell := list.cell(int64(i))
	if cell.IsOwned() {
		*cell = cell.Share()
	}
	return *cell
}
