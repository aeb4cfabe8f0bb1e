// Package page parses HTML for packages html and markdown, so that all the functions of text:: read a page in
// the same way.
package page

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// Body parses a page or a fragment, and returns its body element. It parses as a browser does with scripts
// turned off, so the content of a noscript element is read as HTML.
func Body(text core.Value) (*html.Node, *core.Halt) {
	root, err := html.ParseWithOptions(strings.NewReader(strings.TrimPrefix(text.Text(), "\uFEFF")), html.ParseOptionEnableScripting(false))
	if err != nil {
		return nil, provider.Text.Refuse("invalid_html", "the HTML cannot be read: %v", err)
	}
	for node := range root.Descendants() {
		if node.DataAtom == atom.Body {
			return node, nil
		}
	}
	return &html.Node{Type: html.ElementNode, DataAtom: atom.Body, Data: "body"}, nil // It is a set of frames.
}

// Attribute returns the value of an element's attribute, and whether the element has it.
func Attribute(element *html.Node, name string) (string, bool) {
	for _, a := range element.Attr {
		if a.Key == name {
			return a.Val, true
		}
	}
	return "", false
}
