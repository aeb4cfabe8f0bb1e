// Package escape is the library's base64:: and url::.
package escape

import (
	"encoding/base64"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/rt"
)

// EncodeBase64 is `base64::encode`.
func EncodeBase64(t rt.Thread, text rt.Value) (rt.Value, *rt.Halt) {
	size := base64.StdEncoding.EncodedLen(len(text.Text()))
	if h := t.Allocate(size, size); h != nil {
		return rt.Value{}, h
	}
	return rt.String(base64.StdEncoding.EncodeToString([]byte(text.Text()))), nil
}

// DecodeBase64 is `base64::decode`. It takes both alphabets, with or without padding, in one line or several.
func DecodeBase64(t rt.Thread, text rt.Value) (rt.Value, *rt.Halt) {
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
func EncodeURL(t rt.Thread, text rt.Value) (rt.Value, *rt.Halt) {
	encoded := strings.ReplaceAll(url.QueryEscape(text.Text()), "+", "%20")
	return rt.String(encoded), t.Allocate(len(encoded), len(encoded))
}

// DecodeURL is `url::decode`. A + stays, since only a form writes a space so.
func DecodeURL(t rt.Thread, text rt.Value) (rt.Value, *rt.Halt) {
	plain, err := url.PathUnescape(text.Text())
	return decoded(t, "url::decode", plain, err)
}

func decoded(t rt.Thread, function, text string, err error) (rt.Value, *rt.Halt) {
	const code = "PROTOCOL"
	switch {
	case err != nil:
		return rt.Value{}, rt.Fail(code, "%s: %s", function, err)
	case !utf8.ValidString(text):
		return rt.Value{}, rt.Fail(code, "%s: the bytes are not UTF-8 text, which is all that a string can hold", function)
	}
	return rt.String(text), t.Allocate(len(text), len(text))
}
