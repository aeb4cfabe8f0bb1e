package repl

import (
	"strings"
	"unicode"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// complete extends the name at the end of a text as far as all the names that start so agree. That is a variable
// after $, a method after a dot, and otherwise a function.
func complete(text string, variables []string) string {
	before := strings.TrimRightFunc(text, func(c rune) bool { return c == '_' || c == ':' || unicode.IsLetter(c) || unicode.IsDigit(c) })
	var names []string
	switch {
	case strings.HasSuffix(before, "$"):
		names = variables
	case strings.HasSuffix(before, "."):
		names = builtin.MethodNames(ir.Valid)
	default:
		for _, row := range builtin.Functions() {
			names = append(names, row.Name)
		}
	}
	typed, common, found := text[len(before):], "", false
	for _, name := range names {
		if !strings.HasPrefix(name, typed) {
			continue
		}
		if !found {
			common, found = name, true
		}
		for !strings.HasPrefix(name, common) {
			common = common[:len(common)-1]
		}
	}
	if !found {
		return text
	}
	return before + common
}
