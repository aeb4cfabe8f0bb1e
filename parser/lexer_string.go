package parser

import (
	"strings"
	"unicode/utf8"
)

// The three delimiters of a string. The escaped one is only valid inside an interpolation.
const (
	plainQuote   = `"`
	tripleQuote  = `"""`
	escapedQuote = `\"`
)

// escapes maps the character after a backslash to what the two stand for.
var escapes = map[byte]byte{'n': '\n', 'r': '\r', 't': '\t', '\\': '\\', '"': '"', '{': '{', '}': '}'}

// stringState describes the strings that the lexer is inside of.
type stringState struct {
	depth    int
	inTriple bool
	broken   bool // a quote or an interpolation was found unclosed
	unclosed Span // the outermost interpolation that was open then
}

// scanString emits the tokens of a string, or one illegalToken if it or a string in it is unclosed.
func (l *lexer) scanString() {
	start, tokens, comments, diagnostics := l.offset, len(l.tokens), len(l.comments), len(l.diagnostics)
	delimiter := plainQuote
	if l.at(tripleQuote) {
		delimiter = tripleQuote
	} else if l.at(escapedQuote) {
		delimiter = escapedQuote
	}
	s := &l.strings
	wasInTriple := s.inTriple
	if wasInTriple && delimiter == tripleQuote {
		s.broken = true
		return
	}
	s.depth++
	s.inTriple = wasInTriple || delimiter == tripleQuote
	l.scanStringParts(delimiter)
	s.depth--
	s.inTriple = wasInTriple
	if s.broken && s.depth == 0 {
		l.startsLine, l.spaced = l.tokens[tokens].startsLine, l.tokens[tokens].spaced
		l.tokens, l.comments, l.diagnostics = l.tokens[:tokens], l.comments[:comments], l.diagnostics[:diagnostics]
		l.emitBrokenString(start, delimiter)
	}
}

func (l *lexer) scanStringParts(delimiter string) {
	l.offset += len(delimiter)
	opener := l.emit(quoteToken, l.offset-len(delimiter))
	for !l.strings.broken {
		l.scanText(delimiter)
		switch {
		case l.at(delimiter):
			l.offset += len(delimiter)
			l.pair(opener, l.emit(unquoteToken, l.offset-len(delimiter)))
			return
		case l.at("{"):
			l.scanInterpolation()
		default:
			l.strings.broken = true
		}
	}
}

func (l *lexer) scanText(delimiter string) {
	start, raw := l.offset, delimiter == tripleQuote
	reported := false
	for l.offset < len(l.source) && !l.at(delimiter) && (raw || !l.at("\n")) {
		if l.at("{{") {
			l.offset++
		} else if l.at("{") {
			break
		} else if next := l.peek(1); !raw && l.at(`\`) && next != '\n' && next != 0 {
			if escapes[next] == 0 && !reported {
				l.reportEscape()
				reported = true // a regex has several, and one fix
			}
			l.offset++
		}
		l.offset++
	}
	if l.offset > start {
		l.emit(textToken, start)
	}
}

func (l *lexer) reportEscape() {
	_, size := utf8.DecodeRuneInString(l.rest()[1:])
	span := Span{l.offset, l.offset + 1 + size}
	hint := `double the backslash to keep it, as in "\\d+"; the escapes are \n, \r, \t, \\ and \"`
	if l.at(`\u`) || l.at(`\x`) {
		hint = "write the character itself, or double the backslash to keep it"
	}
	l.report(span, problem{idBadEscape, "unknown escape " + quote(l.source[span.Start:span.End]), hint})
}

func (l *lexer) scanInterpolation() {
	l.offset++
	opener := l.emit(interpolateToken, l.offset-1)
	outer := l.open
	l.open = openBrackets{}
	l.nesting += outer.count() + 1
	l.checkNesting(opener)
	for s := &l.strings; !s.broken; {
		l.skipBlanks()
		if l.offset == len(l.source) {
			s.broken = true
		} else if l.at("}") && l.endsInterpolation() {
			l.offset++
			l.pair(opener, l.emit(resumeTextToken, l.offset-1))
			break
		} else {
			l.scanToken()
		}
	}
	if l.strings.broken {
		l.strings.unclosed = l.tokens[opener].span()
	}
	l.nesting -= outer.count() + 1
	l.open = outer
}

// endsInterpolation reports whether a } here would return to the text of a string.
func (l *lexer) endsInterpolation() bool { return l.strings.depth > 0 && len(l.open[braceKind]) == 0 }

// maxRereads bounds, in multiples of the file, the text that is lexed again after broken strings.
const maxRereads = 8

// emitBrokenString goes back to an unclosed string, and takes what was most likely meant to be in it.
func (l *lexer) emitBrokenString(start int, delimiter string) {
	reached, unclosed := l.offset, l.strings.unclosed
	l.offset = start + len(delimiter)
	blame := Span{start, l.offset}
	p := problem{idUnterminatedString, "the string is never closed", `end it with " on the same line, or use """ for several lines`}
	if delimiter == tripleQuote {
		p = problem{idUnterminatedTriple, "the multi-line string is never closed", `end it with """`}
		_, after, _ := strings.Cut(l.rest(), tripleQuote)
		l.offset = len(l.source) - len(after)
	} else {
		l.skipLine()
		if strings.ContainsAny(l.source[start:l.offset], "“”") {
			p.hint = `a curly quote does not end a string: use a straight "`
		} else if l.at("\n") {
			// A stray quote on the next line is this string's end, and no second mistake.
			if next, _, _ := strings.Cut(l.rest()[1:], "\n"); strings.Count(next, plainQuote)%2 == 1 && !strings.Contains(next, tripleQuote) {
				l.offset += 1 + len(next)
			}
		}
	}
	if unclosed != (Span{}) && unclosed.Start < l.offset {
		blame = unclosed
		p.message = "the `{` in this string is never closed"
		p.hint = "end the interpolation with `}`, or write `{{` for a brace"
		if delimiter == tripleQuote {
			p.hint += `; one """ string cannot hold another`
		}
	}
	l.rewound += max(reached-l.offset, 0)
	if l.rewound > maxRereads*len(l.source) {
		l.offset = max(l.offset, reached)
	}
	l.strings = stringState{}
	l.emitIllegal(start, blame, p)
}

// decodeText gives the characters that a textToken stands for. Raw text has no backslash escapes.
func decodeText(text string, raw bool) string {
	if !strings.ContainsAny(text, `\{}`) {
		return text
	}
	out := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		c := text[i]
		if i+1 < len(text) {
			if next := text[i+1]; c == next && (c == '{' || c == '}') {
				i++
			} else if c == '\\' && !raw && escapes[next] != 0 {
				c = escapes[next]
				i++
			}
		}
		out = append(out, c)
	}
	return string(out)
}
