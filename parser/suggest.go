package parser

import "strings"

// maxSuggestedLength keeps the quadratic comparison away from names that nobody typed.
const maxSuggestedLength = 64

// Suggest gives the candidate that name is most likely a misspelling of, or "" if none is close.
// Ties go to the first in alphabetical order, so the order of candidates does not matter.
func Suggest(name string, candidates []string) string {
	if len(name) > maxSuggestedLength {
		return ""
	}
	typed := []rune(strings.ToLower(name))
	allowed := min((len(typed)+1)/3, 3)
	if len(typed) < 3 {
		allowed = 0 // any two names this short are one edit apart
	}
	best := ""
	for _, candidate := range candidates {
		if candidate == name || len(candidate) > maxSuggestedLength {
			continue
		}
		distance := editDistance(typed, []rune(strings.ToLower(candidate)))
		if distance < allowed || distance == allowed && (best == "" || candidate < best) {
			best, allowed = candidate, distance
		}
	}
	return best
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, previous, row = previous, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			substitution := previous[j-1]
			if a[i-1] != b[j-1] {
				substitution++
			}
			row[j] = min(substitution, previous[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
