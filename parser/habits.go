package parser

import "cmp"

// This file guesses, once an error is certain, what the author was used to writing.

const (
	assignHint  = "rill has no assignment: capture with `value => $name`, and compare with `==`"
	ifHint      = "rill has no `if`: write `condition ? then ! otherwise`"
	forHint     = "rill has no `for`: write `$items -> seq({ … })`, where `$` is the item"
	closureHint = "a function is a closure in a variable: `|a, b| ($a + $b) => $add`"
	tryHint     = "catch halts with `guard { … }`, or with `handle { … } catch |e| (…)`"
	useHint     = "load a module with `use<module:name> => $name`"
	switchHint  = "dispatch through a dict: `$key -> dict[a: 1, b: 2] ?? 0`"
	raiseHint   = "halt with `error \"message\"`, or catchably with `raise(\"message\")`"
	nullHint    = "rill has no null: test with `$d.?key`, or give a fallback with `??`"
	sliceHint   = "take a part with `-> slice<start:stop>`"
	logicHint   = "the logical operators are `&&`, `||` and `!`"
)

// wordHints explains the keywords of other languages and of older rill.
var wordHints = map[string]string{
	"let": assignHint, "var": assignHint, "const": assignHint,
	"if": ifHint, "else": ifHint, "elif": ifHint, "then": ifHint,
	"for": forHint, "foreach": forHint,
	"def": closureHint, "function": closureHint, "func": closureHint, "fn": closureHint, "lambda": closureHint,
	"except": tryHint, "finally": tryHint,
	"import": useHint, "require": useHint,
	"switch": switchHint, "case": switchHint, "match": switchHint,
	"throw": raiseHint,
	"null":  nullHint, "None": nullHint, "undefined": nullHint,
	"and": logicHint, "or": logicHint, "not": logicHint,
	"in":    "test membership with `$list -> .has($item)` or `$text -> .contains($part)`",
	"await": "rill waits for every call by itself: leave `await` out",
	"each":  "`each` is now `seq({ … })`, or `acc(seed, { … })` with an accumulator",
	"map":   "`map` is now `fan({ … })`, or `seq({ … })` to run in order",
}

// habitHint explains the error at the current token by a habit, or gives "".
func (p *parser) habitHint() string {
	if p.next == 0 {
		return p.foreignSymbolHint()
	}
	return cmp.Or(p.foreignWordHint(), p.foreignSymbolHint(), p.colonHint())
}

// foreignWordHint looks for a foreign keyword on the line so far. Such a word parses as a call, so
// the error shows further on.
func (p *parser) foreignWordHint() string {
	for i := p.lineStart(); i <= p.next; i++ {
		t := p.tokens[i]
		if t.kind == atomToken && t.startsLine && (p.tokenAt(i+1).kind == wordToken || p.is(i+1, ":") && p.tokenAt(i+2).spaced) {
			return "`#` before a capital starts an atom: put a space after the `#` of a comment"
		}
		if hint := wordHints[p.spelling(i)]; hint != "" && !p.usedAsName(i) {
			return hint
		}
		if t.startsLine && p.is(i, "try") && p.is(i+1, ":") {
			return tryHint
		}
	}
	return ""
}

// usedAsName reports whether a word is a field, a key, a parameter or a likely host function.
func (p *parser) usedAsName(index int) bool {
	return p.is(index-1, ".", ".?", ".!", "::", "|", ":") || p.is(index+1, "::", "=", "|", ",") ||
		p.is(index+1, ":") && !p.is(index, "else", "except", "finally") ||
		p.is(index, "match", "require") && p.touches(index+1, "(")
}

// lineStart gives the first token of the line that led to the current one.
func (p *parser) lineStart() int {
	if p.next == p.statementStart && p.token().startsLine {
		return p.next
	}
	i := p.next - 1
	for i > 0 && !p.tokens[i].startsLine {
		i--
	}
	return i
}

func (p *parser) foreignSymbolHint() string {
	joined := ""
	if !p.token().spaced {
		joined = p.spelling(p.next-1) + p.spelling(p.next)
	}
	if p.at("<") && p.touches(p.next+1, "<") {
		joined = "<<"
	}
	switch joined {
	case "===", "!==":
		return "`==` and `!=` already compare strictly, and by content"
	case "+=", "-=", "*=", "/=", "++":
		return "capture the new value, as in `$n + 1 => $n`"
	case "**":
		return "rill has no power operator: write `pow(x, y)`"
	case "|>":
		return "the pipe is `->`"
	case "<<":
		return "rill has no shifts or heredocs: a multi-line string is `\"\"\"…\"\"\"`"
	case "..":
		return "a range is `range(start, stop)`"
	}
	switch {
	case p.at("=") && !p.inParams && !p.inOptions && !p.is(p.next-2, "[", ","):
		return assignHint
	case p.at("&"):
		return logicHint
	case p.is(p.next-1, "=>") && (p.is(p.next-2, ")") || p.tokenAt(p.next-2).kind == wordToken) && p.at("{", "("):
		return closureHint
	case p.is(p.next-1, "=>") && p.atKind(wordToken):
		return "a variable starts with `$`, as in " + quote("=> $"+p.spelling(p.next)) + "; a closure is `|x| ($x + 1)`"
	case p.is(p.next-2, "<") && p.is(p.next-3, constructors...), p.at("<") && p.is(p.next-1, constructors...):
		return "type arguments go in parentheses, as in `list(string)`"
	}
	return ""
}

// colonHint explains a colon that was read as the start of a type assertion.
func (p *parser) colonHint() string {
	colon := p.next - 1
	if colon < 2 || !p.is(colon, ":") || p.inParams || p.inOptions {
		return ""
	}
	key := colon - 1
	if partner := p.tokens[key].partner; partner > 0 {
		key = int(partner)
	}
	for i := p.lineStart(); i < colon; i++ {
		if p.is(i, "?") && p.tokens[colon].spaced {
			return "the else of a conditional is `!`: write `condition ? then ! otherwise`"
		}
	}
	if p.tokens[key].kind == variableToken || key == 0 {
		return ""
	}
	for i := key - 1; i >= 0; i-- {
		switch partner := int(p.tokens[i].partner); {
		case partner != noPartner && partner < i:
			i = partner
		case p.tokens[i].kind == interpolateToken:
			return "a string of JSON needs its braces doubled, or build it with `json(dict[…])`"
		case p.is(i, "{") && i == key-1:
			return "braces make a block: a dict is `dict[key: value]`"
		case p.is(i, "(") && !p.is(i-1, "^") && !p.is(i-1, constructors...) && p.is(key-1, "(", ","):
			return "pass named arguments as a spread, as in `f(...dict[name: value])`"
		case p.is(i, "[") && p.tokenAt(i-1).kind == variableToken:
			return sliceHint
		case p.is(i, "[") && p.is(i-1, "list", "tuple"):
			return "only `dict[…]` and `ordered[…]` have keys"
		case p.is(i, "(", "[", "{"):
			return ""
		}
	}
	return ""
}

// missingValueHint explains a token that stands where a value should.
func (p *parser) missingValueHint() string {
	operator := precedence(p.spelling(p.next)) > 0
	switch {
	case p.at(")", "]", "}") && p.token().partner == noPartner:
		return "nothing is open for it to close: remove it, or add the opening bracket"
	case p.at(":", "::") && p.is(p.next-1, "["):
		return sliceHint
	case p.at("---"):
		return "frontmatter must come first in the file"
	case p.at("..."):
		return "a spread belongs in a call or a collection, as in `list[...$a, 1]`"
	case p.at("@"):
		return "the accumulator is `$@`"
	case p.is(p.next-1, "!") && !p.startsOperand(p.next):
		return "`!` needs an operand: `!$` negates the piped value"
	case p.at(",") && !p.is(p.next-1, ",", "(", "["):
		return "commas separate only arguments and items; write `assert condition \"message\"` and `tuple[a, b]`"
	case operator && p.followsPipe():
		return "an operator cannot follow a pipe: write `-> (.len + 1)`, or put the pipe in parentheses"
	case operator, p.at("->", "=>", "??", ":"):
		return quote(p.spelling(p.next)) + " needs a value before it"
	}
	return "add the missing value, or remove what calls for it"
}

func (p *parser) followsPipe() bool {
	if p.next == 0 || precedence(p.spelling(p.next-1)) > 0 {
		return false
	}
	for i := p.lineStart(); i < p.next; i++ {
		if p.is(i, "->", "=>") {
			return true
		}
	}
	return false
}
