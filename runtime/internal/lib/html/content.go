// Package html implements text::html_to_text, which lays a page out as plain text (text.go and lines.go), and
// text::extract_content, which picks out the HTML of its main content (content.go and weight.go). Both work
// on the tree that package page parses.
package html

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/page"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// ExtractContent is `text::extract_content`. It returns the HTML of the page's main content, without the
// navigation and advertisements in it. A page that marks no such content gives all of its body.
func ExtractContent(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	body, h := page.Body(text)
	if h != nil {
		return core.Value{}, h
	}
	content := mainContent(body)
	if content != nil {
		prune(content)
	}
	shown := []*html.Node{content}
	if content == nil || content == body {
		shown = slices.Collect(body.ChildNodes())
	}
	var out strings.Builder
	for _, node := range shown {
		if err := html.Render(&out, node); err != nil {
			return core.Value{}, provider.Text.Refuse("invalid_html", "the HTML cannot be written: %v", err)
		}
	}
	return provider.Result(t, out.String())
}

// mainContent returns the element that holds the content, or nil if the page has neither a main element nor
// an article. That is the first of the candidates that stands for the page, or else the body.
func mainContent(body *html.Node) *html.Node {
	marked := candidates(body)
	if len(marked) == 0 {
		return nil
	}
	if at := slices.IndexFunc(marked, func(n *html.Node) bool { return standsForPage(n, body) }); at >= 0 {
		return marked[at]
	}
	return body
}

// candidates returns the elements that the page marks as its content, from the innermost. Those are the longest
// article, if it has more than half of the text around it, and the element that holds the articles.
func candidates(body *html.Node) []*html.Node {
	holder := body
	if mains := outermost(body, isMain); len(mains) > 0 {
		holder = slices.MaxFunc(mains, byText)
	}
	articles := outermost(holder, func(n *html.Node) bool { return n.DataAtom == atom.Article })
	switch {
	case len(articles) == 0 && holder == body:
		return nil
	case len(articles) == 0:
		return []*html.Node{holder}
	}
	longest := slices.MaxFunc(articles, byText)
	if holder == body {
		for holder = longest; !containsAll(holder, articles); {
			holder = holder.Parent
		}
	}
	if 2*textSize(longest) > textSize(holder) {
		return []*html.Node{longest, holder}
	}
	return []*html.Node{holder}
}

func isMain(n *html.Node) bool { return n.DataAtom == atom.Main || role(n) == "main" }

func containsAll(outer *html.Node, nodes []*html.Node) bool {
	return !slices.ContainsFunc(nodes, func(n *html.Node) bool {
		for n != nil && n != outer {
			n = n.Parent
		}
		return n == nil
	})
}

// outermost finds the wanted elements below parent. It looks neither inside one that it has found, nor inside
// those for which isChrome holds.
func outermost(parent *html.Node, wanted func(*html.Node) bool) (found []*html.Node) {
	for child := range parent.ChildNodes() {
		switch {
		case isChrome(child):
		case wanted(child):
			found = append(found, child)
		default:
			found = append(found, outermost(child, wanted)...)
		}
	}
	return found
}

func byText(a, b *html.Node) int { return textSize(a) - textSize(b) }

func textSize(n *html.Node) (size int) {
	if n.Type == html.TextNode {
		return len(strings.TrimSpace(n.Data))
	}
	for child := range n.ChildNodes() {
		if !isChrome(child) {
			size += textSize(child)
		}
	}
	return size
}

func role(n *html.Node) string {
	role, _ := page.Attribute(n, "role")
	return role
}

// isChrome tells whether a node is of what surrounds the content: navigation, an advertisement, or something
// that is not shown.
func isChrome(n *html.Node) bool {
	_, hidden := page.Attribute(n, "hidden")
	classes, _ := page.Attribute(n, "class")
	return hidden || isUnseen(n) || n.DataAtom == atom.Nav || n.DataAtom == atom.Aside ||
		slices.Contains([]string{"navigation", "complementary", "banner", "contentinfo", "search", "dialog"}, role(n)) ||
		slices.ContainsFunc(strings.Fields(classes), func(class string) bool {
			return slices.Contains([]string{"ad", "ads", "advert", "advertisement", "sidebar"}, class)
		})
}

// isUnseen tells whether a browser would show none of a node's content as text.
func isUnseen(n *html.Node) bool {
	switch n.DataAtom {
	case atom.Script, atom.Style, atom.Template, atom.Title, atom.Iframe, atom.Noembed, atom.Noframes:
		return true
	}
	return n.Type == html.CommentNode
}

func prune(parent *html.Node) {
	for _, child := range slices.Collect(parent.ChildNodes()) {
		if isChrome(child) {
			parent.RemoveChild(child)
		} else {
			prune(child)
		}
	}
}
