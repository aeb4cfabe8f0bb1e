// Package accents implements text::strip_diacritics. It is a package of its own because it needs Unicode's
// tables of decomposition, which only a script that calls it should have to link.
package accents

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// Strip is `text::strip_diacritics`. It decomposes the text, and drops every combining mark.
func Strip(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return provider.Result(t, strings.Map(func(c rune) rune {
		if unicode.IsMark(c) {
			return -1
		}
		return c
	}, norm.NFD.String(text.Text())))
}
