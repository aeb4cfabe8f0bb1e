// Package page parses the HTML that the library's text:: is given.
package page

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/provider"
)

// Body gives the body of a page, or one that holds a fragment. It parses as a browser with scripts off does.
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

// Attribute gives its value, and whether the element has it.
func Attribute(element *html.Node, name string) (string, bool) {
	for _, a := range element.Attr {
		if a.Key == name {
			return a.Val, true
		}
	}
	return "", false
}
