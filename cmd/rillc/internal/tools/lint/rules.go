// Package lint adds to `rillc check`: those of upstream's lint rules that find mistakes, the
// .rill-check.json that sets them, and the fixes that are certain.
package lint

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

// rule is one of upstream's, under its name there.
type rule struct {
	name, id string
	// find reports the rule's findings at a node. Without one, the compiler reports them, under
	// the id and with a message that holds said.
	find func(c *checker, n parser.Node)
	said string
	// optional is set for a rule about what is often meant, which only a config turns on.
	optional bool
}

var rules = []rule{
	{name: "ATOM_UNREGISTERED", id: "RILL-W004"},
	{name: "CONDITION_TYPE", id: "RILL-R002", said: "a condition must be"},
	{name: "LOOP_OUTER_CAPTURE", id: "RILL-R001", said: "belongs to an outer scope"},
	{name: "FILTER_NEGATION", id: "RILL-W201", find: (*checker).filterNegation},
	{name: "RETRY_TRIVIAL", id: "RILL-W202", find: (*checker).trivialRetry},
	{name: "STREAM_PRE_ITERATION", id: "RILL-W203", find: (*checker).earlyResolution},
	{name: "CLOSURE_BARE_DOLLAR", id: "RILL-W204", find: (*checker).bareDollar},
	{name: "CLOSURE_LATE_BINDING", id: "RILL-W205", find: (*checker).lateBinding},
	{name: "AVOID_REASSIGNMENT", id: "RILL-W206", find: (*checker).recapture, optional: true},
	{name: "USE_DYNAMIC_IDENTIFIER", id: "RILL-W207", find: (*checker).computedUse, optional: true},
}

// otherRules are the rest of upstream's, which a config may name to no effect. The first is an
// error of the compiler, and the others are about style.
var otherRules = strings.Fields(`BREAK_IN_PARALLEL NAMING_SNAKE_CASE FOLD_INTERMEDIATES METHOD_SHORTHAND PREFER_MAP
	COMPLEX_CONDITION GUARD_BARE GUARD_OVER_TRY_CATCH PRESENCE_OVER_NULL_GUARD STATUS_PROBE_NO_FIELD CLOSURE_BRACES
	USE_DEFAULT_OPERATOR CAPTURE_BEFORE_BRANCH CAPTURE_INLINE_CHAIN LOOP_ACCUMULATOR PREFER_DO_WHILE USE_EACH
	USE_EMPTY_METHOD USE_UNTYPED_HOST_REF UNNECESSARY_ASSERTION VALIDATE_EXTERNAL SPACING_OPERATOR SPACING_BRACES
	SPACING_BRACKETS SPACING_CLOSURE SPACING_MEMBER INDENT_CONTINUATION IMPLICIT_DOLLAR_METHOD IMPLICIT_DOLLAR_FUNCTION
	IMPLICIT_DOLLAR_CLOSURE THROWAWAY_CAPTURE`)

// checker runs the rules over one script.
type checker struct {
	script *parser.Script
	rule   rule
	found  []parser.Diagnostic
	// handedOn has the variables that are used other than by calling them with brackets.
	handedOn map[string]bool
}

// Check gives the findings of every rule that the compiler lacks, for Config.Apply to choose from.
func Check(script *parser.Script) []parser.Diagnostic {
	c := &checker{script: script}
	parser.Walk(script, func(n parser.Node) bool {
		for _, c.rule = range rules {
			if c.rule.find != nil {
				c.rule.find(c, n)
			}
		}
		return true
	})
	return c.found
}

func (c *checker) warn(at parser.Node, message, hint string) {
	c.found = append(c.found, parser.Diagnostic{
		File: c.script.File, Span: at.Extent(), Warning: true, ID: c.rule.id, Message: message + " (" + c.rule.name + ")", Hint: hint,
	})
}

func ruleOf(d parser.Diagnostic) (rule, bool) {
	at := slices.IndexFunc(rules, func(r rule) bool { return d.Warning && d.ID == r.id && strings.Contains(d.Message, r.said) })
	return rules[max(at, 0)], at >= 0
}
