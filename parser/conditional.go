package parser

// conditional parses `? then ! else` after its condition. A branch is a body, not a whole
// expression: what follows it applies to the conditional.
func (p *parser) conditional(condition Expr) Expr {
	p.descend()
	defer p.ascend()
	p.advance()
	c := &Conditional{Condition: condition, Then: p.thenBranch()}
	if p.accept("!") {
		c.Else = p.elseBranch()
	}
	c.Span = p.fromNode(condition)
	return c
}

func (p *parser) thenBranch() Expr {
	branch := p.branch()
	if p.at("??") && p.elseAhead() {
		return p.withDefault(branch)
	}
	// Read as it stands, the else would be a second statement that negates something.
	if p.operatorLevel() > 0 && p.elseAhead() {
		p.fail(p.token().span(), problem{idUnexpectedToken,
			"a branch of a conditional ends before " + quote(p.spelling(p.next)),
			"put each branch in parentheses, as in `$ok ? ($n + 1) ! ($n - 1)`"})
	}
	return branch
}

func (p *parser) elseBranch() Expr {
	var branch Expr
	if p.comparisonAhead() {
		branch = p.binary(orLevel, false)
	} else {
		branch = p.branch()
	}
	if p.at("?") {
		return p.conditional(branch)
	}
	return branch
}

// branch is a body that, unlike a closure's, keeps the members written against its parentheses.
func (p *parser) branch() Expr {
	body := p.body()
	if _, grouped := body.(*Group); grouped && !p.token().spaced && p.at(".", ".?", ".!", "[") {
		return p.suffixes(body)
	}
	return body
}

// body parses a branch or the body of a closure: a block, a group, a jump, or one operand.
func (p *parser) body() Expr {
	var body Expr
	switch {
	case p.at("{"):
		return p.block("")
	case p.at("("):
		return p.group()
	case p.atJump():
		return p.jump()
	case p.at("-") && p.tokenAt(p.next+1).kind == numberToken:
		body = p.suffixes(p.number())
	default:
		body = p.unary(false)
	}
	if p.at("?") {
		return p.conditional(body)
	}
	return body
}

// elseAhead reports whether the operators from here on lead, on this line, to the `!` of an else.
func (p *parser) elseAhead() bool {
	if p.next == p.noElseFrom {
		return false
	}
	for i := p.next; !p.endsOperators(i); i = p.after(i) {
		if p.isElse(i) {
			return true
		}
	}
	p.noElseFrom = p.next
	return false
}

// comparisonAhead reports whether an else starts with a condition that has no parentheses,
// as in `! $n > 0 ? …`.
func (p *parser) comparisonAhead() bool {
	compares := false
	for i := p.after(p.next); !p.is(i, "??") && !p.isElse(i); i = p.after(i) {
		if p.is(i, "?") && p.is(i-1, ":") {
			continue
		}
		if p.endsOperators(i) {
			return compares && p.is(i, "?")
		}
		level := precedence(p.spelling(i))
		compares = compares || level > 0 && level <= comparisonLevel
	}
	return false
}

// isElse tells the `!` of an else from a negation.
func (p *parser) isElse(index int) bool {
	return p.is(index, "!") && !p.is(index-1, "??", "!") && precedence(p.spelling(index-1)) == 0
}

func (p *parser) endsOperators(index int) bool {
	return p.closes(index) || p.tokens[index].startsLine || p.is(index, "?", "->", "=>", ",", "|")
}
