package idiomatic

import (
	"strconv"
	"strings"
)

func runRunLength(round int) int {
	const size = 500 * scale
	var source strings.Builder
	for i := range size {
		writeRun(&source, rune("abcde"[(i*i+round)%5]), 1+(i*7+round)%12)
	}
	text := source.String()
	code := encodeRuns(text)
	if decodeRuns(code) != text {
		return 0
	}
	return len(code)*7 + len(text)
}

func writeRun(out *strings.Builder, char rune, count int) {
	for range count {
		out.WriteRune(char)
	}
}

func encodeRuns(text string) string {
	var out strings.Builder
	for start, end := 0, 0; start < len(text); start = end {
		for end < len(text) && text[end] == text[start] {
			end++
		}
		out.WriteString(strconv.Itoa(end - start))
		out.WriteByte(text[start])
	}
	return out.String()
}

func decodeRuns(code string) string {
	var out strings.Builder
	count := 0
	for _, char := range code {
		if '0' <= char && char <= '9' {
			count = count*10 + int(char-'0')
		} else {
			writeRun(&out, char, count)
			count = 0
		}
	}
	return out.String()
}
