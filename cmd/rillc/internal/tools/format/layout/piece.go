package layout

import (
	"sort"
	"strings"

	"github.com/rillc/rillc/parser"
)

// role tells apart the uses of a symbol that has several.
type role uint8

const (
	plain role = iota
	// infix is an operator with a space on each side, where `-` and `!` are otherwise prefixes,
	// and `<` and `>` are otherwise brackets.
	infix
	// opensParams and joinsUnion are bars. Any other bar closes parameters.
	opensParams
	joinsUnion
)

// gap overrides what a piece and the one before it would have between them.
type gap uint8

const (
	usualGap gap = iota
	noSpace
	oneSpace
)

// piece is a token, or a whole string, whose text is never changed.
type piece struct {
	parser.Span
	text       string
	partner    int // the matching bracket, or -1
	startsLine bool
	touches    bool // the author put nothing before it

	role   role
	before gap
	// startsStatement keeps it from counting as the continuation of what is before it.
	startsStatement bool
	// owner is the first piece of the innermost node that it is inside of but does not start.
	owner int
	// level is the indent of the line that it starts. A comment above that line gets commentLevel.
	level, commentLevel int
}

type pieces []piece

func newPieces(script *parser.Script) pieces {
	tokens, source := script.Tokens(), script.File.Text
	all := make(pieces, 0, len(tokens))
	pieceOf := make([]int, len(tokens))
	for i, end := 0, 0; i < len(tokens); i++ {
		token := tokens[i]
		p := piece{Span: token.Span, partner: -1}
		pieceOf[i] = len(all)
		switch {
		case token.Kind == parser.QuoteToken:
			i = token.Partner
			p.End = tokens[i].End
		case token.Partner >= 0 && token.Partner < i:
			p.partner = pieceOf[token.Partner]
			all[p.partner].partner = len(all)
		}
		p.text = source[p.Start:p.End]
		p.startsLine, p.touches = i == 0 || strings.Contains(source[end:p.Start], "\n"), end == p.Start
		if token.Kind == parser.FrontmatterToken {
			p.text = strings.TrimRight(p.text, blanks)
		}
		all, end = append(all, p), p.End
	}
	return all
}

// at gives the first piece that starts at an offset or after it.
func (all pieces) at(offset int) int {
	return sort.Search(len(all), func(i int) bool { return all[i].Start >= offset })
}

func (all pieces) first(n parser.Node) int { return all.at(n.Extent().Start) }

// after gives the piece that follows a node.
func (all pieces) after(n parser.Node) int { return all.at(n.Extent().End) }

func (p *piece) opens() bool {
	return p.text == "(" || p.text == "[" || p.text == "{" || p.text == "<" && p.role != infix || p.role == opensParams
}

func (p *piece) closes() bool {
	return p.text == ")" || p.text == "]" || p.text == "}" || (p.text == ">" || p.text == "|") && p.role == plain
}
