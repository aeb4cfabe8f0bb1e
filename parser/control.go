package parser

// construct parses the form that the current word introduces, or gives nil if it introduces none.
func (p *parser) construct() Expr {
	switch {
	case p.is(p.next+1, "::"):
		return nil
	case p.at("while"):
		return p.whileLoop()
	case p.at("do"):
		return p.doLoop()
	case p.at("assert"):
		return p.assert()
	case p.at("error"):
		return p.errorStatement()
	case p.at("pass"):
		return p.pass()
	case p.at("guard"):
		return p.guard()
	case p.at("retry"):
		return p.retry()
	case p.at("timeout") && (p.touches(p.next+1, "<") || p.atOptions(p.next+1)):
		return p.timeout()
	case p.at("use") && p.is(p.next+1, "<"):
		return p.use()
	case p.atPrefixWord("defer", "errdefer"):
		return p.deferral()
	case p.at("handle") && p.is(p.next+1, "{") && !p.tokenAt(p.next+1).startsLine:
		return p.handle()
	}
	return nil
}

func (p *parser) whileLoop() Expr {
	const usage = "while (condition) do { … }"
	start := p.start()
	loop := &Loop{Condition: p.loopCondition(usage)}
	p.loopBody(loop, usage)
	loop.Span = p.from(start)
	return loop
}

func (p *parser) doLoop() Expr {
	const usage = "do { … } while (condition)"
	start := p.start()
	loop := &Loop{BodyFirst: true}
	p.loopBody(loop, usage)
	loop.Condition = p.loopCondition(usage)
	loop.Span = p.from(start)
	return loop
}

func (p *parser) loopCondition(usage string) Expr {
	p.expect("while", idBadExpression, "write "+quote(usage))
	if !p.at("(") {
		p.expected("`(`", idBadExpression, "write "+quote(usage))
	}
	return p.enclosed(")")
}

func (p *parser) loopBody(loop *Loop, usage string) {
	p.expect("do", idBadExpression, "write "+quote(usage))
	if p.at("<") {
		p.options("do<limit: 100> { … }", optionParsers{"limit": func() { loop.Limit = p.positiveInteger() }})
	}
	loop.Body = p.block(usage)
}

// assert parses `assert condition "message"`. A condition in parentheses ends with them, and
// leaves the pipes after it to the enclosing chain. Any other takes those pipes.
func (p *parser) assert() Expr {
	start := int(p.advance().start)
	a := &Assert{}
	switch next := p.after(p.next); {
	case !p.at("("):
		a.Condition = p.expression()
	case !p.tokenAt(next).startsLine && (precedence(p.spelling(next)) > 0 || p.is(next, ".", ".?", ".!", ":")):
		a.Condition = p.binary(orLevel, false)
	default:
		a.Condition = p.group()
	}
	if p.atKind(quoteToken) && !p.token().startsLine {
		a.Message = p.stringLiteral()
	}
	a.Span = p.from(start)
	return a
}

func (p *parser) errorStatement() Expr {
	keyword := p.advance()
	if !p.atKind(illegalToken) && (!p.atKind(quoteToken) || p.token().startsLine) {
		p.fail(keyword.span(), problem{idBadExpression, "`error` needs a string literal as its message",
			"write `error \"text {$value}\"`, or pipe a string: `$message -> error`"})
	}
	message := p.primary()
	return &Error{Span: p.from(int(keyword.start)), Message: message}
}

func (p *parser) atPassWithBody() bool {
	return p.touches(p.next+1, "<") || p.atOptions(p.next+1) || p.is(p.next+1, "{") && !p.tokenAt(p.next+1).startsLine
}

func (p *parser) pass() Expr {
	const usage = "pass<on_error: #IGNORE, async: true> { … }"
	if !p.atPassWithBody() {
		return &Pass{Span: p.advance().span()}
	}
	start := int(p.advance().start)
	pass := &Pass{}
	if p.at("<") {
		p.options(usage, optionParsers{
			"on_error": func() {
				if p.text(p.token()) != "#IGNORE" {
					p.expected("`#IGNORE`", idBadExpression, "`pass` can only ignore halts; use `guard<on: …>` to pick some")
				}
				p.advance()
				pass.Ignore = true
			},
			"async": func() {
				if !p.at("true", "false") {
					p.expected("`true` or `false`", idBadExpression, "write "+quote(usage))
				}
				pass.Async = p.text(p.advance()) == "true"
			},
		})
	}
	pass.Body = p.block("pass { … }")
	pass.Span = p.from(start)
	return pass
}

func (p *parser) guard() Expr {
	start := int(p.advance().start)
	g := &Guard{On: p.atomFilter("guard<on: list[#AUTH]> { … }")}
	g.Body = p.block("guard { … }")
	g.Span = p.from(start)
	return g
}

func (p *parser) retry() Expr {
	const usage = "retry<limit: 3> { … }"
	start := int(p.advance().start)
	r := &Retry{}
	if p.at("<") {
		p.options(usage, optionParsers{
			"limit":   func() { r.Limit = int(p.positiveInteger().Value) },
			"on":      func() { r.On = p.atoms() },
			"backoff": func() { r.Backoff = p.expression() },
		})
	}
	if r.Limit == 0 {
		p.fail(p.from(start), problem{idBadExpression, "`retry` needs a limit", "write " + quote(usage)})
	}
	r.Body = p.block(usage)
	r.Span = p.from(start)
	return r
}

func (p *parser) timeout() Expr {
	const usage = "timeout<total: duration(…)> { … }"
	start := int(p.advance().start)
	t := &Timeout{}
	bound := func(idle bool) func() {
		return func() {
			if t.Duration != nil {
				p.fail(p.tokens[p.next-2].span(), problem{idBadExpression, "a timeout is either `total` or `idle`",
					"nest one timeout in another to have both"})
			}
			t.Idle, t.Duration = idle, p.expression()
		}
	}
	p.options(usage, optionParsers{"total": bound(false), "idle": bound(true)})
	t.Body = p.block(usage)
	t.Span = p.from(start)
	return t
}

func (p *parser) use() Expr {
	const usage = "write `use<scheme:path>`, as in `use<ext:app>` or `use<module:lib.text>`"
	start := int(p.advance().start)
	p.advance()
	u := &Use{}
	switch {
	case p.atKind(variableToken):
		u.Computed = p.variable()
	case p.at("("):
		u.Computed = p.group()
	default:
		u.Scheme = p.word("a scheme", idUnexpectedToken, usage)
		p.expect(":", idUseWithoutColon, usage)
		for more := true; more; more = p.accept(".") {
			u.Path = append(u.Path, p.word("a name", idUseWithoutPath, usage))
		}
	}
	p.expect(">", idUseUnclosed, usage)
	if p.atOnLine(":") && !p.is(p.next+1, "?") {
		p.advance()
		u.Type = p.typeExpr()
	}
	u.Span = p.from(start)
	return u
}
