package core

import (
	"slices"
	"testing"
)

// olderIndex mostly picks the newest version, which is the one that may grow in place.
func olderIndex(count int, pick func(int) int) int {
	if pick(4) > 0 {
		return count - 1
	}
	return pick(count)
}

func TestAppendLeavesEveryVersionOfAListAsItWas(t *testing.T) {
	inRun(t, func(thread Thread) {
		random := seeded()
		lists, want := []Value{List(nil)}, [][]Value{nil}
		for step := range 3000 {
			from, item := olderIndex(len(lists), random.IntN), Number(float64(step))
			if random.IntN(50) == 0 {
				item = Nil() // a pointer, which must not go into a block of numbers
			}
			list := lists[from]
			if step%7 == 0 {
				list = Reserve(thread, list, 20, allNumbers(list.Items()))
			}
			var longer Value
			if item.IsNumber() && CanPushNumber(thread, list) {
				longer = PushNumber(list, item.Number())
			} else {
				longer = succeeded(ListAppend(thread, list, item))
			}
			if longer.n&flagPointerFree != 0 && !allNumbers(longer.Items()) {
				t.Fatalf("step %d put a pointer where the collector does not look", step)
			}
			lists, want = append(lists, longer), append(want, append(slices.Clip(want[from]), item))
		}
		for i, list := range lists {
			if !slices.Equal(list.Items(), want[i]) {
				t.Fatalf("version %d is %s, want %s", i, list, List(want[i]))
			}
		}
	})
}
