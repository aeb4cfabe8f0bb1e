package analysis

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// Class is what a name or another piece of text is.
type Class uint8

// The classes.
const (
	Variable Class = iota
	Parameter
	Function
	Method
	Property
	Namespace
	Type
	Atom
	Keyword
	Comment
	String
	Number
	Operator
)

// Piece is some text and its class.
type Piece struct {
	parser.Span
	Class Class
}

// Classify gives all of the file but its blanks and its punctuation, in order.
func (v *View) Classify() []Piece {
	words := v.classifyWords()
	var pieces []Piece
	for i, token := range v.tokens {
		class, ok := v.classOf(i, words)
		if last := len(pieces) - 1; ok && class == String && last >= 0 && pieces[last].Class == String && pieces[last].End == token.Start {
			pieces[last].End = token.End
		} else if ok {
			pieces = append(pieces, Piece{token.Span, class})
		}
	}
	for _, comment := range v.Script.Comments {
		pieces = append(pieces, Piece{comment, Comment})
	}
	slices.SortFunc(pieces, func(a, b Piece) int { return a.Start - b.Start })
	return pieces
}

func (v *View) classOf(i int, words map[int]Class) (Class, bool) {
	token := v.tokens[i]
	text := v.text(token.Span)
	switch token.Kind {
	case parser.QuoteToken, parser.UnquoteToken, parser.TextToken:
		return String, true
	case parser.NumberToken:
		return Number, true
	case parser.AtomToken:
		return Atom, true
	case parser.FrontmatterToken:
		return Comment, true
	case parser.SymbolToken:
		return Operator, !strings.Contains("()[]{},.::|", text)
	case parser.VariableToken:
		site := v.site(token)
		if t := v.info.Types[site]; t != nil && t.Kinds == ir.Closure {
			return Function, true
		} else if s := v.symbolAt(site); s != nil && s.isParam() {
			return Parameter, true
		}
		return Variable, true
	case parser.WordToken:
		is := func(i int, symbol string) bool {
			return i >= 0 && i < len(v.tokens) && v.text(v.tokens[i].Span) == symbol
		}
		class, inTree := words[token.Start]
		switch {
		case is(i+1, "::"):
			return Namespace, true
		case is(i-1, "::"):
			return Function, true
		case inTree:
			return class, true
		case v.symbolAt(v.site(token)) != nil:
			return Parameter, true
		case slices.Contains(keywords, text) && !is(i-1, "."):
			return Keyword, true
		case is(i+1, "["):
			return Type, true
		}
		return Property, true
	}
	return 0, false
}

// classifyWords gives, by offset, the classes that only the tree can tell.
func (v *View) classifyWords() map[int]Class {
	words := map[int]Class{}
	parser.Walk(v.tree, func(n parser.Node) bool {
		switch n := n.(type) {
		case *parser.Call:
			words[n.Start] = Function
		case *parser.String:
			words[n.Start] = Property
		case *parser.TypeName:
			words[n.Start] = Type
		case *parser.Member:
			words[n.NameSpan.Start] = Property
			if n.Parens || method(n.Name, v.receiverType(n)) != nil {
				words[n.NameSpan.Start] = Method
			}
		}
		return true
	})
	return words
}
