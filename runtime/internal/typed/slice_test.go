package typed_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
	"github.com/rillc/rillc/runtime/internal/typed"
)

type version struct{ list, want []int64 }

// Each step updates the newest list, or branches from one that was shared earlier. No shared list may ever change.
func TestUpdatesLeaveSharedListsAlone(t *testing.T) {
	for seed := range uint64(200) {
		coretest.InRun(t, func(th core.Thread) {
			random := rand.New(rand.NewPCG(seed, 0))
			start := make([]int64, random.IntN(3*core.LongList))
			now := version{start, slices.Clone(start)}
			var shared []version
			for step := range int64(150) {
				if random.IntN(3) == 0 {
					now.list = typed.Share(now.list)
					shared = append(shared, now)
					if random.IntN(4) == 0 {
						now = shared[random.IntN(len(shared))]
					}
				}
				now = update(t, th, random, now, step+1)
				if !slices.Equal(now.list, now.want) {
					t.Fatalf("seed %d, step %d: the list is %v, want %v", seed, step, now.list, now.want)
				}
			}
			for _, old := range shared {
				if !slices.Equal(old.list, old.want) {
					t.Fatalf("seed %d: a shared list became %v, was %v", seed, old.list, old.want)
				}
			}
		})
	}
}

// update changes a list as generated code would, and its model by copying.
func update(t *testing.T, th core.Thread, random *rand.Rand, from version, item int64) (to version) {
	t.Helper()
	var h *core.Halt
	list, want := from.list, from.want
	mayOwn := len(list) < cap(list) || random.IntN(2) == 0
	at, other := random.IntN(len(list)+1), random.IntN(len(list)+1)
	switch choice := random.IntN(9); {
	case choice == 0:
		to.list, h = typed.Prepend(th, item, typed.Share(list))
		to.want = slices.Concat([]int64{item}, want)
	case choice == 1:
		to.list, h = typed.Concat(th, list, []int64{item, -item}, mayOwn)
		to.want = slices.Concat(want, []int64{item, -item})
	case choice == 2 && other >= at-3:
		to.list = typed.Splice(th, list, int64(at), int64(other), typed.Share, item)
		to.want = slices.Concat(want[:at], []int64{item}, want[other:])
	case choice == 3 && at < len(list):
		to.list, h = typed.Remove(th, list, float64(at))
		to.want = slices.Concat(want[:at], want[at+1:])
	case choice == 4 && at < len(list):
		if len(list) == cap(list) {
			list = typed.Own(th, list)
		}
		to = version{list, slices.Clone(want)}
		to.list[at], to.want[at] = item, item
	case choice == 5 && len(list) > 0:
		to = version{typed.First(list, len(list)-1), want[:len(want)-1]}
	default:
		to.list, h = typed.Append(th, list, item, mayOwn)
		to.want = slices.Concat(want, []int64{item})
	}
	if h != nil {
		t.Fatal(h)
	}
	return to
}

func TestSortMergesLongRuns(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	items := make([]int64, 1<<18+1000)
	for i := range items {
		items[i] = random.Int64N(1000)
	}
	before := slices.Clone(items)
	coretest.InRun(t, func(th core.Thread) {
		sorted, h := typed.SortInts(th, items)
		if h != nil || !slices.Equal(items, before) {
			t.Fatalf("the sort halted with %v, or changed its argument", h)
		}
		slices.Sort(before)
		if !slices.Equal(sorted, before) {
			t.Error("the result is not the sorted list")
		}
	})
}

func TestPoolSkipsStorageInUse(t *testing.T) {
	var pool typed.Pool[int64]
	first := append(typed.Reuse(&pool, 4), 1, 2, 3)
	second := append(typed.Reuse(&pool, 4, first[2:]), 4)
	third := append(typed.Reuse(&pool, 4, first, second), 5)
	if first[0] != 1 || second[0] != 4 {
		t.Fatalf("lists in use became %v and %v", first, second)
	}
	if again := typed.Reuse(&pool, 4, second, third)[:1]; &again[0] != &first[0] {
		t.Error("storage that is no longer in use was not used again")
	}
}

func TestBoxingKeepsARepeatedRowOne(t *testing.T) {
	row, boxed := make([]int64, 100), 0
	boxRow := func(c *typed.Converter, items []int64) core.Value {
		return typed.BoxSlice(c, items, func(_ *typed.Converter, n int64) core.Value {
			boxed++
			return core.Number(float64(n))
		})
	}
	grid := typed.BoxSlice(typed.Nested(nil), [][]int64{row, row, row[:50:50]}, boxRow)
	if boxed != 150 || core.SizeOf(grid.Item(1)) != 100 || core.SizeOf(grid.Item(2)) != 50 {
		t.Errorf("boxed %d numbers, want those of one row and of its half", boxed)
	}
}
