package core

import (
	"encoding"
	"fmt"
	"strings"

	"github.com/rillc/rillc/runtime/internal/bytescan"
)

// ForeignString boxes text from outside, in which bytes that are not UTF-8 become U+FFFD.
func ForeignString(s string) Value {
	if bytescan.IsASCII(s) {
		return textValue(s, flagASCII)
	}
	return textValue(strings.ToValidUTF8(s, "\uFFFD"), 0)
}

// IsAtomName tells whether a script could write #name.
func IsAtomName(name string) bool {
	for i, c := range name {
		if (c < 'A' || c > 'Z') && (i == 0 || c != '_' && (c < '0' || c > '9')) {
			return false
		}
	}
	return name != ""
}

// ForeignCode returns the name of the atom for an error code from Go, which may be written as AUTH, #AUTH or
// RILL-R001. For text that is no atom's name it returns CodeHostFailure.
func ForeignCode(code string) string {
	code = strings.ReplaceAll(strings.TrimPrefix(code, "#"), "-", "_")
	if !IsAtomName(code) {
		return CodeHostFailure
	}
	return code
}

// ForeignText boxes the text form of a Go value.
func ForeignText(x encoding.TextMarshaler) (Value, *Halt) {
	text, err := x.MarshalText()
	if err != nil {
		return Value{}, Fail(CodeInvalidInput, "this Go %s has no text: %s", strings.TrimPrefix(fmt.Sprintf("%T", x), "*"), ForeignString(err.Error()))
	}
	return ForeignString(string(text)), nil
}
