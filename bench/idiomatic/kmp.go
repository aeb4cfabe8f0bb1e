package idiomatic

import "strings"

var (
	searchPatterns = []string{"abaab", "aabaa", "abacabab", "cab", "bbb"}
	textPieces     = []string{"abaab", "aab", "abacab", "ab", "caba", "baabaa", "bb"}
)

func runKMP(round int) int {
	const size = 800 * scale
	var text strings.Builder
	for i := range size {
		text.WriteString(textPieces[scattered(i, round)%len(textPieces)])
	}
	sum := 0
	for _, pattern := range searchPatterns {
		sum += digest(findAll(text.String(), pattern))
	}
	return sum
}

func extendMatch(pattern string, borders []int, matched int, char byte) int {
	for matched > 0 && pattern[matched] != char {
		matched = borders[matched-1]
	}
	if pattern[matched] == char {
		matched++
	}
	return matched
}

func findAll(text, pattern string) []int {
	borders := make([]int, len(pattern))
	for i := 1; i < len(pattern); i++ {
		borders[i] = extendMatch(pattern, borders, borders[i-1], pattern[i])
	}
	var places []int
	matched := 0
	for i := range len(text) {
		matched = extendMatch(pattern, borders, matched, text[i])
		if matched == len(pattern) {
			places = append(places, i+1-matched)
			matched = borders[matched-1]
		}
	}
	return places
}
