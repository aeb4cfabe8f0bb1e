package parser

// removedSyntax recognises, at the current token, the forms that rill once had.
func (p *parser) removedSyntax() (problem, bool) {
	switch {
	case p.at(">") && p.is(p.next-1, ":") && !p.token().spaced && p.startsType(p.next+1):
		return problem{idOldConversion, "the conversion `:>` was removed", "pipe into the type, as in `\"42\" -> number`"}, true
	case p.at("@") && (p.touches(p.next+1, "[") || p.tokenAt(p.next+1).kind == variableToken):
		return problem{idOldChain, "chaining closures with `@` was removed", "write `-> chain(list[$f, $g])`"}, true
	case p.at("@") && p.is(p.next+1, "{", "^", "("):
		if p.token().startsLine || p.is(p.next-1, "->") {
			return problem{idOldDoWhile, "the `@` loop was removed", "write `do { … } while (condition)`"}, true
		}
		return problem{idOldWhile, "the `@` loop was removed", "write `while (condition) do { … }`"}, true
	case p.at("*") && p.touches(p.next+1, "["):
		return problem{idOldSigil, "`*[…]` was removed", "write `tuple[…]` or `ordered[…]`"}, true
	case p.at("*") && p.touches(p.next+1, "<"):
		return problem{idOldSigil, "`*<…>` was removed", "write `destruct<…>`"}, true
	case p.at("/") && p.touches(p.next+1, "<"):
		return problem{idOldSigil, "`/<…>` was removed", "write `slice<…>`"}, true
	}
	return problem{}, false
}

// atOldSigil reports whether a line starts with a removed form and not with an operator.
func (p *parser) atOldSigil() bool {
	return p.token().startsLine && p.at("*") && p.touches(p.next+1, "[")
}
