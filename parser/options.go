package parser

import (
	"maps"
	"math"
	"slices"
	"strings"
)

// optionParsers maps each option of a construct to the function that parses its value.
type optionParsers map[string]func()

// atOptions reports whether `<name:` starts at an index.
func (p *parser) atOptions(index int) bool {
	return p.is(index, "<") && p.tokenAt(index+1).kind == wordToken && p.is(index+2, ":")
}

// options parses `<name: value, …>`, which has at least one option and each at most once.
func (p *parser) options(usage string, parsers optionParsers) {
	defer p.enter(p.enter(mode{inOptions: true}))
	hint := "write " + quote(usage)
	p.advance()
	var seen []string
	for more := true; more; more = p.accept(",") && !p.at(">") {
		span := p.token().span()
		name := p.word("the name of an option", idBadExpression, hint)
		if parsers[name] == nil {
			p.fail(span, problem{idBadExpression, "unknown option " + quote(name),
				"the options here are: " + strings.Join(slices.Sorted(maps.Keys(parsers)), ", ")})
		}
		if slices.Contains(seen, name) {
			p.fail(span, problem{idBadExpression, "the option " + quote(name) + " is given twice", "remove one of them"})
		}
		seen = append(seen, name)
		p.expect(":", idBadExpression, hint)
		parsers[name]()
	}
	p.expect(">", idMissingDelimiter, hint)
}

// maxCount is the largest whole number that a limit holds exactly, as a number and as an int.
const maxCount = min(1<<53, math.MaxInt)

func (p *parser) positiveInteger() *Number {
	const hint = "a limit is a literal whole number of at least 1, as in `<limit: 3>`"
	if !p.atNumber() {
		p.expected("a number", idBadExpression, hint)
	}
	n := p.number()
	if n.Value < 1 || n.Value != math.Trunc(n.Value) {
		p.fail(n.Span, problem{idBadExpression, "the limit is not a positive whole number", hint})
	}
	n.Value = min(n.Value, maxCount)
	return n
}

// atomFilter parses an optional `<on: …>`.
func (p *parser) atomFilter(usage string) []*Atom {
	var on []*Atom
	if p.at("<") {
		p.options(usage, optionParsers{"on": func() { on = p.atoms() }})
	}
	return on
}

// atoms parses the value of `on:`, which is one atom or a list of them.
func (p *parser) atoms() []*Atom {
	var atoms []*Atom
	add := func() {
		if !p.atKind(atomToken) {
			p.expected("an atom", idBadExpression, "write `on: #AUTH` or `on: list[#AUTH, #TIMEOUT]`")
		}
		atom := p.atom()
		if upper := strings.ToUpper(atom.Name); upper != atom.Name {
			p.fail(atom.Span, problem{idBadExpression, quote("#"+atom.Name) + " is not an atom",
				"atoms are in capitals, as in " + quote("#"+upper)})
		}
		atoms = append(atoms, atom)
	}
	if p.at("list") && p.atCollection() {
		p.advance()
	}
	if p.at("[") {
		p.items("]", idMissingDelimiter, add)
	} else {
		add()
	}
	return atoms
}
