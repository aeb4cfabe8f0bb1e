package core

import (
	"runtime"
	"slices"
	"strconv"
	"testing"
)

func TestOwnedListsFollowAModelAndLeaveSharedVersionsAlone(t *testing.T) {
	for name, itemOf := range map[string]func(int) Value{
		"numbers": func(n int) Value { return Number(float64(n)) },
		"strings": func(n int) Value { return String(strconv.Itoa(n)) },
		"some big": func(n int) Value {
			if n%40 == 0 {
				return Digits("9007199254740993")
			}
			return Number(float64(n))
		},
	} {
		t.Run(name, func(t *testing.T) { inRun(t, func(thread Thread) { updateAtRandom(t, thread, itemOf) }) })
	}
}

func updateAtRandom(t *testing.T, thread Thread, itemOf func(int) Value) {
	random, list := seeded(), List(nil)
	var want []Value
	var kept []Value
	var keptWant [][]Value
	for step := range 20_000 {
		item, size := itemOf(step), len(want)
		at, other := random.IntN(size+1), random.IntN(size+1)
		switch choice := random.IntN(20); {
		case choice < 9 || size == 0:
			list, want = succeeded(ListPush(thread, list, item)), append(want, item)
		case choice < 11:
			list, want = Cut(list, 0, -1), want[:size-1]
		case choice < 13:
			list, want = Cut(list, 1, ToEnd), want[1:]
		case choice < 15:
			list, want[at%size] = SetAt(thread, list, at%size-size*(step%2), item), item
		case choice < 17:
			list, want = succeeded(Remove(thread, list, Number(float64(at%size)))), slices.Delete(want, at%size, at%size+1)
		case choice < 19 && size < 60:
			list, want = Splice(thread, list, Int(at), Int(other), item), slices.Concat(want[:at], []Value{item}, want[other:])
		default:
			list = list.Share()
			kept, keptWant = append(kept, list), append(keptWant, slices.Clone(want))
		}
		if !slices.Equal(list.Items(), want) || list.n&flagPointerFree != 0 && !allNumbers(want) {
			t.Fatalf("step %d gave %s, want %s", step, list, List(want))
		}
	}
	runtime.GC()
	for i, old := range kept {
		if !slices.Equal(old.Items(), keptWant[i]) {
			t.Fatalf("a shared version became %s, from %s", old, List(keptWant[i]))
		}
	}
}

func TestAStackAndAQueueThatAreOwnedDoNotAllocateAtEachStep(t *testing.T) {
	inRun(t, func(thread Thread) {
		list := List(nil)
		for i := range 1000 {
			list = succeeded(ListPush(thread, list, Number(float64(i))))
		}
		allocations := testing.AllocsPerRun(5000, func() {
			list = succeeded(ListPush(thread, Cut(list, 0, -1), Number(1)))
			list = succeeded(ListPush(thread, Cut(list, 1, ToEnd), Number(2)))
		})
		if allocations != 0 {
			t.Errorf("%v allocations a step", allocations)
		}
	})
}

func TestAPartIsReclaimedOnlyFromItsOwner(t *testing.T) {
	inRun(t, func(thread Thread) {
		row := SetAt(thread, UniformList(Number(1)), 0, Number(2))
		grid := SetAt(thread, UniformList(List(nil), List(nil)), 0, row)
		if other := Reclaim(grid, Number(1), grid.Item(0)); other.IsOwned() || other.p == row.p {
			t.Error("it was taken from under another key")
		}
		taken := Reclaim(grid, Number(0), grid.Item(0))
		if taken != row || grid.Item(0).IsOwned() {
			t.Error("it was not taken from its owner")
		}
		if grid = SetAt(thread, grid, 0, taken).Share(); grid.Item(0).IsOwned() {
			t.Error("a shared list still owns an item")
		}
	})
}
