package native

import (
	"maps"
	"slices"
	"strconv"
)

var countedWords = func() (words []string) {
	for i := range 60 {
		words = append(words, "word"+strconv.Itoa(i*37%101))
	}
	return words
}()

// runCounts counts words in a map.
func runCounts(round float64) float64 {
	text := make([]string, 1000)
	for i := range text {
		text[i] = countedWords[int(mod(float64(i*i)+round, 60))]
	}
	counts := map[string]float64{}
	for _, word := range text {
		counts[word]++
	}
	total := 0.0
	for _, word := range slices.Sorted(maps.Keys(counts)) {
		total = mod(total*3+counts[word], 65521)
	}
	return total
}
