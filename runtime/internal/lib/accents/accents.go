// Package accents is the library's text::strip_diacritics, which needs Unicode's tables of decomposition.
package accents

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// Strip is `text::strip_diacritics`.
func Strip(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return provider.Result(t, strings.Map(func(c rune) rune {
		if unicode.IsMark(c) {
			return -1
		}
		return c
	}, norm.NFD.String(text.Text())))
}
