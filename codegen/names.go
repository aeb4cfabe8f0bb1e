package codegen

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// namer hands out distinct names, and remembers the next number to try after each.
type namer map[string]int

func (n namer) fresh(name string) string {
	candidate := name
	for n[candidate] > 0 {
		n[name]++
		candidate = name + strconv.Itoa(n[name])
	}
	n[candidate] = 1
	return candidate
}

// identifier keeps the ASCII letters, digits and underscores of a script's name.
func identifier(name string) string {
	const longest = 40
	name = strings.Map(func(c rune) rune {
		if c < utf8.RuneSelf && (unicode.IsLetter(c) || unicode.IsDigit(c)) {
			return c
		}
		return '_'
	}, shortened(name, longest))
	if name == "" || !unicode.IsLetter(rune(name[0])) {
		return "v" + name
	}
	return name
}

// exported turns snake_case into CamelCase.
func exported(name string) string {
	var words strings.Builder
	for word := range strings.SplitSeq(identifier(name), "_") {
		if word != "" {
			words.WriteString(strings.ToUpper(word[:1]) + word[1:])
		}
	}
	return words.String()
}

// localName is a script's name made safe for a Go local or field: no keyword, and hiding nothing
// that generated code refers to.
func (g *generator) localName(name string) string {
	name = identifier(name)
	hides := strings.HasPrefix(name, g.prefix) || types.Universe.Lookup(name) != nil
	for _, imported := range []string{"rt", "regex", "backtrack"} {
		hides = hides || strings.TrimRight(name, "0123456789") == imported
	}
	for _, fn := range g.program.HostFuncs {
		hides = hides || strings.HasPrefix(fn.Go, name)
	}
	if hides || token.IsKeyword(name) {
		return "_" + name
	}
	return name
}

// shortened cuts text to at most that many bytes, between characters.
func shortened(text string, longest int) string {
	if len(text) <= longest {
		return text
	}
	for !utf8.RuneStart(text[longest]) {
		longest--
	}
	return text[:longest]
}

// commentText is a line of a script that can stand after // without changing the Go around it.
func commentText(line string) string {
	const longest = 100
	line = strings.TrimSpace(line)
	if len(line) > longest {
		line = shortened(line, longest) + "…"
	}
	return strings.Map(func(c rune) rune {
		if !unicode.IsPrint(c) {
			return ' '
		}
		return c
	}, line)
}
