// Package prose is what generated code calls for the functions of text:: that need no other module.
package prose

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/prose"
)

func ExtractURLs(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return prose.ExtractURLs(t, text)
}

func ExtractEmails(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return prose.ExtractEmails(t, text)
}

func DecodeEntities(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return prose.DecodeEntities(t, text)
}

func DecodeQuotedPrintable(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return prose.DecodeQuotedPrintable(t, text)
}

func SplitParagraphs(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return prose.SplitParagraphs(t, text)
}

func CollapseWhitespace(t core.Thread, text, preserveNewlines core.Value) (core.Value, *core.Halt) {
	return prose.CollapseWhitespace(t, text, preserveNewlines)
}

func Dedent(t core.Thread, text core.Value) (core.Value, *core.Halt) { return prose.Dedent(t, text) }

func TrimLines(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return prose.TrimLines(t, text)
}

func Window(t core.Thread, text core.Value, size float64, step core.Value) (core.Value, *core.Halt) {
	return prose.Window(t, text, size, step)
}

func Truncate(t core.Thread, text core.Value, most float64, wordBoundary, ellipsis core.Value) (core.Value, *core.Halt) {
	return prose.Truncate(t, text, most, wordBoundary, ellipsis)
}
