package parser

// The binary operators, loosest first.
const (
	orLevel = 1 + iota
	andLevel
	comparisonLevel
	sumLevel
	productLevel
)

// precedence gives the level of a binary operator, and 0 for anything else.
func precedence(operator string) int {
	switch operator {
	case "||":
		return orLevel
	case "&&":
		return andLevel
	case "==", "!=", "<", ">", "<=", ">=":
		return comparisonLevel
	case "+", "-":
		return sumLevel
	case "*", "/", "%":
		return productLevel
	}
	return 0
}

// expression parses a value with all its pipes and captures.
func (p *parser) expression() Expr {
	if p.atJump() {
		return p.finalJump()
	}
	head := p.value()
	for p.at("->", "=>") {
		head = p.chain(head)
		if p.at("?") {
			head = p.withDefault(p.conditional(head))
		}
	}
	return head
}

// value parses everything that binds tighter than a pipe.
func (p *parser) value() Expr {
	value := p.withDefault(p.binary(orLevel, true))
	if p.at("?") {
		value = p.withDefault(p.conditional(value))
	}
	return value
}

// withDefault parses any `?? fallback`. Unless it is a block, the fallback takes the rest of the
// expression, pipes and captures included.
func (p *parser) withDefault(value Expr) Expr {
	for p.accept("??") {
		p.descend()
		var fallback Expr
		if p.at("{") {
			fallback = p.block("")
		} else {
			fallback = p.expression()
		}
		p.ascend()
		value = &Default{Span: p.fromNode(value), Value: value, Fallback: fallback}
	}
	return value
}

// operatorLevel gives the level of the current token as a binary operator, or 0.
func (p *parser) operatorLevel() int {
	startsStatement := p.token().startsLine && !p.inGroup && p.at("-", "||")
	if startsStatement || p.inOptions && p.at(">") || p.atOldSigil() {
		return 0
	}
	return precedence(p.spelling(p.next))
}

// binary parses operators of at least the given level.
//
// In arithmetic a `?` takes the operand before it as its condition, since a sum is never one:
// `1 + $big ? 10 ! 0`. Once a comparison or a logical operator has been seen, it takes the whole.
func (p *parser) binary(lowest int, operandTakesConditional bool) Expr {
	left := p.unary(operandTakesConditional)
	if isNegation(left) {
		operandTakesConditional = false
	}
	for previous := 0; p.operatorLevel() >= lowest; {
		level := p.operatorLevel()
		if level == comparisonLevel && previous == comparisonLevel {
			p.expected("the end of the comparison", idUnexpectedToken, "comparisons do not chain: write `$a < $b && $b < $c`")
		}
		operandTakesConditional = operandTakesConditional && level > comparisonLevel
		operator := p.text(p.advance())
		right := p.binary(level+1, operandTakesConditional)
		left = &Binary{Span: p.fromNode(left), Op: operator, Left: left, Right: right}
		previous = level
	}
	return left
}

func isNegation(e Expr) bool {
	unary, ok := e.(*Unary)
	return ok && unary.Op == "!"
}

func (p *parser) unary(takesConditional bool) Expr {
	if !p.at("-", "!") {
		operand := p.operand()
		if takesConditional && p.at("?") {
			return p.conditional(operand)
		}
		return operand
	}
	p.descend()
	defer p.ascend()
	start := p.start()
	operator := p.text(p.advance())
	var operand Expr
	if operator == "!" && p.at("?") {
		operand = &Variable{Span: p.from(start), Name: "$", Implicit: true}
	} else {
		operand = p.unary(takesConditional && operator == "-")
	}
	if number, ok := operand.(*Number); ok && operator == "-" && isDigit(p.source[number.Start]) {
		number.Span = p.from(start)
		number.negate()
		return number
	}
	return &Unary{Span: p.from(start), Op: operator, Operand: operand}
}

func (p *parser) atJump() bool {
	return p.at("break", "return", "yield") ||
		p.at("recover") && !p.touches(p.next+1, "(") && !p.is(p.next+1, "::")
}

func (p *parser) jump() *Jump {
	t := p.advance()
	return &Jump{Span: t.span(), Keyword: p.text(t)}
}

// finalJump parses a jump that ends its expression.
func (p *parser) finalJump() *Jump {
	jump := p.jump()
	if p.at("->", "=>") {
		p.fail(p.token().span(), problem{idUnexpectedToken, "nothing can follow " + quote(jump.Keyword),
			"it comes last, as in " + quote("$value -> "+jump.Keyword)})
	}
	return jump
}
