package native

import "strings"

var pieces = []string{"alpha", "42", "(", "beta7", ")", "+", "1905", "*", "gamma"}

func isDigit(c rune) bool  { return c >= '0' && c <= '9' }
func isLetter(c rune) bool { return c >= 'a' && c <= 'z' }

func skip(text []rune, at int, accepts func(rune) bool) int {
	for at < len(text) && accepts(text[at]) {
		at++
	}
	return at
}

// tokenize indexes by code point, as rill does.
func tokenize(text []rune) (tokens []string) {
	for at := 0; at < len(text); {
		end := at + 1
		if isDigit(text[at]) {
			end = skip(text, at, isDigit)
		} else if isLetter(text[at]) {
			end = skip(text, at, isLetter)
		}
		if text[at] != ' ' {
			tokens = append(tokens, string(text[at:end]))
		}
		at = end
	}
	return tokens
}

func measure(text string) (deepest, vowels float64) {
	depth := 0.0
	for _, c := range text {
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		}
		deepest = max(deepest, depth)
		if strings.ContainsRune("aeiou", c) {
			vowels++
		}
	}
	return deepest, vowels
}

// runScanner tokenizes a text by index, and measures it with a state machine.
func runScanner(round float64) float64 {
	words := make([]string, 600)
	for i := range words {
		words[i] = pieces[int(mod(float64(i*i)+round, 9))]
	}
	text := strings.Join(words, " ")
	deepest, vowels := measure(text)
	total := deepest + vowels
	for _, token := range tokenize([]rune(text)) {
		total = mod(total*7+float64(len(token)), 65521)
	}
	return total
}
