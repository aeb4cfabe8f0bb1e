package mcp

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
)

// names is the set of the names that are already in use.
type names map[string]bool

// add gives a server's name in snake_case, with a number after it if that is taken.
func (taken names) add(original string) string {
	base := cmp.Or(snakeCase(original), "unnamed")
	name := base
	for n := 2; taken[name]; n++ {
		name = base + "_" + strconv.Itoa(n)
	}
	taken[name] = true
	return name
}

func snakeCase(name string) string {
	var spaced strings.Builder
	chars := []rune(" " + name + " ")
	for i := 1; i < len(chars)-1; i++ {
		before, c, after := chars[i-1], chars[i], chars[i+1]
		// A capital starts a word, unless it is inside a run of them, as in parseHTMLText.
		if unicode.IsUpper(c) && (!unicode.IsUpper(before) || unicode.IsLower(after)) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(c))
	}
	words := strings.FieldsFunc(spaced.String(), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	return strings.Join(words, "_")
}
