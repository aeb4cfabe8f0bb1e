package parser

import (
	"cmp"
	"strings"
)

// abandonStatement is the panic that unwinds from a reported error to the nearest statement.
type abandonStatement struct{}

// fail reports an error and abandons the statement.
func (p *parser) fail(span Span, found problem) {
	if at, newer, ok := p.newerSyntaxAround(found.id); ok {
		span, found = at, newer
	}
	if p.inInterpolation {
		found.hint += "; in a string, `{` starts an interpolation and `{{` is a brace"
	}
	p.report(span, found)
	panic(abandonStatement{})
}

// expected fails at the current token. What the lexer found wrong with it, or a known habit that
// explains it, says more than the grammar can, and takes the place of the caller's words.
func (p *parser) expected(what, id, hint string) {
	t := p.token()
	if d, found := p.illegal[t.start]; found && t.kind == illegalToken {
		p.report(d.Span, problem{d.ID, d.Message, d.Hint})
		panic(abandonStatement{})
	}
	if found, ok := p.removedSyntax(); ok {
		p.fail(t.span(), found)
	}
	found := problem{id, "expected " + what, cmp.Or(p.habitHint(), hint)}
	switch {
	case p.next == p.statementStart:
		found.message = "unexpected " + quote(p.text(t))
	case t.kind == endToken:
		t = p.tokens[p.next-1]
		found.message += " after " + quote(p.text(t)) + ", but the file ends"
		if id == idUnexpectedToken {
			found.id = idUnexpectedEnd
		}
	case t.startsLine && p.is(p.next-1, ":"):
		t = p.tokens[p.next-1]
		found.message += " after `:`"
	case t.kind == quoteToken:
		found.message += ", found a string"
	default:
		found.message += ", found " + quote(p.text(t))
	}
	p.fail(t.span(), found)
}

// quote puts source text in backticks, shortened if it is long.
func quote(text string) string {
	const longest = 70
	if len(text) > longest {
		text = text[:runeBoundary(text, longest)] + "…"
	}
	return "`" + printable(text) + "`"
}

func (p *parser) statementOrBad() (statement Expr) {
	first, depth := p.next, p.depth
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		if cause != (abandonStatement{}) {
			panic(cause)
		}
		p.depth = depth
		p.skipStatement(first)
		statement = &Bad{p.from(int(p.tokens[first].start))}
	}()
	return p.statement()
}

// skipStatement moves past a failed statement: to the first line, from the error on, that is outside
// its brackets, is indented no further than it, and does not continue the line before.
func (p *parser) skipStatement(first int) {
	if p.closes(p.next) && int(p.token().partner) < first {
		return // or each of many unclosed blocks would search the same text
	}
	indent := p.indentation(first)
	i := p.after(first)
	for ; !p.closes(i); i = p.after(i) {
		if i >= p.next && p.tokens[i].startsLine && p.startsStatement(i) && p.indentation(i) <= indent {
			break
		}
	}
	p.next = min(i, len(p.tokens)-1)
}

func (p *parser) startsStatement(index int) bool {
	dangles := p.is(index-1, "->", "=>", "?", "!", "??", ",", "=") || precedence(p.spelling(index-1)) > 0 && !p.is(index-1, ">")
	return p.startsOperand(index) && !dangles && !p.is(index, "!", ".", "else", "elif", "catch", "resume", "finally", "except")
}

// likelyUnclosed gives the brace to blame when the one at an index has no partner: an inner one
// whose partner is indented less than it has taken the partner of the outer.
func (p *parser) likelyUnclosed(outer int) token {
	for i := outer; i < p.next; i++ {
		t := p.tokens[i]
		if t.startsLine && p.is(i, "}") && t.partner != noPartner && p.indentation(i) < p.indentation(int(t.partner)) {
			return p.tokens[t.partner]
		}
	}
	return p.tokens[outer]
}

// indentation gives the width of the blanks that start a token's line.
func (p *parser) indentation(index int) int {
	number, _ := p.file.Position(int(p.tokens[index].start))
	line := p.file.Line(number)
	return len(line) - len(strings.TrimLeft(line, " \t"))
}
