package parser

// statements parses up to the end of the file or of the enclosing bracket.
func (p *parser) statements() []Expr {
	var statements []Expr
	for !p.closes(p.next) {
		statements = append(statements, p.statementOrBad())
	}
	return statements
}

func (p *parser) statement() Expr {
	p.statementStart = p.next
	if !p.at("^") {
		return p.expression()
	}
	start := p.start()
	a := &Annotated{}
	for p.at("^") {
		a.Overridden, a.Annotations = append(a.Overridden, a.Annotations...), p.annotations()
	}
	a.Target = p.expression()
	a.Span = p.from(start)
	return a
}

// block parses `{ statements }`. The usage shows the construct that it is the body of.
func (p *parser) block(usage string) *Block {
	if !p.at("{") {
		p.expected("`{`", idBadExpression, "write "+quote(usage))
	}
	defer p.enter(p.enter(mode{}))
	errors := len(p.diagnostics)
	first := p.next
	opener := p.advance()
	statements := p.statements()
	if !p.accept("}") {
		// An error inside, such as an unclosed string, may well have hidden the brace.
		if len(p.diagnostics) == errors {
			p.report(p.likelyUnclosed(first).span(), p.unclosed(opener, "}", idMissingDelimiter))
		}
		panic(abandonStatement{})
	}
	block := &Block{Span: p.from(int(opener.start)), Statements: statements}
	if len(statements) == 0 {
		p.fail(block.Span, problem{idBadExpression, "a block cannot be empty",
			"write `{ pass }` to keep the value, or `dict[]` for an empty dict"})
	}
	return block
}

// annotations parses one `^(…)`.
func (p *parser) annotations() []Annotation {
	const usage = "an annotation is `^(key: value)` or `^(\"description\")`; a power is `pow(x, y)`"
	p.advance()
	if !p.at("(") {
		p.expected("`(`", idUnexpectedToken, usage)
	}
	var annotations []Annotation
	p.items(")", idMissingDelimiter, func() {
		start := p.start()
		var a Annotation
		switch {
		case p.at("..."):
			a.Value = p.spread()
		case p.atKind(quoteToken):
			a.Key, a.Value = "description", p.expression()
		default:
			a.Key = p.word("the name of an annotation", idUnexpectedToken, usage)
			p.expect(":", idUnexpectedToken, usage)
			a.Value = p.expression()
		}
		a.Span = p.from(start)
		annotations = append(annotations, a)
	})
	return annotations
}

// annotatedPrimary parses an annotation inside an expression, where it reaches over one primary.
func (p *parser) annotatedPrimary() Expr {
	start := p.start()
	annotations := p.annotations()
	for _, a := range annotations {
		if a.Key == "limit" && p.at("{") {
			p.fail(p.from(start), problem{idOldLoopLimit, "`^(limit: N)` no longer limits a loop",
				"write `while (condition) do<limit: N> { … }`"})
		}
	}
	target := p.primary()
	return &Annotated{Span: p.from(start), Annotations: annotations, Target: target}
}
