package parser

// newerForms gives today's form of each that rill 0.24 brings, by its word and its opening bracket.
var newerForms = map[string]string{
	"fn(":    "write a closure as `|x: number| { … }`, and its type as `|x: number|: string`",
	"union(": "write a union as `string|number`",
	"map[":   "write `dict[\"a\": 1]`, and `put($d, $key, $value)` for a key of any type",
	"map(":   "write the type as `dict(number)`, with the type of its values",
	"retry(": "write `retry<limit: 3> { … }`",
}

// NewerSyntax describes a word and the bracket after it, if rill 0.24 brings that form.
func NewerSyntax(word, bracket string) (message, hint string, found bool) {
	closer := map[string]string{"(": ")", "[": "]"}[bracket]
	hint, found = newerForms[word+bracket]
	return "`" + word + bracket + "…" + closer + "` is syntax of rill 0.24, which rillc does not take yet", hint, found
}

// newerSyntaxAround finds a form of rill 0.24 that explains an error at the current token: the
// token is in it, or follows it on its line.
func (p *parser) newerSyntaxAround(id string) (Span, problem, bool) {
	const farthest = 500 // keeps a file full of errors from taking quadratic time
	for i := p.next; i >= max(p.next-farthest, 0); i-- {
		opener := p.tokenAt(i + 1)
		if p.tokenAt(i).kind != wordToken || opener.spaced || p.is(i-1, ".", ".?", "::") {
			continue
		}
		// A `map(` with a body is that of rill 0.18, and only as a type is it new.
		if p.is(i, "map") && p.is(i+1, "(") && (i != p.next || !p.is(i-1, ":", "(", "|", ":?")) {
			continue
		}
		if int(opener.partner) < p.next && i != p.next && (!p.is(i, "fn") || int(opener.partner) < p.lineStart() || p.token().startsLine) {
			continue
		}
		if message, hint, found := NewerSyntax(p.spelling(i), p.spelling(i+1)); found {
			return p.tokens[i].span(), problem{id, message, hint}, true
		}
	}
	return Span{}, problem{}, false
}
