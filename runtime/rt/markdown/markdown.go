// Package markdown is what generated code calls for text::html_to_markdown.
package markdown

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/markdown"
)

func FromHTML(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return markdown.FromHTML(t, text)
}
