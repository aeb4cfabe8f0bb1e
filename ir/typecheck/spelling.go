package typecheck

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rillc/rillc/parser"
)

// listing is the hint that names a dict's fields.
func listing(names []string) string {
	const most = 12
	switch {
	case len(names) == 0:
		return "it has no fields"
	case len(names) > most:
		names = append(slices.Clip(names[:most]), "…")
	}
	return "it has " + strings.Join(names, ", ")
}

// slipFor gives the name that another is a misspelling of, where it might also be a key of its
// own. So it takes neither address2 for address1, nor a plural for a singular, nor rate for date.
func slipFor(name string, names []string) string {
	stem := func(s string) string { return strings.TrimSuffix(strings.TrimRightFunc(s, unicode.IsDigit), "s") }
	if near := parser.Suggest(name, names); near != "" && stem(name) != stem(near) && isSlip(name, near) {
		return near
	}
	return ""
}

// isSlip tells whether two names differ, beside case and underscores, at most in the order of two
// letters, or in one letter of a long name.
func isSlip(a, b string) bool {
	const long = 5
	plain := func(s string) string { return strings.ToLower(strings.ReplaceAll(s, "_", "")) }
	a, b = plain(a), plain(b)
	isLong := max(len(a), len(b)) >= long
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return a == b || swapped || isLong && len(a) <= 1 && len(b) <= 1
}
