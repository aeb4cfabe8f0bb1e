// Package escape implements base64:: and url::, which encode and decode text. A rill string cannot hold
// arbitrary bytes, so decoding halts if the result is not UTF-8.
package escape

import (
	"encoding/base64"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
)

// EncodeBase64 is `base64::encode`.
func EncodeBase64(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	size := base64.StdEncoding.EncodedLen(len(text.Text()))
	if h := t.Allocate(size, size); h != nil {
		return core.Value{}, h
	}
	return core.String(base64.StdEncoding.EncodeToString([]byte(text.Text()))), nil
}

// DecodeBase64 is `base64::decode`. It takes both alphabets, with or without padding, in one line or several.
func DecodeBase64(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	encoded, encoding := strings.TrimSpace(text.Text()), base64.StdEncoding
	if strings.ContainsAny(encoded, "-_") {
		encoding = base64.URLEncoding
	}
	if !strings.HasSuffix(encoded, "=") {
		encoding = encoding.WithPadding(base64.NoPadding)
	}
	data, err := encoding.DecodeString(encoded)
	return decoded(t, "base64::decode", string(data), err)
}

// EncodeURL is `url::encode`. What it gives is safe in a path segment and in a query alike.
func EncodeURL(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	encoded := strings.ReplaceAll(url.QueryEscape(text.Text()), "+", "%20")
	return core.String(encoded), t.Allocate(len(encoded), len(encoded))
}

// DecodeURL is `url::decode`. It leaves a + as it is, since only the data of a form writes a space that way.
func DecodeURL(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	plain, err := url.PathUnescape(text.Text())
	return decoded(t, "url::decode", plain, err)
}

func decoded(t core.Thread, function, text string, err error) (core.Value, *core.Halt) {
	const code = "PROTOCOL"
	switch {
	case err != nil:
		return core.Value{}, core.Fail(code, "%s: %s", function, err)
	case !utf8.ValidString(text):
		return core.Value{}, core.Fail(code, "%s: the bytes are not UTF-8 text, which is all that a string can hold", function)
	}
	return core.String(text), t.Allocate(len(text), len(text))
}
