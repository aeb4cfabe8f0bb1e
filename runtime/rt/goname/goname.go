// Package goname translates names between Go and rill. The compiler binds hosts by these rules,
// and the runtime follows them for a struct that it meets inside an `any`.
package goname

import (
	"slices"
	"strings"
	"unicode"
)

// Snake turns FetchURL into fetch_url, and ListIDs into list_ids.
func Snake(name string) string {
	letters := []rune(name)
	var out strings.Builder
	for i, letter := range letters {
		if i > 0 && unicode.IsUpper(letter) && startsWord(letters[i-1], letters[i+1:]) {
			out.WriteByte('_')
		}
		out.WriteRune(unicode.ToLower(letter))
	}
	return out.String()
}

// startsWord reports whether a capital letter begins a new word, given the letters around it. Within a run of
// capitals, only the one before a lower-case letter does, unless that letter is the s of a plural.
func startsWord(before rune, after []rune) bool {
	if !unicode.IsUpper(before) {
		return before != '_'
	}
	if len(after) == 0 || !unicode.IsLower(after[0]) {
		return false
	}
	plural := after[0] == 's' && (len(after) == 1 || !unicode.IsLower(after[1]))
	return !plural
}

var initialisms = []string{"api", "html", "http", "id", "ip", "json", "sku", "sql", "ttl", "uri", "url", "uuid", "xml"}

// Exported turns any text into an exported Go identifier: user_id into UserID, 2fa into X2fa.
func Exported(name string) string {
	var out []rune
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		if slices.Contains(initialisms, word) {
			word = strings.ToUpper(word)
		}
		letters := []rune(word)
		letters[0] = unicode.ToUpper(letters[0])
		out = append(out, letters...)
	}
	if len(out) == 0 || !unicode.IsUpper(out[0]) {
		return "X" + string(out)
	}
	return string(out)
}

// Key describes the dict key that a struct's field becomes.
type Key struct {
	Name string
	// Tagged is set if the name is from the json tag.
	Tagged bool
	// Optional is set by omitempty and omitzero.
	Optional bool
	// Quoted is set by the option string.
	Quoted bool
}

// FieldKey derives a field's key from its name and its json tag. It returns false for a field whose tag is "-".
func FieldKey(field, tag string) (Key, bool) {
	parts := strings.Split(tag, ",")
	key := Key{
		Name: parts[0], Tagged: parts[0] != "",
		Optional: slices.Contains(parts[1:], "omitempty") || slices.Contains(parts[1:], "omitzero"),
		Quoted:   slices.Contains(parts[1:], "string"),
	}
	if !key.Tagged {
		key.Name = Snake(field)
	}
	return key, tag != "-"
}

// IsLock reports whether a package's structs must not be copied, as those of sync and sync/atomic. A field of
// such a type is left out of the dict.
func IsLock(importPath string) bool { return importPath == "sync" || importPath == "sync/atomic" }
