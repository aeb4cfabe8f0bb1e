package parser

import "strings"

func (p *parser) atCollection() bool {
	return p.at(collections...) && p.is(p.next+1, "[") && !p.tokenAt(p.next+1).startsLine
}

// collection parses a literal that starts with its keyword.
func (p *parser) collection() Expr {
	start := p.start()
	keyword := p.text(p.advance())
	if p.token().spaced {
		p.fail(Span{start, int(p.token().end)}, problem{idDetachedBracket,
			"there is a space between " + quote(keyword) + " and its bracket", "write " + quote(keyword+"[…]")})
	}
	if keyword == "list" || keyword == "tuple" {
		return p.sequence(start, keyword == "tuple")
	}
	return p.dict(start, keyword == "ordered")
}

// bareCollection parses `[…]`, which is a dict if its first item that is no spread has a key.
func (p *parser) bareCollection() Expr {
	i := p.next + 1
	for p.is(i, "...") {
		for !p.closes(i) && !p.is(i, ",") && p.token().partner != noPartner {
			i = p.after(i)
		}
		if !p.is(i, ",") {
			break
		}
		i++
	}
	if p.is(i, ":") || p.isKey(i) {
		return p.dict(p.start(), false)
	}
	return p.sequence(p.start(), false)
}

// isKey tells `key: value` from the list item `value:type`.
func (p *parser) isKey(index int) bool {
	computed := p.tokenAt(index).kind == variableToken || p.is(index, "(")
	if p.is(index, "list") && p.is(index+1, "[") {
		index, computed = index+1, true
	} else if p.is(index, "-") {
		index++
	}
	colon := p.after(index)
	if !p.is(colon, ":") || p.is(colon+1, "?") || p.is(index, "{") || p.tokenAt(index).kind == atomToken {
		return false
	}
	if !computed {
		return true
	}
	if value := p.tokenAt(colon + 1); value.kind == variableToken {
		return value.spaced
	}
	return !p.startsType(colon+1) || p.is(colon+2, "[")
}

func (p *parser) sequence(start int, tuple bool) Expr {
	s := &Sequence{Tuple: tuple}
	p.items("]", idMissingDelimiter, func() {
		if p.at("...") {
			s.Elements = append(s.Elements, p.spread())
		} else {
			s.Elements = append(s.Elements, p.expression())
		}
	})
	s.Span = p.from(start)
	return s
}

func (p *parser) dict(start int, ordered bool) Expr {
	d := &Dict{Ordered: ordered}
	if p.is(p.next+1, ":") && p.is(p.next+2, "]") {
		p.next += 3
	} else {
		p.items("]", idMissingDelimiter, func() { d.Entries = append(d.Entries, p.entry()) })
	}
	d.Span = p.from(start)
	return d
}

const entryUsage = "an entry is `key: value`; a key is a name, a string, a number, a bool, a `$variable` or a `(group)`"

func (p *parser) entry() Entry {
	if p.at("...") {
		spread := p.spread()
		return Entry{Span: spread.Span, Value: spread}
	}
	key := p.key()
	p.expect(":", idUnexpectedToken, entryUsage)
	value := p.expression()
	return Entry{Span: p.fromNode(key), Key: key, Value: value}
}

func (p *parser) key() Expr {
	switch {
	case p.atNumber():
		return p.number()
	case p.at("true", "false", "("), p.at("list") && p.atCollection():
		return p.primary()
	case p.at("["):
		if p.isKey(p.next + 1) {
			p.expected("a key", idUnexpectedToken, "a dict cannot be a key; several keys are written `[\"a\", \"b\"]: value`")
		}
		return p.sequence(p.start(), false)
	case p.atKind(wordToken) && !p.atCollection():
		return p.wordAsString()
	case p.atKind(quoteToken):
		return p.stringKey()
	case p.atKind(variableToken) && p.text(p.token()) != "$":
		return p.variable()
	}
	p.expected("a key", idUnexpectedToken, entryUsage)
	return nil
}

// stringKey parses a quoted key, which is not interpolated: a computed key is a group.
func (p *parser) stringKey() *String {
	opener := p.advance()
	var text strings.Builder
	for ; p.next < int(opener.partner); p.next = p.after(p.next) {
		if t := p.token(); t.kind == textToken {
			text.WriteString(decodeText(p.text(t), p.text(opener) == tripleQuote))
		} else {
			text.WriteString(p.source[t.start:p.tokens[t.partner].end])
		}
	}
	p.advance()
	return &String{Span: p.from(int(opener.start)), Text: []string{text.String()}}
}

// literal parses the default of a parameter or of a field.
func (p *parser) literal() Expr {
	switch {
	case p.atNumber():
		return p.number()
	case p.atKind(quoteToken), p.atKind(atomToken), p.at("true", "false", "["), p.atCollection():
		return p.primary()
	}
	p.expected("a literal as the default", idUnexpectedToken,
		"a default is a number, string, bool, atom or collection; compute any other in the body, with `??`")
	return nil
}
