package html

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/page"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// ToText is `text::html_to_text`. All but the HTML may be Unset.
func ToText(t core.Thread, text, includeLinks, wordWrap, width core.Value) (core.Value, *core.Halt) {
	columns, h := provider.Count(provider.NumberOr(width, 80), "word_wrap_width", "invalid_word_wrap_width")
	if h != nil {
		return core.Value{}, h
	}
	if !provider.BoolOr(wordWrap, true) {
		columns = math.MaxInt
	}
	body, h := page.Body(text)
	if h != nil {
		return core.Value{}, h
	}
	page.KeepApart(body)
	r := reader{lines: lines{width: columns, thread: t}, links: provider.BoolOr(includeLinks, false)}
	r.children(body)
	r.endWord()
	if r.halt != nil {
		return core.Value{}, r.halt
	}
	return provider.Result(t, r.out.String())
}

// reader lays a page out as plain text.
type reader struct {
	lines
	links bool
	// preformatted and lists count the elements that are open.
	preformatted, lists int
}

func (r *reader) children(parent *html.Node) {
	for child := range parent.ChildNodes() {
		r.node(child)
	}
}

func (r *reader) node(n *html.Node) {
	switch {
	case isUnseen(n) || r.halt != nil:
	case n.Type == html.TextNode && r.preformatted > 0:
		r.verbatim(n.Data)
	case n.Type == html.TextNode:
		r.words(n.Data)
	default:
		breaks := r.breaksAround(n.DataAtom)
		r.separate(breaks)
		r.element(n)
		r.separate(breaks)
	}
}

// breaksAround is 1 for an element that has lines of its own, and 2 for one with blank lines around it.
func (r *reader) breaksAround(tag atom.Atom) int {
	switch tag {
	case atom.P, atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Pre, atom.Blockquote, atom.Table, atom.Hr, atom.Dl, atom.Figure:
		return 2
	case atom.Ul, atom.Ol, atom.Menu:
		return 2 - min(r.lists, 1)
	case atom.Div, atom.Li, atom.Tr, atom.Dt, atom.Dd, atom.Section, atom.Article, atom.Main, atom.Header, atom.Footer, atom.Nav, atom.Aside,
		atom.Form, atom.Fieldset, atom.Legend, atom.Address, atom.Caption, atom.Figcaption, atom.Details, atom.Summary, atom.Center, atom.Option:
		return 1
	}
	return 0
}

func (r *reader) element(n *html.Node) {
	switch n.DataAtom {
	case atom.Br:
		r.lineBreak()
	case atom.Hr:
		r.words(strings.Repeat("-", min(r.width, 40)))
	case atom.Img:
		description, _ := page.Attribute(n, "alt")
		r.words(description)
	case atom.A:
		r.children(n)
		if target, _ := page.Attribute(n, "href"); r.links && target != "" && target[0] != '#' {
			r.words(" [" + strings.TrimPrefix(target, "mailto:") + "]")
		}
	case atom.Td, atom.Th:
		r.children(n)
		r.words(" ")
	case atom.Pre:
		r.preformatted++
		r.children(n)
		r.preformatted--
	case atom.Blockquote:
		r.indented("> ", "> ", func() { r.children(n) })
	case atom.Ul, atom.Ol, atom.Menu:
		r.list(n)
	default:
		r.children(n)
	}
}

func (r *reader) list(n *html.Node) {
	start, _ := page.Attribute(n, "start")
	number, err := strconv.Atoi(start)
	if err != nil {
		number = 1
	}
	r.lists++
	for item := range n.ChildNodes() {
		if item.DataAtom != atom.Li {
			r.node(item)
			continue
		}
		marker := "* "
		if n.DataAtom == atom.Ol {
			marker, number = strconv.Itoa(number)+". ", number+1
		}
		r.indented(marker, strings.Repeat(" ", len(marker)), func() { r.node(item) })
	}
	r.lists--
}
