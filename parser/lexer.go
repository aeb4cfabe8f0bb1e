package parser

import (
	"fmt"
	"strings"
)

type lexer struct {
	*reporter
	source      string
	offset      int
	tokens      []token
	comments    []Span
	frontmatter string
	fenced      Span // the frontmatter with its fences
	// illegal holds the error of each illegalToken, by offset. The parser reports it on getting
	// there, so that text skipped after another error raises nothing.
	illegal map[int32]Diagnostic

	startsLine, spaced bool         // for the next token
	open               openBrackets // the unclosed brackets of the file, or of the current interpolation
	nesting            int          // the open brackets and interpolations outside that
	strings            stringState
	lastStray          map[rune]int // the end of the line on which each kind of stray text was last reported
	rewound            int          // bytes given back after broken strings
}

// usualTokenSize is in bytes, with the blanks between.
const usualTokenSize = 3

// lex splits the whole file into tokens, the last of which is an endToken.
func lex(r *reporter) *lexer {
	l := &lexer{
		reporter: r, source: r.file.Text, startsLine: true, spaced: true,
		tokens: make([]token, 0, len(r.file.Text)/usualTokenSize), illegal: map[int32]Diagnostic{}, lastStray: map[rune]int{},
	}
	l.skipBlanks()
	l.skipFrontmatter()
	for l.skipBlanks(); l.offset < len(l.source); l.skipBlanks() {
		l.scanToken()
	}
	l.startsLine, l.spaced = true, true
	l.emit(endToken, l.offset)
	return l
}

func (l *lexer) rest() string { return l.source[l.offset:] }

func (l *lexer) at(text string) bool { return strings.HasPrefix(l.rest(), text) }

// peek gives the byte so far ahead, or 0 past the end.
func (l *lexer) peek(ahead int) byte {
	if l.offset+ahead >= len(l.source) {
		return 0
	}
	return l.source[l.offset+ahead]
}

func (l *lexer) skipWhile(accept func(byte) bool) {
	for l.offset < len(l.source) && accept(l.source[l.offset]) {
		l.offset++
	}
}

func (l *lexer) skipLine() { l.skipWhile(func(c byte) bool { return c != '\n' }) }

// emit adds the token that runs from start to the offset, and gives its index.
func (l *lexer) emit(kind tokenKind, start int) int32 {
	l.tokens = append(l.tokens, token{
		start: int32(start), end: int32(l.offset), partner: noPartner,
		kind: kind, startsLine: l.startsLine, spaced: l.spaced,
	})
	l.startsLine, l.spaced = false, false
	return int32(len(l.tokens) - 1)
}

func (l *lexer) emitIllegal(start int, blame Span, p problem) {
	if len(l.illegal) < MaxErrors*MaxErrors { // bounds the memory that a file of garbage takes
		l.illegal[int32(start)] = p.at(l.file, blame)
	}
	l.emit(illegalToken, start)
}

func (l *lexer) pair(opener, closer int32) {
	l.tokens[opener].partner, l.tokens[closer].partner = closer, opener
}

func (l *lexer) skipBlanks() {
	for l.offset < len(l.source) {
		switch c := l.peek(0); {
		case c == '\n':
			l.startsLine = true
			l.offset++
		case c == ' ' || c == '\t' || c == '\r':
			l.offset++
		case c == '#' && !isUpper(l.peek(1)): // a shebang line is a comment too
			start := l.offset
			l.skipWhile(func(c byte) bool { return c != '\n' && (c != '}' || !l.endsInterpolation()) })
			l.comments = append(l.comments, Span{start, l.offset})
		case !l.skipStrayBlank():
			return
		}
		l.spaced = true
	}
}

func (l *lexer) skipFrontmatter() {
	const fence = "---"
	if !l.at(fence) {
		return
	}
	opening := Span{l.offset, l.offset + len(fence)}
	for l.skipLine(); l.offset < len(l.source); {
		l.offset++
		lineStart := l.offset
		l.skipLine()
		if strings.TrimSpace(l.source[lineStart:l.offset]) == fence {
			l.frontmatter = strings.TrimSpace(l.source[opening.End:lineStart])
			l.fenced = Span{opening.Start, l.offset}
			return
		}
	}
	l.report(opening, problem{idMissingDelimiter, "the frontmatter is never closed", "end it with a line of `---`"})
}

func (l *lexer) scanToken() {
	start := l.offset
	switch c := l.peek(0); {
	case isWordStart(c):
		l.skipWhile(isWordPart)
		l.emit(wordToken, start)
	case isDigit(c):
		l.scanNumber()
	case c == '$':
		l.offset++
		if l.at("@") {
			l.offset++
		} else if isWordStart(l.peek(0)) {
			l.skipWhile(isWordPart)
		}
		l.emit(variableToken, start)
	case c == '#':
		l.offset++
		l.skipWhile(isWordPart)
		l.emit(atomToken, start)
	case c == '"' || l.at(escapedQuote) && l.strings.depth > 0:
		l.scanString()
	default:
		l.scanSymbol()
	}
}

func (l *lexer) scanNumber() {
	start := l.offset
	l.skipWhile(isDigit)
	if l.at(".") && isDigit(l.peek(1)) {
		l.offset++
		l.skipWhile(isDigit)
	}
	if l.at("e") || l.at("E") {
		digit := 1
		if l.peek(1) == '+' || l.peek(1) == '-' {
			digit++
		}
		if isDigit(l.peek(digit)) {
			l.offset += digit
			l.skipWhile(isDigit)
		}
	}
	if !isWordPart(l.peek(0)) && (!l.at(".") || !isDigit(l.peek(1))) {
		l.emit(numberToken, start)
		return
	}
	l.skipWhile(func(c byte) bool { return isWordPart(c) || c == '.' })
	l.emitIllegal(start, Span{start, l.offset}, problem{idBadNumber,
		fmt.Sprintf("%s is not a number", quote(l.source[start:l.offset])),
		"write plain decimals such as 1000, 2.5 or 1e6, with no separator, unit or base prefix"})
}

func (l *lexer) scanSymbol() {
	start := l.offset
	for _, symbol := range symbols {
		if symbol[0] != l.source[start] || !l.at(symbol) {
			continue
		}
		if l.at(">=>") { // `destruct<$a>=> $b`
			symbol = ">"
		}
		l.offset += len(symbol)
		l.matchBracket(l.emit(symbolToken, start))
		return
	}
	l.scanStray()
}
