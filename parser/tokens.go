package parser

import (
	"slices"
	"sort"
	"strings"
)

// TokenKind tells what a Token is.
type TokenKind uint8

// The kinds of token. A string is a QuoteToken, any TextTokens and interpolations, and an UnquoteToken.
const (
	IllegalToken     = TokenKind(illegalToken)
	WordToken        = TokenKind(wordToken)
	SymbolToken      = TokenKind(symbolToken)
	VariableToken    = TokenKind(variableToken)
	NumberToken      = TokenKind(numberToken)
	AtomToken        = TokenKind(atomToken)
	QuoteToken       = TokenKind(quoteToken)
	UnquoteToken     = TokenKind(unquoteToken)
	TextToken        = TokenKind(textToken)
	InterpolateToken = TokenKind(interpolateToken)
	ResumeTextToken  = TokenKind(resumeTextToken)
	FrontmatterToken = ResumeTextToken + 1
)

// Token is a piece of a script's text, for tools that need more than the tree.
type Token struct {
	Span
	Kind TokenKind
	// Partner is the index of the matching bracket or quote, or -1.
	Partner int
}

// Tokens gives all of the script but its blanks and Comments, in order. It does so for a script
// with syntax errors too, unless the script is past a limit.
func (s *Script) Tokens() []Token {
	tokens := make([]Token, 0, len(s.tokens))
	if s.frontmatter != (Span{}) {
		tokens = append(tokens, Token{s.frontmatter, FrontmatterToken, noPartner})
	}
	shift := len(tokens)
	for _, t := range s.tokens {
		partner := int(t.partner)
		if partner != noPartner {
			partner += shift
		}
		if t.kind != endToken {
			tokens = append(tokens, Token{t.span(), TokenKind(t.kind), partner})
		}
	}
	return tokens
}

// Doc gives the text of the comments that fill the lines directly above an offset's line.
func (s *Script) Doc(offset int) string {
	line, _ := s.File.Position(offset)
	var lines []string
	for i := sort.Search(len(s.Comments), func(i int) bool { return s.Comments[i].Start >= offset }) - 1; i >= 0; i-- {
		comment := s.Comments[i]
		text := s.File.Text[comment.Start:comment.End]
		at, _ := s.File.Position(comment.Start)
		line--
		if at != line || strings.TrimLeft(s.File.Line(at), " \t") != text || strings.HasPrefix(text, "#!") {
			break
		}
		lines = append(lines, strings.TrimPrefix(text[1:], " "))
	}
	slices.Reverse(lines)
	return strings.Join(lines, "\n")
}
