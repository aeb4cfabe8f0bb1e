package shape

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rillc/rillc/runtime/internal/core"
)

// NearMiss finds an unknown key of an object that is nearly the name of an absent field, as dryRun is of
// dry_run. To ignore it would be to go on with the default, against the caller's plain wish.
func NearMiss(fields []Field, object core.Value, reserved []string) *Misfit {
	keys, values := object.Entries()
	for i, key := range keys {
		name := key.Text()
		if core.IsNil(values[i]) || declares(fields, name) || slices.Contains(reserved, name) {
			continue
		}
		for _, f := range fields {
			if len(name) <= 2*len(f.Name)+4 && IsAbsent(object.Lookup(f.Name)) && isNear(folded(name), folded(f.Name)) {
				return &Misfit{Path: name, meant: f.Name}
			}
		}
	}
	return nil
}

// folded gives the letters and digits of a name, in lower case.
func folded(name string) []rune {
	return slices.DeleteFunc([]rune(strings.ToLower(name)), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

// isNear tells whether two folded names are the same, or one slip of the keyboard apart. Short names that differ
// in a letter are mostly different words, as are date and data, and so are names that differ in a digit.
func isNear(a, b []rune) bool {
	const shortestWithSlip, shortestWithWrongLetter = 4, 5
	length := max(len(a), len(b))
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	startsAlike := max(len(a), len(b)) < length
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	switch {
	case len(a)+len(b) == 0:
		return length > 0
	case length < shortestWithSlip, slices.ContainsFunc(slices.Concat(a, b), unicode.IsDigit):
		return false
	case len(a) == 1 && len(b) == 1:
		return length >= shortestWithWrongLetter && startsAlike
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return len(a)+len(b) == 1 || swapped
}
