package rt

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestTextByWordsAgreesWithTheStandardLibrary(t *testing.T) {
	inRun(t, func(th Thread) {
		r := seeded()
		for range 20_000 {
			text := randomText(r, []string{"@AZ[`az{,,-\x00\x7f", "az,-\x01", "aaaaaaaaaaaaaaaaaaaaaaZ,¬"}[r.IntN(3)], r.IntN(40))
			s := String(text)
			if s.knownASCII() != (utf8.RuneCountInString(text) == len(text)) {
				t.Fatalf("%q is ASCII: %v", text, s.knownASCII())
			}
			if succeeded(Lower(th, s)).Text() != strings.ToLower(text) || succeeded(Upper(th, s)).Text() != strings.ToUpper(text) {
				t.Fatalf("%q changes case wrongly", text)
			}
			for _, separator := range []string{",", "\x00", "\x01"} {
				parts := succeeded(Split(th, s, String(separator))).Items()
				if !slices.EqualFunc(parts, strings.Split(text, separator), func(v Value, want string) bool { return v.Text() == want }) {
					t.Fatalf("%q splits at %q into %v", text, separator, parts)
				}
			}
		}
	})
}

func TestShortDecimalsAreReadExactly(t *testing.T) {
	r := seeded()
	for range 100_000 {
		text := randomText(r, "-+.1", r.IntN(2)) + randomText(r, "0123456789012345678901234567890123456789...-e", r.IntN(17))
		want, err := strconv.ParseFloat(text, 64)
		if got, ok := parseDecimal(text); ok != (err == nil) || ok && math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q gives %v, %v", text, got, ok)
		}
	}
}
