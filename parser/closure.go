package parser

const paramUsage = "parameters are written `|a, b: number, c = 1|`"

// closure parses a closure, or the signature `|a: T|: R`, which differs only in having no body.
func (p *parser) closure() Expr {
	start := p.start()
	params := p.params()
	if p.atOnLine(":") && allNamedAndTyped(params) {
		return p.finishSignature(start, params)
	}
	c := &Closure{Params: params, Body: p.closureBody()}
	if p.accept(":") {
		c.Returns = p.typeExpr()
		if t, ok := c.Returns.(*TypeName); ok && t.Name == "stream" && !t.Parens {
			p.fail(t.Span, problem{idWrongContext, "a closure's stream type needs parentheses",
				"write `:stream(number)`, or `:stream()` for chunks of any type"})
		}
	}
	c.Span = p.from(start)
	return c
}

func (p *parser) closureBody() Expr {
	m := p.mode
	m.inClosureBody = true
	defer p.enter(p.enter(m))
	return p.body()
}

func allNamedAndTyped(params []Param) bool {
	for _, param := range params {
		if param.Type == nil || param.Name == "$" {
			return false
		}
	}
	return true
}

func (p *parser) finishSignature(start int, params []Param) *Signature {
	s := &Signature{Params: params}
	if p.atOnLine(":") {
		p.advance()
		s.Returns = p.typeExpr()
	}
	s.Span = p.from(start)
	return s
}

func (p *parser) params() []Param {
	if p.text(p.advance()) == "||" {
		return nil
	}
	defer p.enter(p.enter(mode{inParams: true}))
	if p.atAnonymousParam() {
		return p.anonymousParams()
	}
	var params []Param
	for !p.at("|") {
		params = append(params, p.param())
		if !p.accept(",") {
			break
		}
	}
	p.expect("|", idMissingDelimiter, paramUsage)
	return params
}

// atAnonymousParam reports whether a type stands where a name could. `|result|` is a name.
func (p *parser) atAnonymousParam() bool {
	return p.startsType(p.next) && !p.is(p.next+1, ":", "=") && (!p.at(contextualTypes...) || p.is(p.next+1, "("))
}

// anonymousParams parses the rest of `|T|` or `|T, U|`, which type $ and $@.
func (p *parser) anonymousParams() []Param {
	first := p.token()
	anonymous := func(name string) Param {
		t := p.typeExpr()
		return Param{Span: t.Extent(), Name: name, Type: t}
	}
	params := []Param{anonymous("$")}
	if p.at(",") && p.startsType(p.next+1) {
		p.advance()
		params = append(params, anonymous("@"))
	}
	if p.at(",") && first.kind == wordToken {
		p.failTypeAsName(first)
	}
	p.expect("|", idMissingDelimiter, paramUsage)
	return params
}

func (p *parser) failTypeAsName(name token) {
	p.fail(name.span(), problem{idBadType, quote(p.text(name)) + " is a type, so it cannot name a parameter",
		"choose another name, as in " + quote("|value: "+p.text(name)+"|")})
}

func (p *parser) param() Param {
	start := p.start()
	var param Param
	for p.at("^") {
		param.Annotations = append(param.Annotations, p.annotations()...)
	}
	if p.at(builtinTypes...) {
		p.failTypeAsName(p.token())
	}
	hint := paramUsage
	if p.atKind(variableToken) {
		hint = "a parameter is declared without `$`, as in `|x| ($x + 1)`"
	}
	param.Name = p.word("a parameter name", idUnexpectedToken, hint)
	if p.accept(":") {
		param.Type = p.typeExpr()
	}
	if p.accept("=") {
		param.Default = p.literal()
	}
	param.Span = p.from(start)
	return param
}
