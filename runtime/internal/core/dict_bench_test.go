package core

import (
	"strconv"
	"strings"
	"testing"
)

// benchWords gives a text's words: some are common, and no two share their bytes.
func benchWords(distinct int) []Value {
	random := seeded()
	known, words := make([]string, distinct), make([]Value, 1<<18)
	for i := range known {
		known[i] = randomText(random, "etaoinshrdlu", 2+random.IntN(8))
	}
	for i := range words {
		x := random.Float64()
		words[i] = String(strings.Clone(known[int(float64(distinct)*x*x*x*x)]))
	}
	return words
}

func perItem(b *testing.B, name string, items int, body func(Thread)) {
	b.Run(name, func(b *testing.B) {
		inRun(b, func(t Thread) {
			for b.Loop() {
				body(t)
			}
		})
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*items), "ns/item")
	})
}

func BenchmarkCountWords(b *testing.B) {
	for _, distinct := range []int{6, 64, 30_000} {
		words, size := benchWords(distinct), strconv.Itoa(distinct)
		perItem(b, size+"/go", len(words), func(Thread) {
			counts := map[string]int{}
			for _, word := range words {
				counts[word.Text()]++
			}
		})
		for _, way := range []struct {
			name   string
			update func(Thread, Value, Value, Value) (Value, *Halt)
		}{{"owned", DictPut}, {"shared", DictWith}} {
			perItem(b, size+"/"+way.name, len(words), func(t Thread) {
				counts := EmptyDict
				for _, word := range words {
					count := 1.0
					if old := counts.Get(word); old.IsNumber() {
						count += old.Float()
					}
					counts, _ = way.update(t, counts, word, Number(count))
				}
			})
		}
	}
}

func BenchmarkSetOfNumbers(b *testing.B) {
	for _, size := range []int{1000, 1_000_000} {
		visits := make([]int, 3*size)
		random := seeded()
		for i := range visits {
			visits[i] = random.IntN(size)
		}
		perItem(b, strconv.Itoa(size)+"/go", len(visits), func(Thread) {
			seen := map[int]bool{}
			for _, node := range visits {
				if !seen[node] {
					seen[node] = true
				}
			}
		})
		perItem(b, strconv.Itoa(size)+"/owned", len(visits), func(t Thread) {
			seen := EmptyDict
			for _, node := range visits {
				if key := Number(float64(node)); seen.Get(key).Is(KindUnset) {
					seen, _ = DictPut(t, seen, key, Bool(true))
				}
			}
		})
	}
}

// BenchmarkUpdateShared sets two keys of a dict that stays alive, as a call does with a top-level one.
func BenchmarkUpdateShared(b *testing.B) {
	for _, size := range []int{12, 9000} {
		keys := make([]Value, size)
		for i := range keys {
			keys[i] = String("key" + strconv.Itoa(i))
		}
		dict := DictOf(keys, keys)
		perItem(b, strconv.Itoa(size), 1, func(t Thread) {
			changed, _ := DictPut(t, dict, keys[3], Number(1))
			succeeded(DictPut(t, changed, keys[9], Number(2)))
		})
	}
}
