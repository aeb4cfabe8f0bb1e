package text

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
)

func TestTextByWordsAgreesWithTheStandardLibrary(t *testing.T) {
	coretest.InRun(t, func(th core.Thread) {
		r := coretest.Seeded()
		for range 20_000 {
			text := coretest.RandomText(r, []string{"@AZ[`az{,,-\x00\x7f", "az,-\x01", "aaaaaaaaaaaaaaaaaaaaaaZ,¬"}[r.IntN(3)], r.IntN(40))
			s := core.String(text)
			if core.KnownASCII(s) != (utf8.RuneCountInString(text) == len(text)) {
				t.Fatalf("%q is ASCII: %v", text, core.KnownASCII(s))
			}
			if coretest.Succeeded(Lower(th, s)).Text() != strings.ToLower(text) || coretest.Succeeded(Upper(th, s)).Text() != strings.ToUpper(text) {
				t.Fatalf("%q changes case wrongly", text)
			}
			for _, separator := range []string{",", "\x00", "\x01"} {
				parts := coretest.Succeeded(Split(th, s, core.String(separator))).Items()
				if !slices.EqualFunc(parts, strings.Split(text, separator), func(v core.Value, want string) bool { return v.Text() == want }) {
					t.Fatalf("%q splits at %q into %v", text, separator, parts)
				}
			}
		}
	})
}

func TestShortDecimalsAreReadExactly(t *testing.T) {
	r := coretest.Seeded()
	for range 100_000 {
		text := coretest.RandomText(r, "-+.1", r.IntN(2)) + coretest.RandomText(r, "0123456789012345678901234567890123456789...-e", r.IntN(17))
		want, err := strconv.ParseFloat(text, 64)
		if got, ok := core.ParseDecimal(text); ok != (err == nil) || ok && math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q gives %v, %v", text, got, ok)
		}
	}
}
