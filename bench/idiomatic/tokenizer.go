package idiomatic

import (
	"fmt"
	"strings"
)

type token struct{ kind, text string }

func runTokenizer(round int) int {
	const size = 60 * scale
	line := fmt.Sprintf("let total_%d = if (price * %d > limit2) then 'too dear' else price + 15; ", round%100, round%1000*37)
	sum := 0
	for _, t := range tokenize(strings.Repeat(line, size)) {
		sum = (sum*3 + len(t.kind)*7 + len(t.text)) % modulus
	}
	return sum
}

func isDigit(char byte) bool  { return char >= '0' && char <= '9' }
func isLetter(char byte) bool { return char >= 'a' && char <= 'z' || char == '_' }

func tokenize(text string) []token {
	var tokens []token
	for start := 0; start < len(text); {
		if text[start] == ' ' {
			start++
			continue
		}
		kind, end := scanToken(text, start)
		tokens = append(tokens, token{kind, text[start:end]})
		start = end
	}
	return tokens
}

func scanToken(text string, start int) (kind string, end int) {
	char := text[start]
	end = start + 1
	switch {
	case isDigit(char):
		for end < len(text) && isDigit(text[end]) {
			end++
		}
		return "number", end
	case isLetter(char):
		for end < len(text) && (isLetter(text[end]) || isDigit(text[end])) {
			end++
		}
		switch text[start:end] {
		case "let", "if", "then", "else":
			return "keyword", end
		}
		return "name", end
	case char == '\'':
		for end < len(text) && text[end] != '\'' {
			end++
		}
		return "string", end + 1
	}
	return "symbol", end
}
