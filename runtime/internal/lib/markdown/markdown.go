// Package markdown implements text::html_to_markdown. It is a package of its own so that only a script which
// calls that links the converter's module.
package markdown

import (
	"github.com/JohannesKaufmann/html-to-markdown/v2/converter"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/base"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/commonmark"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/strikethrough"
	"github.com/JohannesKaufmann/html-to-markdown/v2/plugin/table"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/page"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// FromHTML is `text::html_to_markdown`. CommonMark has no tables and no struck text, and leaving
// their marks out would change what a page says, so those are written as on GitHub.
func FromHTML(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	body, h := page.Body(text)
	if h != nil {
		return core.Value{}, h
	}
	page.KeepApart(body)
	tableCells := cells{}
	tableCells.prepare(body, false)
	convert := converter.NewConverter(converter.WithPlugins(
		base.NewBasePlugin(), commonmark.NewCommonmarkPlugin(), strikethrough.NewStrikethroughPlugin(),
		table.NewTablePlugin(table.WithHeaderPromotion(true), table.WithCellPaddingBehavior(table.CellPaddingBehaviorMinimal))))
	tableCells.register(convert)
	markdown, err := convert.ConvertNode(body)
	if err != nil {
		return core.Value{}, provider.Text.Refuse("invalid_html", "the HTML cannot be converted: %v", err)
	}
	return provider.Result(t, string(markdown))
}
