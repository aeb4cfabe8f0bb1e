package lint

import (
	"fmt"
	"slices"

	"github.com/rillc/rillc/parser"
)

func (c *checker) filterNegation(n parser.Node) {
	for _, body := range bodiesOf(n, "filter") {
		if member, ok := valueOf(body).(*parser.Member); ok && member.Name == "empty" && isItem(member.Receiver, body) {
			c.warn(member, "this filter keeps only the items that are empty", "to drop them, write `!` before it; to keep them, compare with \"\" or test `.len == 0`")
		}
	}
}

func (c *checker) trivialRetry(n parser.Node) {
	if retry, ok := n.(*parser.Retry); ok && retry.Limit == 1 {
		c.warn(parser.Span{Start: retry.Start, End: retry.Body.Start}, "the limit counts the first attempt, so this never retries",
			"raise the limit, or write `guard { … }`")
	}
}

// earlyResolution finds `$s()` before `$s -> seq(…)`. Only a stream can stand in both places.
func (c *checker) earlyResolution(n parser.Node) {
	resolved := map[string]*parser.Invoke{}
	for _, statement := range statementsOf(n) {
		parser.Walk(statement, func(n parser.Node) bool {
			switch n := n.(type) {
			case *parser.Capture:
				delete(resolved, n.Name)
			case *parser.Invoke:
				if name := nameOf(n.Callee); name != "" && len(n.Args) == 0 && resolved[name] == nil {
					resolved[name] = n
				}
			case *parser.Chain:
				if name := nameOf(n.Head); resolved[name] != nil && isCall(n.Stages[0], "seq", "fan", "filter", "fold", "acc") {
					c.warn(resolved[name], fmt.Sprintf("this uses up the stream $%s, which line %d then goes over", name, c.line(n)),
						"go over the chunks first, and call the stream after that")
					delete(resolved, name)
				}
			case *parser.Conditional:
				return false // the two may never both run
			}
			return !isBody(n)
		})
	}
}

// bareDollar finds a stored closure without parameters that reads $, and is only ever called.
// One that is piped into or put in a dict is given a $.
func (c *checker) bareDollar(n parser.Node) {
	chain, ok := n.(*parser.Chain)
	if !ok {
		return
	}
	closure, isClosure := chain.Head.(*parser.Closure)
	capture, captured := chain.Stages[0].(*parser.Capture)
	if !isClosure || !captured || len(closure.Params) > 0 {
		return
	}
	if dollar := ownDollar(closure.Body); dollar != nil && !c.isHandedOn(capture.Name) {
		c.warn(dollar, "$"+capture.Name+" has no parameter, so this $ is whatever its caller's happens to be",
			"give the closure a parameter, or capture $ in a variable before it")
	}
}

func (c *checker) isHandedOn(name string) bool {
	if c.handedOn == nil {
		c.handedOn = map[string]bool{}
		called := map[parser.Node]bool{}
		parser.Walk(c.script, func(n parser.Node) bool {
			switch n := n.(type) {
			case *parser.Chain:
				for _, stage := range n.Stages {
					if invoke, ok := stage.(*parser.Invoke); ok {
						c.handedOn[nameOf(invoke.Callee)] = true
					}
				}
			case *parser.Invoke:
				called[n.Callee] = true
			case *parser.Variable:
				c.handedOn[n.Name] = c.handedOn[n.Name] || !called[n]
			}
			return true
		})
	}
	return c.handedOn[name]
}

func (c *checker) lateBinding(n parser.Node) {
	for _, body := range bodiesOf(n, "seq", "fan", "acc") {
		closure, ok := valueOf(body).(*parser.Closure)
		if !ok || slices.ContainsFunc(closure.Params, func(p parser.Param) bool { return p.Name == "$" }) {
			continue
		}
		if dollar := ownDollar(closure.Body); dollar != nil {
			c.warn(dollar, "this $ is read when the closure is called, and is not the item that it was made for",
				"write `$ => $item` before the closure, and read $item in it")
		}
	}
}

func (c *checker) recapture(n parser.Node) {
	first := map[string]*parser.Capture{}
	for _, statement := range statementsOf(n) {
		parser.Walk(statement, func(n parser.Node) bool {
			if capture, ok := n.(*parser.Capture); ok && first[capture.Name] == nil {
				first[capture.Name] = capture
			} else if ok {
				c.warn(capture, fmt.Sprintf("$%s was captured on line %d already", capture.Name, c.line(first[capture.Name])), "give the new value a name of its own")
			}
			_, isGroup := n.(*parser.Group)
			_, isConditional := n.(*parser.Conditional)
			return !isBody(n) && !isGroup && !isConditional
		})
	}
}

func (c *checker) computedUse(n parser.Node) {
	if use, ok := n.(*parser.Use); ok && use.Computed != nil {
		c.warn(use, "a reader cannot tell what this reaches", "name it, as in use<ext:fs>, or dispatch on a dict of those that are meant")
	}
}

func (c *checker) line(n parser.Node) int {
	line, _ := c.script.File.Position(n.Extent().Start)
	return line
}
