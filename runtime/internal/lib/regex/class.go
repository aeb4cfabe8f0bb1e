package regex

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

// class translates a character class, whose [ has been read.
func (t *translator) class() {
	negated := t.take("^")
	before := t.out.Len()
	t.out.WriteByte('[')
	if negated {
		t.out.WriteByte('^')
	}
	start := t.out.Len()
	var halves []span
	for !t.take("]") {
		if t.rest == "" {
			t.fail("a [ is not closed")
			return
		}
		halves = append(halves, t.classRange()...)
	}
	// A class that has both halves of a character has the character.
	t.wholeCharacters(halves, halves)
	// The engines have no empty class, so it is written as the opposite of a full one.
	if t.out.Len() == start {
		t.out.Truncate(before + len("["))
		if !negated {
			t.out.WriteByte('^')
		}
		t.out.WriteString(everything)
	}
	t.out.WriteByte(']')
}

// classRange reads a member or a range, and gives it if it starts or ends among the surrogates.
func (t *translator) classRange() []span {
	first, firstSet := t.classMember()
	last, lastSet := first, ""
	ranged := len(t.rest) > 1 && t.rest[1] != ']' && t.take("-")
	if ranged && utf16.IsSurrogate(first) {
		// A range from a surrogate ends at the next surrogate, even if another follows that would pair with it.
		if half, rest, found := cutSurrogate(t.rest); found && first <= half {
			t.rest = rest
			return []span{{first, half}}
		}
	}
	if ranged {
		last, lastSet = t.classMember()
	}
	switch {
	case firstSet != "" || lastSet != "":
		t.member(first, firstSet)
		if ranged {
			t.character('-')
			t.member(last, lastSet)
		}
	case last < first:
		t.fail("the range " + string(first) + "-" + string(last) + " is out of order")
	case utf16.IsSurrogate(first) || utf16.IsSurrogate(last):
		t.characters(first, firstHigh-1)
		t.characters(afterSurrogates, last)
		return []span{{first, last}}
	default:
		t.characters(first, last)
	}
	return nil
}

// characters writes the range from first to last inside a class, unless it is empty.
func (t *translator) characters(first, last rune) {
	if first <= last {
		t.character(first)
	}
	if first < last {
		t.out.WriteByte('-')
		t.character(last)
	}
}

func (t *translator) member(c rune, set string) {
	if set != "" {
		t.out.WriteString(set)
	} else if !utf16.IsSurrogate(c) {
		t.character(c)
	}
}

// classMember reads one member of a class. It returns a character, or for an escape such as \d the translated
// set.
func (t *translator) classMember() (rune, string) {
	if !t.take(`\`) {
		return t.next(), ""
	}
	if t.take("b") {
		return '\b', ""
	}
	// A low half that starts a range of them does not finish the high half before it.
	if high, rest, found := cutSurrogate(`\` + t.rest[:min(len(t.rest), len(`uXXXX\uXXXX-\uXXXX`))]); found {
		_, rest, found = cutSurrogate(rest)
		if found && strings.HasPrefix(rest, "-") {
			if end, _, _ := cutSurrogate(rest[1:]); end >= firstLow {
				t.rest = t.rest[len("uXXXX"):]
				return high, ""
			}
		}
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
		t.rest = rest
		if !closed || strings.ContainsAny(name, `\[]^`) {
			t.fail(`a \p{ is not closed`)
		}
		t.needsBacktracking = t.needsBacktracking || unicode.Categories[name] == nil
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

// digits reads the longest number that has from least to most digits in a base. An octal one must fit a byte.
func (t *translator) digits(base, most, least int) (rune, bool) {
	for width := min(most, len(t.rest)); width >= least; width-- {
		if code, err := strconv.ParseUint(t.rest[:width], base, 32); err == nil && (base != 8 || code <= unicode.MaxLatin1) {
			t.rest = t.rest[width:]
			return rune(code), true
		}
	}
	return 0, false
}
