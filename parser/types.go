package parser

import (
	"slices"
	"strings"
)

var (
	builtinTypes = []string{
		"string", "number", "bool", "closure", "list", "dict", "tuple", "ordered",
		"vector", "iterator", "stream", "datetime", "duration", "atom", "any", "type",
	}
	// contextualTypes are types only where a type is expected.
	contextualTypes = []string{"result", "optional"}
	collections     = []string{"list", "dict", "tuple", "ordered"}
	// constructors take type arguments in an expression, where `duration(…)` is a call.
	constructors = []string{"list", "dict", "tuple", "ordered", "stream"}
)

// TypeNames lists the words that start a type.
func TypeNames() []string { return slices.Concat(builtinTypes, contextualTypes) }

// foreignTypes maps the type names of other languages to rill's.
var foreignTypes = map[string]string{
	"int": "number", "integer": "number", "float": "number", "double": "number", "num": "number",
	"str": "string", "text": "string", "boolean": "bool", "array": "list", "object": "dict", "map": "dict",
	"function": "closure", "func": "closure", "fn": "closure", "date": "datetime", "code": "atom",
	"null": "optional(T)", "nil": "optional(T)", "none": "optional(T)",
}

func (p *parser) startsType(index int) bool {
	if t := p.tokenAt(index); t.kind == variableToken {
		return isWordPart(p.source[t.end-1])
	}
	return p.is(index, builtinTypes...) || p.is(index, contextualTypes...)
}

// atTypeValue reports whether a word in an expression is a type and not a call.
func (p *parser) atTypeValue() bool {
	called := p.is(p.next+1, "(") && !p.tokenAt(p.next+1).startsLine
	return p.at(builtinTypes...) && (!called || p.at(constructors...))
}

func (p *parser) typeExpr() TypeExpr {
	p.descend()
	defer p.ascend()
	if p.at("|", "||") {
		start := p.start()
		params := p.params()
		if !allNamedAndTyped(params) {
			p.fail(p.from(start), problem{idBadType, "each parameter of a signature needs a name and a type",
				"write `|text: string, count: number|: string`"})
		}
		return p.finishSignature(start, params)
	}
	members := []TypeExpr{p.unionMember(idUnexpectedToken)}
	for p.atUnionBar() {
		p.advance()
		members = append(members, p.unionMember(idBadUnion))
	}
	if len(members) == 1 {
		return members[0]
	}
	return &Union{Span: p.fromNode(members[0]), Members: members}
}

// atUnionBar tells the bar of `|x: number|string| …` from the one that closes `|x: number| $x`.
func (p *parser) atUnionBar() bool {
	if !p.inParams {
		return p.atOnLine("|")
	}
	if !p.at("|") || !p.startsType(p.next+1) {
		return false
	}
	member, follower := p.tokenAt(p.next+1), p.next+2
	if member.kind == wordToken && p.is(follower, "(") {
		follower = p.after(follower)
	}
	if p.is(follower, "|") && !p.tokenAt(follower).startsLine {
		return true
	}
	// Both readings fit `f(|x: number| $x, …)`, so spacing decides.
	spacedAsBody := member.kind == variableToken && member.spaced && !p.token().spaced
	return p.is(follower, "|", ",", "=") && !spacedAsBody
}

func (p *parser) unionMember(id string) TypeExpr {
	if !p.startsType(p.next) {
		p.failType(id)
	}
	if p.atKind(variableToken) {
		return p.variable()
	}
	return p.typeName()
}

func (p *parser) failType(id string) {
	name := p.spelling(p.next)
	meant := foreignTypes[strings.ToLower(name)]
	if meant == "" {
		meant = Suggest(name, TypeNames())
	}
	if id == idUnexpectedToken && p.atKind(wordToken) {
		id = idBadType
	}
	if meant != "" && p.habitHint() == "" {
		p.fail(p.token().span(), problem{id, "unknown type " + quote(name), "did you mean " + quote(meant) + "?"})
	}
	p.expected("a type", id, "the types are "+strings.Join(builtinTypes, ", "))
}

func (p *parser) typeName() *TypeName {
	start := p.start()
	t := &TypeName{Name: p.text(p.advance())}
	if p.atOnLine("(") {
		t.Parens = true
		p.items(")", idBadTypeArguments, func() { t.Args = append(t.Args, p.typeArgument(t.Name)) })
		if t.Name == "stream" && p.atOnLine(":") && !p.is(p.next+1, "?") {
			p.advance()
			t.Resolves = p.typeExpr()
		}
	}
	t.Span = p.from(start)
	return t
}

func (p *parser) typeArgument(owner string) Param {
	start := p.start()
	var argument Param
	for p.at("^") {
		if owner == "list" {
			p.fail(p.token().span(), problem{idBadTypeArguments, "the element type of a list cannot be annotated",
				"annotate the field or the parameter that holds the list"})
		}
		argument.Annotations = append(argument.Annotations, p.annotations()...)
		if p.at(")", ",") {
			p.expected("a field", idBadTypeArguments, "an annotation comes before its field, as in `dict(^(\"label\") name: string)`")
		}
	}
	if p.atKind(wordToken) && p.is(p.next+1, ":") {
		argument.Name = p.text(p.advance())
		p.advance()
	}
	if slices.Contains(collections, owner) && (p.atNumber() || p.atKind(quoteToken)) {
		p.expected("a type", idUnexpectedToken, quote(owner+"(…)")+" is a type; a value is written "+quote(owner+"[…]"))
	}
	argument.Type = p.typeExpr()
	if p.accept("=") {
		argument.Default = p.literal()
	}
	argument.Span = p.from(start)
	return argument
}
