package regex

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

// class reads what follows a [.
func (t *translator) class() {
	negated := t.take("^")
	empty := t.take("]")
	t.out.WriteByte('[')
	if negated != empty {
		t.out.WriteByte('^')
	}
	if empty {
		t.out.WriteString(everything)
	}
	for !empty && !t.take("]") {
		if t.rest == "" {
			t.fail("a [ is not closed")
			return
		}
		t.classRange()
	}
	t.out.WriteByte(']')
}

func (t *translator) classRange() {
	low, lowSet := t.classMember()
	t.member(low, lowSet)
	if len(t.rest) < 2 || t.rest[1] == ']' || !t.take("-") {
		return
	}
	high, highSet := t.classMember()
	switch {
	case lowSet != "" || highSet != "":
		t.character('-')
	case high < low:
		t.fail("the range " + string(low) + "-" + string(high) + " is out of order")
	default:
		// Surrogates are in no text, and cannot be written.
		t.out.WriteByte('-')
		if utf16.IsSurrogate(high) {
			high = max(low, lastBeforeSurrogates)
		}
	}
	t.member(high, highSet)
}

const (
	lastBeforeSurrogates = 0xD7FF
	firstAfterSurrogates = 0xE000
)

func (t *translator) member(c rune, set string) {
	switch {
	case set != "":
		t.out.WriteString(set)
	case utf16.IsSurrogate(c):
		t.character(firstAfterSurrogates)
	default:
		t.character(c)
	}
}

// classMember reads a character, or else a set.
func (t *translator) classMember() (rune, string) {
	if !t.take(`\`) {
		return t.next(), ""
	}
	if t.take("b") {
		return '\b', ""
	}
	if set := t.set(); set != "" {
		return 0, set
	}
	return t.escaped(), ""
}

// set reads an escape such as \d, and gives it as the inside of a class, or else "".
func (t *translator) set() string {
	start := t.rest
	switch {
	case t.take("d"), t.take("D"), t.take("w"), t.take("W"):
		return `\` + start[:1]
	case t.take("s"):
		return spaces
	case t.take("S"):
		return notSpaces
	case t.take("p{"), t.take("P{"):
		name, rest, closed := strings.Cut(t.rest, "}")
		if t.rest = rest; !closed || strings.ContainsAny(name, `\[]^`) {
			t.fail(`a \p{ is not closed`)
		}
		t.special = t.special || unicode.Categories[name] == nil
		return `\` + start[:2] + name + "}"
	}
	return ""
}

// escaped reads an escape that stands for one character.
func (t *translator) escaped() rune {
	if t.rest == "" {
		t.fail("it ends in a backslash")
		return 0
	}
	if c, ok := t.digits(8, 3, 1); ok {
		return c
	}
	start := t.rest
	c := t.next()
	if i := strings.IndexRune("tnvfr", c); i >= 0 {
		return '\t' + rune(i)
	}
	switch c {
	case 'c':
		if letter := t.next(); letter|0x20 >= 'a' && letter|0x20 <= 'z' {
			return letter % 32
		}
		t.rest = start
		return '\\'
	case 'x':
		if code, ok := t.digits(16, 2, 2); ok {
			return code
		}
	case 'u':
		if code, ok := t.codePoint(); ok {
			return code
		}
	}
	t.rest = start
	return t.next()
}

// codePoint reads what follows \u: digits in braces, a surrogate pair, or four digits.
func (t *translator) codePoint() (rune, bool) {
	if t.take("{") {
		code, ok := t.digits(16, 6, 1)
		return code, ok && code <= unicode.MaxRune && t.take("}")
	}
	first, ok := t.digits(16, 4, 4)
	if after := t.rest; ok && t.take(`\u`) {
		second, _ := t.digits(16, 4, 4)
		if pair := utf16.DecodeRune(first, second); pair != unicode.ReplacementChar {
			return pair, true
		}
		t.rest = after
	}
	return first, ok
}

// digits reads the longest number of least to most digits. An octal one is at most a byte.
func (t *translator) digits(base, most, least int) (rune, bool) {
	for width := min(most, len(t.rest)); width >= least; width-- {
		if code, err := strconv.ParseUint(t.rest[:width], base, 32); err == nil && (base != 8 || code <= unicode.MaxLatin1) {
			t.rest = t.rest[width:]
			return rune(code), true
		}
	}
	return 0, false
}
