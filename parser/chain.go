package parser

// chain parses the pipes and captures after a head.
func (p *parser) chain(head Expr) Expr {
	c := &Chain{Head: head}
	for p.at("->", "=>") {
		switch {
		case p.text(p.advance()) == "=>":
			c.Stages = append(c.Stages, p.capture())
		case p.atJump():
			c.Stages = append(c.Stages, p.finalJump())
		default:
			c.Stages = append(c.Stages, p.stages()...)
		}
	}
	c.Span = p.fromNode(head)
	return c
}

func (p *parser) capture() *Capture {
	if !p.atKind(variableToken) || len(p.text(p.token())) == 1 || p.text(p.token()) == "$@" {
		p.expected("a variable to capture into", idUnexpectedToken, "write `value => $name`; to call something, pipe with `->`")
	}
	variable := p.variable()
	c := &Capture{Name: variable.Name}
	if p.atOnLine(":") {
		p.advance()
		c.Type = p.typeExpr()
	}
	c.Span = p.fromNode(variable)
	return c
}

// stages parses what follows one `->`. A suffix on a target that receives the piped value applies to
// the target's result, so `-> f().a` gives the two stages of `-> f() -> .a`.
func (p *parser) stages() []Expr {
	var stages []Expr
	var last Expr
	if p.atPrefixWord("try", "must") {
		last = p.try(p.target)
	} else {
		last = p.target()
	}
	if p.atSuffix(".", ".?", ".!", ":") || p.touches(p.next, "[") || p.touches(p.next, "(") {
		stages, last = append(stages, last), p.suffixes(p.implicitPipe())
	}
	last = p.withDefault(p.withCatch(last))
	if p.atOnLine("?") && isStageCondition(last) {
		last = p.withDefault(p.conditional(last))
	}
	return append(stages, last)
}

// isStageCondition reports whether a `?` after this target stays within the stage, where its
// branches see the piped value as $. After any other target the whole chain is the condition.
func isStageCondition(target Expr) bool {
	switch target.(type) {
	case *Group, *Block, *Unary:
		return true
	}
	for {
		switch link := target.(type) {
		case *Variable:
			return link.Implicit
		case *Member:
			target = link.Receiver
		case *Reflect:
			target = link.Receiver
		case *Index:
			target = link.Receiver
		case *Exists:
			target = link.Receiver
		case *Probe:
			target = link.Receiver
		default:
			return false
		}
	}
}

func (p *parser) target() Expr {
	switch {
	case p.atKind(variableToken):
		return p.variableTarget()
	case p.atKind(wordToken):
		return p.wordTarget()
	case p.atKind(atomToken) && p.touches(p.next+1, "("):
		return p.invoke(p.atom())
	case p.at(".", ".?", ".!"):
		return p.suffixes(p.primary())
	case p.at(":"):
		return p.typeTest(p.implicitPipe())
	case p.at("!"):
		return p.unary(false)
	case p.at("(", "{"):
		target := p.primary()
		if p.at(":") {
			return p.typeTest(target)
		}
		return target
	case p.atKind(quoteToken), p.at("[", "|", "||", "?"):
		return p.primary()
	}
	p.failTarget()
	return nil
}

func (p *parser) failTarget() {
	p.expected("a pipe target", idUnexpectedToken,
		"pipe into a function, a `.method`, a `{ block }` or a `(group)`, as in `-> ($ + 1)`")
}

// variableTarget parses an access chain and at most one call, which is what gets the piped value.
func (p *parser) variableTarget() Expr {
	target := p.accessChain()
	variable, bare := target.(*Variable)
	switch {
	case p.atMethodCall(), p.atOnLine(".!"):
		return p.member(target, false)
	case p.atOnLine("("):
		return p.invoke(target)
	case p.atOnLine(":") && bare && variable.Name == "$":
		return p.typeTest(target)
	}
	return target
}

func (p *parser) wordTarget() Expr {
	switch {
	case p.is(p.next+1, "::"):
	case p.at("destruct") && p.is(p.next+1, "<"):
		return p.destruct()
	case p.at("slice") && p.is(p.next+1, "<"):
		return p.slice()
	case p.at("error") && !p.operandOnLine(p.next+1), p.at("error") && p.is(p.next+1, "!"):
		return &Error{Span: p.advance().span()}
	case p.at("export") && !p.is(p.next+1, "("):
		p.fail(p.token().span(), problem{idOldExport, "`-> export` was removed", "a script gives the value of its last statement"})
	case p.at("pass") && !p.atPassWithBody():
		p.fail(p.token().span(), problem{idBadExpression, "`pass` needs a body after `->`",
			"write `-> pass { … }` for a side effect, or leave the stage out"})
	case p.at("true", "false"), p.at("tuple", "ordered") && p.touches(p.next+1, "["):
		p.failTarget()
	case p.at("use") && p.is(p.next+1, "<"):
		// Arguments belong to the call that gets the piped value.
		used := p.use()
		if p.touches(p.next, "(") {
			return p.invoke(used)
		}
		return used
	case !p.atCollection() && p.atTypeValue():
		t := p.typeName()
		return &Convert{Span: t.Span, Type: t}
	}
	return p.primary()
}

func (p *parser) destruct() *Destruct {
	const usage = "write `destruct<$a, _, $c>` for a list, or `destruct<name: $n>` for a dict"
	p.descend()
	defer p.ascend()
	start := int(p.advance().start)
	p.advance()
	d := &Destruct{}
	for !p.at(">") {
		patternStart := p.start()
		var pattern Pattern
		if p.atKind(wordToken) && p.is(p.next+1, ":") {
			pattern.Key = p.text(p.advance())
			p.advance()
		}
		switch {
		case p.atKind(variableToken):
			pattern.Capture = p.capture()
		case pattern.Key == "" && p.at("destruct") && p.is(p.next+1, "<"):
			pattern.Nested = p.destruct()
		case pattern.Key != "" || !p.accept("_"):
			p.expected("a variable", idUnexpectedToken, usage)
		}
		pattern.Span = p.from(patternStart)
		d.Patterns = append(d.Patterns, pattern)
		if !p.accept(",") {
			break
		}
	}
	p.expect(">", idMissingDelimiter, usage)
	d.Span = p.from(start)
	return d
}

const sliceUsage = "write `slice<start:stop>` or `slice<start:stop:step>`; a bound is a number, a variable, a `(group)` or nothing"

func (p *parser) slice() *Slice {
	start := int(p.advance().start)
	p.advance()
	s := &Slice{Start: p.sliceBound()}
	if p.accept("::") {
		s.Step = p.sliceBound()
	} else {
		p.expect(":", idUnexpectedToken, sliceUsage)
		s.Stop = p.sliceBound()
		if p.accept(":") {
			s.Step = p.sliceBound()
		}
	}
	p.expect(">", idMissingDelimiter, sliceUsage)
	s.Span = p.from(start)
	return s
}

func (p *parser) sliceBound() Expr {
	switch {
	case p.atNumber():
		return p.number()
	case p.atKind(variableToken):
		return p.accessChain()
	case p.at("("):
		return p.group()
	}
	return nil
}
