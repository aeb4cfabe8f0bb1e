package parser

import (
	"strconv"
	"strings"
)

// operand parses a primary with its suffixes and its catch.
func (p *parser) operand() Expr {
	if p.atPrefixWord("try", "must") {
		return p.withCatch(p.try(p.suffixed))
	}
	return p.withCatch(p.suffixed())
}

func (p *parser) suffixed() Expr {
	if p.atKind(variableToken) {
		return p.suffixes(p.variableWithDefault())
	}
	return p.suffixes(p.primary())
}

func (p *parser) primary() Expr {
	p.descend()
	defer p.ascend()
	switch p.token().kind {
	case numberToken:
		return p.number()
	case quoteToken:
		return p.stringLiteral()
	case atomToken:
		return p.atom()
	case variableToken:
		return p.variableWithDefault()
	case wordToken:
		return p.wordPrimary()
	}
	switch p.spelling(p.next) {
	case "(":
		return p.group()
	case "{":
		return p.block("")
	case "[":
		return p.bareCollection()
	case "|", "||":
		return p.closure()
	case "^":
		return p.annotatedPrimary()
	case "?":
		return p.conditional(p.implicitPipe())
	case ".", ".?", ".!":
		return p.member(p.implicitPipe(), false)
	}
	p.expected("a value", idUnexpectedToken, p.missingValueHint())
	return nil
}

func (p *parser) wordPrimary() Expr {
	if construct := p.construct(); construct != nil {
		return construct
	}
	switch {
	case p.is(p.next+1, "::"):
	case p.at("true", "false"):
		t := p.advance()
		return &Bool{Span: t.span(), Value: p.text(t) == "true"}
	case p.at("break", "return", "yield"):
		p.expected("a value", idUnexpectedToken, "pipe the value to it, as in "+quote("$value -> "+p.spelling(p.next)))
	case p.at("destruct", "slice") && p.touches(p.next+1, "<"):
		p.expected("a value", idUnexpectedToken, "pipe a value into it, as in "+quote("$value -> "+p.spelling(p.next)+"<…>"))
	case p.atCollection():
		return p.collection()
	case p.atTypeValue():
		return p.typeName()
	}
	return p.call()
}

func (p *parser) call() *Call {
	start := p.start()
	names := []string{p.text(p.advance())}
	for p.atOnLine("::") {
		p.advance()
		names = append(names, p.word("a name", idUnexpectedToken, "a host function is called as `app::name(…)`"))
	}
	call := &Call{Name: strings.Join(names, "::")}
	if p.atOnLine("(") {
		call.Args, call.Parens = p.arguments(), true
	}
	call.Span = p.from(start)
	return call
}

func (p *parser) arguments() []Expr {
	var arguments []Expr
	spread := false
	p.items(")", idMissingDelimiter, func() {
		if !p.at("...") {
			arguments = append(arguments, p.expression())
			return
		}
		if spread {
			p.fail(p.token().span(), problem{idSecondSpread, "a call takes only one spread",
				"merge the values first, as in `...ordered[...$a, ...$b]`"})
		}
		spread = true
		if p.is(p.next+1, ")", ",") {
			pipe := p.implicitPipe()
			arguments = append(arguments, &Spread{Span: p.advance().span(), Value: pipe})
		} else {
			arguments = append(arguments, p.spread())
		}
	})
	return arguments
}

func (p *parser) spread() *Spread {
	start := int(p.advance().start)
	value := p.expression()
	return &Spread{Span: p.from(start), Value: value}
}

func (p *parser) group() *Group {
	start := p.start()
	inner := p.enclosed(")")
	return &Group{Span: p.from(start), Inner: inner}
}

func (p *parser) atNumber() bool {
	return p.atKind(numberToken) || p.at("-") && p.tokenAt(p.next+1).kind == numberToken
}

// number parses a number with its optional sign.
func (p *parser) number() *Number {
	start := p.start()
	negative := p.accept("-")
	written := p.text(p.advance())
	value, err := strconv.ParseFloat(written, 64)
	if err != nil {
		p.fail(p.from(start), problem{idBadNumber, "the number is too large", "numbers reach to about 1.8e308"})
	}
	number := &Number{Span: p.from(start), Value: value}
	if !strings.ContainsAny(written, ".eE") {
		number.Digits = written
	}
	if negative {
		number.negate()
	}
	return number
}

func (n *Number) negate() {
	n.Value = -n.Value
	if n.Digits != "" {
		n.Digits = "-" + n.Digits
	}
}

func (p *parser) atom() *Atom {
	t := p.advance()
	return &Atom{Span: t.span(), Name: p.text(t)[1:]}
}

func (p *parser) variable() *Variable {
	t := p.advance()
	name := p.text(t)
	if name != "$" {
		name = name[1:]
	}
	return &Variable{Span: t.span(), Name: name}
}

func (p *parser) stringLiteral() *String {
	opener := p.advance()
	raw := p.text(opener) == tripleQuote
	s := &String{}
	for {
		text := ""
		if p.atKind(textToken) {
			text = decodeText(p.text(p.advance()), raw)
		}
		if raw && len(s.Text) == 0 {
			text = strings.TrimPrefix(text, "\n")
		}
		s.Text = append(s.Text, text)
		if !p.atKind(interpolateToken) {
			break
		}
		s.Exprs = append(s.Exprs, p.interpolation())
	}
	p.advance()
	s.Span = p.from(int(opener.start))
	return s
}

func (p *parser) interpolation() Expr {
	defer p.enter(p.enter(mode{inGroup: true}))
	defer func(outer bool) { p.inInterpolation = outer }(p.inInterpolation)
	p.inInterpolation = true
	opener := p.advance()
	if p.atKind(resumeTextToken) {
		p.fail(Span{int(opener.start), int(p.token().end)},
			problem{idBadExpression, "the interpolation is empty", "put a value in it, as in `{$name}`"})
	}
	inner := p.expression()
	if !p.atKind(resumeTextToken) {
		p.expected("`}`", idUnexpectedToken, "an interpolation holds one expression")
	}
	p.advance()
	return inner
}
