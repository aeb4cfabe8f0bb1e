// Package markup is what generated code calls for text::html_to_text and text::extract_content.
package markup

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/html"
)

func ExtractContent(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return html.ExtractContent(t, text)
}

func ToText(t core.Thread, text, includeLinks, wordWrap, width core.Value) (core.Value, *core.Halt) {
	return html.ToText(t, text, includeLinks, wordWrap, width)
}
