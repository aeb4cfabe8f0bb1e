// Package escape is what generated code calls for base64:: and url::.
package escape

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/escape"
)

func EncodeBase64(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return escape.EncodeBase64(t, text)
}

func DecodeBase64(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return escape.DecodeBase64(t, text)
}

func EncodeURL(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return escape.EncodeURL(t, text)
}

func DecodeURL(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return escape.DecodeURL(t, text)
}
