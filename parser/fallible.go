package parser

// atPrefixWord reports whether one of the contextual words is here with an operand after it.
// Alone, or with a parenthesis against it, the word is the name of a function.
func (p *parser) atPrefixWord(words ...string) bool {
	next := p.next + 1
	return p.at(words...) && p.operandOnLine(next) && !p.is(next, "!", "-", "||") &&
		(p.tokenAt(next).spaced || !p.is(next, "(", "[", ".", ".?", ".!"))
}

func (p *parser) deferral() Expr {
	keyword := p.advance()
	call := p.expression()
	return &Defer{Span: p.from(int(keyword.start)), OnError: p.text(keyword) == "errdefer", Call: call}
}

func (p *parser) try(operand func() Expr) Expr {
	keyword := p.advance()
	if p.at("{") {
		p.fail(keyword.span(), problem{idBadExpression, quote(p.text(keyword)) + " takes a call, not a block",
			"catch a block's halts with `guard { … }`, or with `handle { … } catch |e| (…)`"})
	}
	call := operand()
	return &Try{Span: p.from(int(keyword.start)), Must: p.text(keyword) == "must", Call: call}
}

func (p *parser) withCatch(call Expr) Expr {
	if p.inClause || !p.atClause("catch") {
		return call
	}
	clause := p.clause()
	return &Catch{Span: p.fromNode(call), Call: call, Clause: clause}
}

// atClause reports whether a clause starts here. At the start of a line, the word may be a call instead.
func (p *parser) atClause(words ...string) bool {
	if !p.at(words...) {
		return false
	}
	next := p.next + 1
	return !p.token().startsLine || p.is(next, "<") || p.operandOnLine(next) && !p.touches(next, "(")
}

func (p *parser) handle() Expr {
	start := int(p.advance().start)
	h := &Handle{Body: p.block("")}
	m := p.mode
	m.inClause = true
	defer p.enter(p.enter(m))
	for p.atClause("catch", "resume") || len(h.Clauses) == 0 && p.at("catch", "resume") {
		h.Clauses = append(h.Clauses, p.clause())
	}
	h.Span = p.from(start)
	if len(h.Clauses) == 0 {
		p.fail(Span{start, h.Body.Start + 1}, problem{idBadExpression, "`handle` has no clause",
			"follow the block with `catch HANDLER` or `resume HANDLER`"})
	}
	return h
}

// clause parses `catch<on: …> handler` or the same with resume. A handler ends at `->` or `=>`.
func (p *parser) clause() Clause {
	const usage = "a handler is `VALUE`, `|e| (VALUE)` or `|e| { … -> recover }`"
	p.descend()
	defer p.ascend()
	keyword := p.advance()
	c := Clause{Resume: p.text(keyword) == "resume"}
	c.On = p.atomFilter(p.text(keyword) + "<on: list[#AUTH]> …")
	switch {
	case p.accept("|"):
		c.Name = p.word("a name for the error", idUnexpectedToken, usage)
		p.expect("|", idMissingDelimiter, usage)
		c.Body = p.body()
	case p.at("{"), p.atJump():
		c.Body = p.body()
	case p.at("(") && p.is(p.after(p.next), "{") && !p.tokenAt(p.after(p.next)).startsLine, !p.startsOperand(p.next):
		p.expected("a handler", idUnexpectedToken, usage)
	default:
		c.Body = p.value()
	}
	c.Span = p.from(int(keyword.start))
	return c
}
