package rt

import (
	"context"
	"encoding"
	"fmt"
	"slices"
	"strings"
)

// ForeignString boxes text from outside, in which bytes that are not UTF-8 become U+FFFD.
func ForeignString(s string) Value {
	if isASCII(s) {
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

// ForeignCode is the atom of an error that names one from outside, as AUTH or #AUTH or RILL-R001.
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

// ForeignJSON boxes the value of some JSON as json::parse does. No bytes at all are nil. The dict
// of an object has the bytes as its origin, since it lacks their nulls and their order.
func ForeignJSON[T ~[]byte](data T) (Value, *Halt) {
	if len(data) == 0 {
		return Nil(), nil
	}
	// The caller's run may be in other hands during a host call, so parsing has a run of its own.
	v, h := Run(context.Background(), new(Options), func(t Thread) (Value, *Halt) { return ReadJSON(t, ForeignString(string(data))) })
	if h != nil || !v.Is(KindDict) || v.isTable() || v.size() > maxInheriting {
		return v, h
	}
	return WithOrigin(Dict(slices.Clone(v.block())...), slices.Clone(data), false), nil
}
