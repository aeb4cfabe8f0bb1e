package core

import (
	"math/rand/v2"
	"runtime"
	"testing"
	"time"
)

func TestJoiningInPlaceChangesNoString(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	values, texts := []Value{String(""), String("a"), String("é")}, []string{"", "a", "é"}
	inPlace := 0
	inRun(t, func(thread Thread) {
		for range 20_000 {
			pair := []int{len(values) - 1 - r.IntN(2), r.IntN(3)}
			if len(texts[pair[0]]) > 40 || r.IntN(9) == 0 {
				pair[0] = r.IntN(3)
			}
			r.Shuffle(2, func(i, j int) { pair[i], pair[j] = pair[j], pair[i] })
			front, back := values[pair[0]], values[pair[1]]
			joined, _ := Interpolate(thread, front, back)
			if SizeOf(back) > 0 && SizeOf(front) > 0 && joined.p == front.p {
				inPlace++
			}
			values, texts = append(values, joined), append(texts, texts[pair[0]]+texts[pair[1]])
		}
	})
	for i, v := range values {
		if v.Text() != texts[i] {
			t.Fatalf("string %d is %q, want %q", i, v.Text(), texts[i])
		}
	}
	if inPlace == 0 {
		t.Error("nothing was appended in place")
	}
}

func TestCarvedSlicesAreZeroAndApart(t *testing.T) {
	var all [][]Int
	inRun(t, func(thread Thread) {
		for i := range 5000 {
			items := MakeSlice[Int](thread, i%40, i%40)
			for j := range items {
				items[j] += Int(i)
			}
			all = append(all, items)
		}
	})
	for i, items := range all {
		if cap(items) != i%40 || len(items) > 0 && (items[0] != Int(i) || items[len(items)-1] != Int(i)) {
			t.Fatalf("slice %d is %v, with capacity %d", i, items, cap(items))
		}
	}
}

func TestFewSurvivorsKeepFewChunks(t *testing.T) {
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	// Each survivor would keep a chunk of its own: 80 MB in all.
	before, kept := heap(), make([][]Int, 0, 20_000)
	inRun(t, func(thread Thread) {
		for i := range 16 * cap(kept) {
			if items := MakeSlice[Int](thread, 32, 32); i%16 == 0 {
				kept = append(kept, items)
			}
		}
	})
	if grown := heap() - before; grown > 2*mostChunks*chunkBytes {
		t.Errorf("%d short lists keep %d bytes", len(kept), grown)
	}
	runtime.KeepAlive(kept)
	// The limit must lift again, once the collector has run the cleanups.
	for liveChunks.Load() >= mostChunks/2 {
		runtime.GC()
		time.Sleep(time.Millisecond)
	}
}
