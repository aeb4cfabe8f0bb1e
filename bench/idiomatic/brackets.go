package idiomatic

import "strings"

func runBrackets(round int) int {
	const size = 200 * scale
	depth := size + round%10
	text := strings.Repeat("f(a[i], <b>[", depth) + strings.Repeat("x] + y>)", depth-round%3)
	var stack []rune
	deepest, errors := 0, 0
	for _, char := range text {
		switch char {
		case '(', '[', '<':
			stack = append(stack, char)
			deepest = max(deepest, len(stack))
		case ')', ']', '>':
			if top := len(stack) - 1; top >= 0 && stack[top] == openers[char] {
				stack = stack[:top]
			} else {
				errors++
			}
		}
	}
	return deepest*7 + errors*3 + len(stack)
}

var openers = map[rune]rune{')': '(', ']': '[', '>': '<'}
