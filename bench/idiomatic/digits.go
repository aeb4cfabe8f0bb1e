package idiomatic

import "strings"

func runDigits(round int) int {
	const size = 500 * scale
	sum := 0
	for i := 1; i < size; i++ {
		n := i*7919 + round%1000
		text := toBase(n, 2+i%15)
		sum += digitSum(n) + len(text) + strings.Index(text, "1")
	}
	return sum
}

func digitSum(n int) int {
	sum := 0
	for ; n > 0; n /= 10 {
		sum += n % 10
	}
	return sum
}

func toBase(n, base int) string {
	const alphabet = "0123456789abcdef"
	var text [64]byte
	start := len(text)
	for ; n > 0; n /= base {
		start--
		text[start] = alphabet[n%base]
	}
	return string(text[start:])
}
