// Package credential tells which settings are credentials, and how one may be spelled in a message. A journal leaves
// them out and fills them in again when it is read, so anything else that is taken for one could change recorded data.
// The tests here are therefore narrow.
package credential

import (
	"os"
	"slices"
	"strings"
	"unicode"
)

var (
	secretWords   = strings.Fields("auth authorization bearer cookie credential credentials jwt key keys pass pat pw pwd sig signature")
	secretEndings = strings.Fields("accesskey apikey passphrase passwd password privatekey secret secretkey secrets token")
	// A name that ends in one of these says something about a credential, as TOKEN_URL does.
	publicLastWords = strings.Fields(`algorithm column count dir domain enabled endpoint env expiry field file format header host id length limit
		method mode name path port prefix provider region scheme scope size timeout ttl type uri url user username version`)
	// These make a key one of a table, as in SORT_KEY.
	dataKeyWords = strings.Fields("by cache foreign group idempotency issue join lookup object order partition primary project public row sort")
)

// Named returns the variables that RILL_SECRETS names.
func Named() []string {
	return strings.FieldsFunc(os.Getenv("RILL_SECRETS"), func(c rune) bool { return c == ',' || unicode.IsSpace(c) })
}

// NameSaysSo tells whether a variable, a key, a header or a parameter is a credential, going by its name.
func NameSaysSo(name string) bool {
	all := words(name)
	if len(all) == 0 || slices.Contains(publicLastWords, all[len(all)-1]) {
		return false
	}
	for i, word := range all {
		if strings.HasPrefix(word, "key") && i > 0 && slices.Contains(dataKeyWords, all[i-1]) {
			continue
		}
		if slices.Contains(secretWords, word) || slices.ContainsFunc(secretEndings, func(end string) bool { return strings.HasSuffix(word, end) }) {
			return true
		}
	}
	return false
}

// words splits a name in any of the usual styles into lowercase words.
func words(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, c := range name {
		if unicode.IsLower(previous) && unicode.IsUpper(c) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(c))
		previous = c
	}
	return strings.FieldsFunc(spaced.String(), func(c rune) bool { return !unicode.IsLetter(c) })
}

// LooksRandom tells whether a value is long, and has a part that no person would have written.
func LooksRandom(value string) bool {
	const shortestValue, shortestPart, uuidLength = 20, 16, 36
	if len(value) < shortestValue || strings.ContainsFunc(value, unicode.IsSpace) {
		return false
	}
	if len(value) == uuidLength && strings.Count(value, "-") == 4 && strings.Trim(value, "0123456789abcdefABCDEF-") == "" {
		return true
	}
	parts := strings.FieldsFunc(value, func(c rune) bool { return c > unicode.MaxASCII || !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	if slices.ContainsFunc(parts, func(part string) bool { return len(part) >= shortestPart && isJumbled(part) }) {
		return true
	}
	// Base64 may have its punctuation anywhere. Its letters are of both cases, unlike those of a model's name or a date.
	joined := strings.Join(parts, "")
	mixed := strings.ToLower(joined) != joined && strings.ToUpper(joined) != joined
	return mixed && len(joined) >= shortestValue && !strings.ContainsAny(value, ".:") && isJumbled(joined)
}

// isJumbled tells whether letters and digits, or small letters and capitals, follow each other more often than in words.
func isJumbled(text string) bool {
	changes := 0
	for i := 1; i < len(text); i++ {
		before, c := rune(text[i-1]), rune(text[i])
		if unicode.IsDigit(before) != unicode.IsDigit(c) || unicode.IsLower(before) && unicode.IsUpper(c) {
			changes++
		}
	}
	return 4*changes >= len(text)
}
