package page

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// KeepApart adds text wherever only its styling parts two words or figures, which would otherwise run together.
// A struck 50 before a 40 becomes "50 40", and a 10 with a raised 3 becomes "10^3".
func KeepApart(body *html.Node) { new(separator).children(body) }

type separator struct {
	// last is the character before, or 0 at the start of a block.
	last rune
	// gap is an empty text at the edge of an element that is set apart, if no text has come since.
	gap *html.Node
}

func (s *separator) children(parent *html.Node) {
	for _, child := range slices.Collect(parent.ChildNodes()) {
		s.node(child)
	}
}

func (s *separator) node(n *html.Node) {
	switch n.DataAtom {
	case atom.Script, atom.Style, atom.Template:
	case atom.Del, atom.S, atom.Strike, atom.Button, atom.Rt:
		s.edge(n.Parent, n)
		s.children(n)
		s.edge(n.Parent, n.NextSibling)
	case atom.Sup, atom.Sub:
		s.script(n)
	case 0, atom.A, atom.Abbr, atom.B, atom.Bdi, atom.Big, atom.Cite, atom.Code, atom.Data, atom.Em, atom.Font, atom.I, atom.Ins, atom.Kbd,
		atom.Label, atom.Mark, atom.Nobr, atom.Ruby, atom.Samp, atom.Small, atom.Span, atom.Strong, atom.Time, atom.Tt, atom.U, atom.Var, atom.Wbr:
		if n.Type == html.TextNode {
			s.text(n.Data)
		}
		s.children(n)
	default:
		s.last = 0
		s.children(n)
		s.last = 0
	}
}

func (s *separator) edge(parent, before *html.Node) {
	if s.gap == nil {
		s.gap = Text("")
		parent.InsertBefore(s.gap, before)
	}
}

func (s *separator) text(text string) {
	if text == "" {
		return
	}
	first, _ := utf8.DecodeRuneInString(text)
	if s.gap != nil && (isOfFigure(s.last) || strings.ContainsRune("%.,-)", s.last)) && (isOfFigure(first) || isSign(first)) {
		s.gap.Data = " "
	}
	s.last, _ = utf8.DecodeLastRuneInString(text)
	s.gap = nil
}

func isAlphanumeric(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }

func isOfFigure(c rune) bool { return isAlphanumeric(c) || unicode.Is(unicode.Sc, c) }

func isSign(c rune) bool { return c == '-' || c == '+' || c == '−' }

// raisedEndings are read as a part of the word before them, as in 1st and Mme.
var raisedEndings = strings.Fields("st nd rd th e er re ère ème eme me lle º ª tm sm")

// script marks raised text with ^, and a figure that is lowered after another with _. H₂O stays H2O.
func (s *separator) script(n *html.Node) {
	content, mark := strings.TrimSpace(TextOf(n)), ""
	first, _ := utf8.DecodeRuneInString(content)
	unsigned := strings.TrimLeftFunc(content, isSign)
	switch {
	case unsigned == "" || !isAlphanumeric(first) && !isSign(first):
	case n.DataAtom == atom.Sub && unicode.IsDigit(s.last) && (unicode.IsDigit(first) || isSign(first)):
		mark = "_"
	case n.DataAtom == atom.Sup && s.last != 0 && !unicode.IsSpace(s.last) && !slices.Contains(raisedEndings, strings.ToLower(content)):
		mark = "^"
	}
	compound := mark != "" && strings.ContainsFunc(unsigned, func(c rune) bool { return !isAlphanumeric(c) && c != '.' })
	if compound {
		mark += "("
		n.AppendChild(Text(")"))
	}
	if mark != "" {
		n.InsertBefore(Text(mark), n.FirstChild)
	}
	s.children(n)
	// What follows is no part of an exponent, nor of the number of a footnote.
	if mark != "" || n.DataAtom == atom.Sup && unicode.IsDigit(first) {
		s.edge(n.Parent, n.NextSibling)
	}
}

// TextOf returns all the text below a node.
func TextOf(n *html.Node) string {
	var text strings.Builder
	for node := range n.Descendants() {
		if node.Type == html.TextNode {
			text.WriteString(node.Data)
		}
	}
	return text.String()
}

// Text returns a new text node.
func Text(text string) *html.Node { return &html.Node{Type: html.TextNode, Data: text} }
