package parser

import "slices"

type parser struct {
	*reporter
	source  string
	tokens  []token
	illegal map[int32]Diagnostic
	next    int // the index of the current token
	depth   int
	mode
	inInterpolation bool
	statementStart  int // the index at which the latest statement began
	noElseFrom      int // where elseAhead last failed; nested conditionals all ask at the same token
}

// mode says which tokens belong to an enclosing construct. Every bracket starts a fresh one.
type mode struct {
	inGroup       bool // no statement can start here, so every operator continues the line before
	inOptions     bool // > closes the options
	inParams      bool // | may close the parameters
	inClosureBody bool // a late :type is the closure's return type
	inClause      bool // catch starts the next clause of a handle
}

// enter switches mode and gives the old one, for `defer p.enter(p.enter(m))`.
func (p *parser) enter(m mode) mode {
	outer := p.mode
	p.mode = m
	return outer
}

// tokenAt gives the endToken for an index outside the file.
func (p *parser) tokenAt(index int) token {
	if index < 0 || index >= len(p.tokens) {
		index = len(p.tokens) - 1
	}
	return p.tokens[index]
}

func (p *parser) token() token { return p.tokens[p.next] }

func (p *parser) text(t token) string { return p.source[t.start:t.end] }

// spelling gives the word or symbol at an index, and "" for any other token.
func (p *parser) spelling(index int) string {
	if t := p.tokenAt(index); t.kind == wordToken || t.kind == symbolToken {
		return p.text(t)
	}
	return ""
}

// is reports whether the token at an index is one of the given words or symbols.
func (p *parser) is(index int, spellings ...string) bool {
	return slices.Contains(spellings, p.spelling(index))
}

func (p *parser) at(spellings ...string) bool { return p.is(p.next, spellings...) }

func (p *parser) atKind(kind tokenKind) bool { return p.token().kind == kind }

// atSuffix is at, for a symbol that continues a value unless a statement could start with it.
func (p *parser) atSuffix(symbols ...string) bool {
	return p.atOnLine(symbols...) || p.inGroup && p.at(symbols...)
}

// atOnLine is at, for a token that would start a new statement if it started a line.
func (p *parser) atOnLine(spellings ...string) bool {
	return !p.token().startsLine && p.at(spellings...)
}

// touches reports whether the token at an index is the symbol, with no space before it.
func (p *parser) touches(index int, symbol string) bool {
	return !p.tokenAt(index).spaced && p.is(index, symbol)
}

func (p *parser) advance() token {
	t := p.token()
	if t.kind != endToken {
		p.next++
	}
	return t
}

func (p *parser) accept(spelling string) bool {
	found := p.at(spelling)
	if found {
		p.next++
	}
	return found
}

// after gives the index that follows a token, or the whole of the bracket or string it opens.
func (p *parser) after(index int) int { return max(index, int(p.tokenAt(index).partner)) + 1 }

// closes reports whether the token at an index ends the file or a bracket that was opened before it.
func (p *parser) closes(index int) bool {
	t := p.tokenAt(index)
	return t.kind == endToken || t.partner != noPartner && int(t.partner) < index
}

func (p *parser) start() int { return int(p.token().start) }

// from gives the span from an offset to the end of the last token taken.
func (p *parser) from(start int) Span { return Span{start, int(p.tokens[p.next-1].end)} }

func (p *parser) fromNode(first Node) Span { return p.from(first.Extent().Start) }

// implicitPipe gives the $ that is understood before the current token.
func (p *parser) implicitPipe() *Variable {
	return &Variable{Span: Span{p.start(), p.start()}, Name: "$", Implicit: true}
}

func (p *parser) expect(spelling, id, hint string) {
	if !p.accept(spelling) {
		p.expected(quote(spelling), id, hint)
	}
}

func (p *parser) word(what, id, hint string) string {
	if !p.atKind(wordToken) {
		p.expected(what, id, hint)
	}
	return p.text(p.advance())
}

// items parses a bracket of comma-separated items, which may end in a comma.
func (p *parser) items(closer, id string, item func()) {
	defer p.enter(p.enter(mode{}))
	opener := p.advance()
	for !p.at(closer) && !p.atKind(endToken) {
		item()
		if !p.accept(",") {
			break
		}
	}
	p.closeBracket(opener, closer, id, "separate the items with commas")
}

// enclosed parses a bracket that holds one expression.
func (p *parser) enclosed(closer string) Expr {
	defer p.enter(p.enter(mode{inGroup: true}))
	opener := p.advance()
	inner := p.expression()
	p.closeBracket(opener, closer, idMissingDelimiter,
		"only one expression fits here: use `{ }` for statements, and `list[…]` or `tuple[…]` for several values")
	return inner
}

func (p *parser) closeBracket(opener token, closer, id, hint string) {
	if p.accept(closer) {
		return
	}
	ranOut := p.token().startsLine || p.closes(p.next) || p.at(")", "]", "}")
	if opener.partner == noPartner && ranOut && !p.atKind(illegalToken) {
		p.fail(opener.span(), p.unclosed(opener, closer, id))
	}
	p.expected(quote(closer), id, hint)
}

func (p *parser) unclosed(opener token, closer, id string) problem {
	return problem{id, "this " + quote(p.text(opener)) + " is never closed", "add the matching " + quote(closer)}
}

// startsOperand reports whether the token at an index can begin a value.
func (p *parser) startsOperand(index int) bool {
	switch p.tokenAt(index).kind {
	case wordToken, variableToken, numberToken, atomToken, quoteToken, illegalToken:
		return true
	}
	return p.is(index, "(", "[", "{", "|", "||", ".", ".?", ".!", "^", "-", "!")
}

// operandOnLine is startsOperand, for a token that must share the line of the one before.
func (p *parser) operandOnLine(index int) bool {
	return !p.tokenAt(index).startsLine && p.startsOperand(index)
}
