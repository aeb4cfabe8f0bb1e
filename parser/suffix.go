package parser

// variableWithDefault parses a variable's access chain. A `??` right after one binds tighter on its
// left than any operator: `1 + $d.n ?? 0` defaults `$d.n`.
func (p *parser) variableWithDefault() Expr { return p.withDefault(p.accessChain()) }

// accessChain parses a variable and the fields and indexes that read from it. Unlike other
// suffixes, these may start a new line.
func (p *parser) accessChain() Expr {
	var chain Expr = p.variable()
	for {
		switch {
		case p.at("[") && p.holdsIndex():
			chain = p.index(chain)
		case p.at(".?"):
			return p.exists(chain)
		case p.at(".") && !p.atMethodCall():
			chain = p.member(chain, true)
		default:
			return chain
		}
	}
}

func (p *parser) atMethodCall() bool {
	return p.at(".") && p.tokenAt(p.next+1).kind == wordToken && p.is(p.next+2, "(") && !p.tokenAt(p.next+2).startsLine
}

// holdsIndex tells an index from a literal that starts the next statement.
func (p *parser) holdsIndex() bool {
	if !p.token().startsLine {
		return true
	}
	for i := p.next + 1; i < int(p.token().partner); i = p.after(i) {
		if p.is(i, ",", ":", "...") {
			return false
		}
	}
	return !p.is(p.next+1, "]")
}

// suffixes parses the members, indexes, calls and type tests after a value.
func (p *parser) suffixes(value Expr) Expr {
	first := value
	for {
		switch {
		case p.atSuffix(".", ".?", ".!"), p.at(".", ".!") && value == first && isAccessChain(value):
			value = p.member(value, false)
		case p.touches(p.next, "["):
			value = p.index(value)
		case p.atOnLine("("):
			value = p.invoke(value)
		case p.at(":") && (value == first || !p.inClosureBody):
			value = p.typeTest(value)
		default:
			return value
		}
	}
}

// isAccessChain reports whether e is a written variable, or only fields and indexes of one.
func isAccessChain(e Expr) bool {
	for {
		switch link := e.(type) {
		case *Variable:
			return !link.Implicit
		case *Member:
			return link.Property
		case *Index:
			e = link.Receiver
		case *Computed:
			e = link.Receiver
		case *Alternatives:
			e = link.Receiver
		case *Reflect:
			e = link.Receiver
		default:
			return false
		}
	}
}

func (p *parser) index(receiver Expr) Expr {
	key := p.enclosed("]")
	return &Index{Span: p.fromNode(receiver), Receiver: receiver, Key: key}
}

func (p *parser) invoke(callee Expr) Expr {
	arguments := p.arguments()
	return &Invoke{Span: p.fromNode(callee), Callee: callee, Args: arguments}
}

func (p *parser) typeTest(value Expr) Expr {
	p.advance()
	check := p.accept("?")
	t := p.typeExpr()
	return &TypeTest{Span: p.fromNode(value), Value: value, Type: t, Check: check}
}

// member parses any suffix that starts with a dot.
func (p *parser) member(receiver Expr, property bool) Expr {
	if p.at(".?") {
		return p.exists(receiver)
	}
	if p.accept(".!") {
		field := ""
		if p.atProbedName() || p.atStatusField() {
			field = p.text(p.advance())
		}
		return &Probe{Span: p.fromNode(receiver), Receiver: receiver, Field: field}
	}
	p.advance()
	var key Expr
	switch {
	case p.accept("^"):
		name := p.word("the name of an annotation", idUnexpectedToken, "read an annotation as in `$f.^description`")
		return &Reflect{Span: p.fromNode(receiver), Receiver: receiver, Key: name}
	case p.at("(") && p.tokenAt(p.next+1).kind == wordToken && p.is(p.next+2, "||"):
		return p.alternatives(receiver)
	case p.at("("):
		key = p.group()
	case p.at("{"):
		key = p.block("")
	case p.atKind(variableToken):
		key = p.variable()
	default:
		return p.namedMember(receiver, property)
	}
	return &Computed{Span: p.fromNode(receiver), Receiver: receiver, Key: key}
}

func (p *parser) namedMember(receiver Expr, property bool) Expr {
	hint := "write `.name`, or `.(\"any key\")` for a key that is not a name"
	if p.atKind(numberToken) {
		hint = "index with brackets, as in `$list[0]`; a fraction starts with a digit, as in 0.5"
	}
	m := &Member{Receiver: receiver, NameSpan: p.token().span(), Property: property}
	m.Name = p.word("a field or method name", idUnexpectedToken, hint)
	if p.atOnLine("(") {
		m.Args, m.Parens = p.arguments(), true
	}
	for _, argument := range m.Args {
		if spread, ok := argument.(*Spread); ok {
			p.fail(spread.Span, problem{idWrongContext, "a method call cannot take a spread",
				"pass the arguments one by one, or capture the closure first: `$d.f => $f`, then `$f(...$args)`"})
		}
	}
	m.Span = p.fromNode(receiver)
	return m
}

func (p *parser) alternatives(receiver Expr) Expr {
	const usage = "alternatives are field names, as in `$user.(nickname || name)`"
	p.advance()
	var names []string
	for more := true; more; more = p.accept("||") {
		names = append(names, p.word("a field name", idUnexpectedToken, usage))
	}
	p.expect(")", idMissingDelimiter, usage)
	return &Alternatives{Span: p.fromNode(receiver), Receiver: receiver, Names: names}
}

// atProbedName reports whether a word belongs to the `.?` or `.!` before it, which may stand bare.
func (p *parser) atProbedName() bool {
	t := p.token()
	return t.kind == wordToken && !t.startsLine && (!t.spaced || !p.at("catch", "resume"))
}

// StatusFields are what `.!` finds in any error.
var StatusFields = []string{"code", "message", "provider", "trace", "raw", "cause", "details", "suppressed"}

// atStatusField reports whether the next line goes on with the `.!` that ends this one. These
// words name no function, so they cannot start a statement.
func (p *parser) atStatusField() bool {
	return p.at(StatusFields...) && !p.is(p.next+1, "(", "::")
}

func (p *parser) exists(receiver Expr) Expr {
	p.advance()
	e := &Exists{Receiver: receiver}
	switch {
	case p.atProbedName():
		e.Key = p.wordAsString()
	case p.atKind(variableToken) && !p.token().startsLine:
		e.Key = p.variable()
	case p.atOnLine("("):
		e.Key = p.group()
	}
	if e.Key != nil && p.accept("&") {
		e.Type = p.typeExpr()
	}
	e.Span = p.fromNode(receiver)
	return e
}

func (p *parser) wordAsString() *String {
	t := p.advance()
	return &String{Span: t.span(), Text: []string{p.text(t)}}
}
