package markdown

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/JohannesKaufmann/html-to-markdown/v2/converter"
	"github.com/JohannesKaufmann/html-to-markdown/v2/marker"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/rillc/rillc/runtime/internal/lib/page"
)

// cells writes each cell of a table of data on one line, which is all that Markdown has for it. It maps a cell
// to a node that holds its content. The converter gives up on a table in which it sees a list or a line break,
// so the content is kept out of its sight until the cell is written.
type cells map[*html.Node]*html.Node

func (c cells) register(to *converter.Converter) {
	// The content is taken out last, when the converter has tidied it.
	to.Register.PreRenderer(c.detach, converter.PriorityLate+100)
	to.Register.Renderer(c.render, converter.PriorityEarly)
}

// prepare finds the tables of data below a node. Any other table only lays a page out, and becomes its text.
func (c cells) prepare(n *html.Node, inCell bool) {
	if n.DataAtom == atom.Table {
		rows := rowsOf(n)
		if inCell || isLayout(n, rows) || !limitSpans(rows) {
			setAttribute(n, "role", "presentation")
		} else {
			c.add(rows)
		}
	}
	_, isCell := c[n]
	for _, child := range slices.Collect(n.ChildNodes()) {
		c.prepare(child, inCell || isCell)
	}
	switch {
	case n.DataAtom == atom.Td || n.DataAtom == atom.Th:
		n.AppendChild(page.Text(" ")) // Cells that are left as text must not run together.
	case inCell && isHeading(n):
		rename(n, atom.P)
	case inCell && n.DataAtom == atom.Hr:
		rename(n, atom.Br)
	case inCell && n.DataAtom == atom.Pre:
		spanEachLine(n)
	}
}

// rowsOf returns the cells of each row of a table, without those of the tables in it.
func rowsOf(parent *html.Node) (rows [][]*html.Node) {
	for child := range parent.ChildNodes() {
		switch child.DataAtom {
		case atom.Thead, atom.Tbody, atom.Tfoot:
			rows = append(rows, rowsOf(child)...)
		case atom.Tr:
			rows = append(rows, slices.DeleteFunc(slices.Collect(child.ChildNodes()), func(n *html.Node) bool { return n.DataAtom != atom.Td && !isHeader(n) }))
		}
	}
	return rows
}

func isHeader(cell *html.Node) bool { return cell.DataAtom == atom.Th }

func isHeading(n *html.Node) bool {
	return slices.Contains([]atom.Atom{atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6}, n.DataAtom)
}

// isLayout tells whether a table says that it is only layout, or has no header and holds the parts of a page:
// headings, other tables, or blocks of text in a single column.
func isLayout(table *html.Node, rows [][]*html.Node) bool {
	if role, _ := page.Attribute(table, "role"); role == "presentation" {
		return true
	}
	columns := 0
	for _, row := range rows {
		if len(row) > 0 && (slices.ContainsFunc(row, isHeader) || row[0].Parent.Parent.DataAtom == atom.Thead) {
			return false
		}
		columns = max(columns, len(row))
	}
	for n := range table.Descendants() {
		isBlock := slices.Contains([]atom.Atom{atom.P, atom.Div, atom.Br, atom.Ul, atom.Ol, atom.Dl, atom.Pre, atom.Blockquote, atom.Hr}, n.DataAtom)
		if isHeading(n) || n.DataAtom == atom.Table || isBlock && columns < 2 {
			return true
		}
	}
	return false
}

func (c cells) add(rows [][]*html.Node) {
	all := slices.Concat(rows...)
	for _, cell := range all {
		c[cell] = nil
	}
	// The converter would move the first row that has a th to the top, even a row of totals.
	if slices.ContainsFunc(all, isHeader) {
		rename(all[0], atom.Th)
	}
}

// limitSpans ends each span with the table. The converter writes a cell for each place that a span covers, so
// this also tells whether those are few enough to write.
func limitSpans(rows [][]*html.Node) bool {
	const mostPlacesPerCell = 20
	count := len(slices.Concat(rows...))
	left := mostPlacesPerCell * count
	for i, row := range rows {
		for _, cell := range row {
			height, width := limitSpan(cell, "rowspan", len(rows)-i), limitSpan(cell, "colspan", count)
			if height > left/width {
				return false
			}
			left -= height * width
		}
	}
	return true
}

func limitSpan(cell *html.Node, name string, most int) int {
	text, _ := page.Attribute(cell, name)
	span, _ := strconv.Atoi(text)
	if span > most {
		setAttribute(cell, name, strconv.Itoa(most))
	}
	return max(1, min(span, most))
}

func setAttribute(n *html.Node, name, value string) {
	n.Attr = append(slices.DeleteFunc(n.Attr, func(a html.Attribute) bool { return a.Key == name }), html.Attribute{Key: name, Val: value})
}

func element(tag atom.Atom) *html.Node {
	return &html.Node{Type: html.ElementNode, DataAtom: tag, Data: tag.String()}
}

func rename(n *html.Node, tag atom.Atom) { n.DataAtom, n.Data = tag, tag.String() }

// spanEachLine turns a block of code into a paragraph with a span of code for each line.
func spanEachLine(pre *html.Node) {
	text := page.TextOf(pre)
	for pre.FirstChild != nil {
		pre.RemoveChild(pre.FirstChild)
	}
	rename(pre, atom.P)
	for line := range strings.Lines(text) {
		code := element(atom.Code)
		code.AppendChild(page.Text(strings.TrimSpace(line)))
		pre.AppendChild(code)
		pre.AppendChild(element(atom.Br))
	}
}

func (c cells) detach(converter.Context, *html.Node) {
	for cell := range c {
		c[cell] = element(atom.Div)
		for _, child := range slices.Collect(cell.ChildNodes()) {
			cell.RemoveChild(child)
			c[cell].AppendChild(child)
		}
	}
}

// render writes a cell with <br> between its lines, and with every bar escaped, also in code and in links.
func (c cells) render(ctx converter.Context, w converter.Writer, cell *html.Node) converter.RenderStatus {
	content := c[cell]
	if content == nil {
		return converter.RenderTryNext
	}
	var written bytes.Buffer
	ctx.RenderChildNodes(ctx, &written, content)
	var lines []string
	for line := range strings.Lines(written.String()) {
		if trimmed := strings.TrimSpace(line); trimmed != "" {
			lines = append(lines, trimmed)
		}
	}
	text := strings.ReplaceAll(strings.Join(lines, "<br>"), string(marker.MarkerEscaping)+"|", "|")
	_, _ = w.WriteString(strings.ReplaceAll(text, "|", `\|`) + " ") // It writes to memory.
	return converter.RenderSuccess
}
