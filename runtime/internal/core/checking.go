package core

import (
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/bytescan"
)

// The runtime trusts the compiler and its own invariants, and reads memory accordingly. The build tag
// rillcheck makes it test them, so that a broken one stops the run where it would have given a wrong answer.
// The tests build their random programs that way. Without the tag, Go removes every `if Checking` before it
// decides what to inline, so the checks cost nothing.

// require panics if an invariant does not hold. The run reports the panic as a halt that nothing catches.
func require(holds bool, broken string) {
	if !holds {
		panic("internal error: " + broken)
	}
}

// checkNumberCell is called before a number is stored by writing only the second word of a cell.
func checkNumberCell(cell *Value) {
	require(cell.p == nil, "a number is written over a cell that still has a pointer")
}

// checkSpareCell tests that the cell which the next append to a list would get holds no pointer. It skips the
// test if another goroutine could be claiming that cell.
func checkSpareCell(t Thread, list Value) {
	if t.threadState == nil || !t.alone() || !list.Is(KindList) || list.n&flagGrowable == 0 {
		return
	}
	if headerOf(list.p).isFreeAt(uint32(SizeOf(list))) {
		require(list.cell(list.Len()).p == nil, "a spare cell of a list still has a pointer")
	}
}

func checkOwnedList(list Value) {
	require(list.Is(KindList) && list.IsOwned() && list.n&flagGrowable != 0, "a list is changed in place by what does not own it")
	require(int(headerOf(list.p).used&^loadMark) == SizeOf(list), "an owned list shares its storage with a longer one")
}

// CheckValue tests that the flags of a value are true of what it holds. It goes one level down, and
// is called for each part of a value that is printed.
func CheckValue(t Thread, v Value) {
	checkSpareCell(t, v)
	switch v.Kind() {
	case KindNumber:
		require(Finite(v.Number()), "a number is not finite")
	case KindString:
		require(utf8.ValidString(v.Text()), "a string is not UTF-8")
		require(!KnownASCII(v) || bytescan.IsASCII(v.Text()), "a string is wrongly marked as ASCII")
	case KindList, KindTuple:
		checkItems(v)
	case KindDict, KindOrdered:
		checkEntries(v)
	case KindUnset:
		require(false, "the absence of a value is used as one")
	}
}

func checkItems(list Value) {
	for _, item := range list.Items() {
		require(list.n&flagUniform == 0 || list.Is(KindTuple) || item.Kind() == list.Item(0).Kind() && !item.Is(KindInvalid), "a list is wrongly marked as uniform")
		require(list.n&flagPointerFree == 0 || item.IsNumber(), "a pointer is kept in memory that the collector does not scan")
		require(!item.IsOwned() || list.IsOwned(), "a shared list has an owned item")
	}
}

func checkEntries(dict Value) {
	if IsTable(dict) {
		count := 0
		dict.eachEntry(func(entry) { count++ })
		require(count == SizeOf(dict), "a dict has another size than its table")
		return
	}
	keys := ShapeOf(dict).keys
	require(len(keys) == SizeOf(dict), "a dict has another size than its shape")
	for i, key := range keys {
		require(i == 0 || dict.Is(KindOrdered) || compareKeys(keys[i-1], key) < 0, "the keys of a dict are out of order")
		require(!dict.Slot(i).IsOwned(), "a shaped dict has an owned value")
	}
}
