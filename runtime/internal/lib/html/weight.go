package html

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/rillc/rillc/runtime/internal/lib/page"
)

// weight is how much of a page's own content some part of it has.
type weight struct {
	// prose counts the bytes of text, but for links, comments, and the page's header and footer.
	prose int
	// headline is set if it has an h1, and subhead if it has an h2.
	headline, subhead bool
}

// scales weigh the inside and the outside of one element.
type scales struct {
	element         *html.Node
	inside, outside weight
	// above is the part of outside that comes before the element.
	above weight
}

func (s *scales) add(n *html.Node, to *weight, counts bool) {
	if n == s.element {
		to, s.above = &s.inside, s.outside
	}
	switch {
	case isChrome(n) || isComments(n):
		return
	case n.Type == html.TextNode && counts:
		to.prose += len(strings.TrimSpace(n.Data))
	case n.DataAtom == atom.H1:
		to.headline = true
	case n.DataAtom == atom.H2:
		to.subhead = true
	case n.DataAtom == atom.A:
		counts = false
	case (n.DataAtom == atom.Header || n.DataAtom == atom.Footer) && to == &s.outside:
		if n.Parent.DataAtom == atom.Body {
			return // Its heading is the site's name.
		}
		counts = false
	}
	for child := range n.ChildNodes() {
		s.add(child, to, counts)
	}
}

func isComments(n *html.Node) bool {
	classes, _ := page.Attribute(n, "class")
	id, _ := page.Attribute(n, "id")
	return n.DataAtom != atom.Body && slices.ContainsFunc(strings.Fields(strings.ToLower(classes+" "+id)), func(name string) bool {
		return slices.Contains([]string{"comment", "comments", "comment-list", "commentlist", "comments-area", "comment-section", "comments-section"}, name)
	})
}

// standsForPage tells whether little of the page's content is lost if only this element is kept. Pages also mark
// a comment or a teaser as an article.
func standsForPage(element, body *html.Node) bool {
	const (
		// Less text than a sentence is never a page's content, and a paragraph beside the headline is, unless
		// the element is one article of a story's length.
		sentence, paragraph, story = 40, 100, 1000
		// An element that has the headline, or is marked as the main one, may be outweighed by this factor.
		benefit = 5
	)
	s := scales{element: element}
	s.add(body, &s.outside, true)
	switch inside, outside, above := s.inside, s.outside, s.above; {
	case outside.prose < sentence && (!outside.headline || outside.prose <= inside.prose):
		return true
	case isMain(element), inside.headline && !outside.headline:
		return outside.prose <= benefit*inside.prose
	case !inside.headline && above.prose >= paragraph && (!inside.subhead || above.headline || above.subhead),
		!inside.headline && !inside.subhead && above.headline && above.prose >= sentence:
		// A story comes before its comments, however long they are, and has the higher heading.
		return false
	case outside.headline && !inside.headline && outside.prose >= paragraph && (element.DataAtom != atom.Article || inside.prose < story):
		return false
	default:
		return outside.prose <= inside.prose
	}
}
