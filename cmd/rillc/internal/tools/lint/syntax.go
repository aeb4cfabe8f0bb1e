package lint

import (
	"slices"

	"github.com/rillc/rillc/parser"
)

func statementsOf(n parser.Node) []parser.Expr {
	switch n := n.(type) {
	case *parser.Script:
		return n.Statements
	case *parser.Block:
		return n.Statements
	}
	return nil
}

func isBody(n parser.Node) bool {
	switch n.(type) {
	case *parser.Block, *parser.Closure:
		return true
	}
	return false
}

func isCall(n parser.Node, names ...string) bool {
	call, ok := n.(*parser.Call)
	return ok && slices.Contains(names, call.Name)
}

// bodiesOf gives the blocks and closures that a call of one of some functions is given.
func bodiesOf(n parser.Node, functions ...string) []parser.Expr {
	if !isCall(n, functions...) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(n.(*parser.Call).Args), func(arg parser.Expr) bool { return !isBody(arg) })
}

// valueOf gives the expression that a block or a closure takes its value from.
func valueOf(body parser.Expr) parser.Expr {
	if closure, ok := body.(*parser.Closure); ok {
		body = closure.Body
	}
	if statements := statementsOf(body); len(statements) > 0 {
		body = statements[len(statements)-1]
	}
	for {
		group, ok := body.(*parser.Group)
		if !ok {
			return body
		}
		body = group.Inner
	}
}

// nameOf gives the name of a variable, or "" for anything else, $ and $@ included.
func nameOf(n parser.Node) string {
	if v, ok := n.(*parser.Variable); ok && v.Name != "$" && v.Name != "@" {
		return v.Name
	}
	return ""
}

// isItem tells whether n is the first parameter of a body.
func isItem(n, body parser.Expr) bool {
	name := "$"
	if closure, ok := body.(*parser.Closure); ok && len(closure.Params) > 0 {
		name = closure.Params[0].Name
	}
	v, ok := n.(*parser.Variable)
	return ok && v.Name == name
}

// ownDollar finds a read of the $ that a closure's body starts with, or gives nil. It looks into
// no inner block, as most of those have a $ of their own.
func ownDollar(body parser.Expr) (found parser.Node) {
	var visit func(n parser.Node) bool
	visit = func(n parser.Node) bool {
		switch n := n.(type) {
		case *parser.Variable:
			if n.Name == "$" && found == nil {
				found = n
			}
		case *parser.Chain:
			parser.Walk(n.Head, visit)
			return false
		case *parser.Loop:
			return false
		}
		_, isBlock := n.(*parser.Block)
		return !isBody(n) || isBlock && n == body
	}
	parser.Walk(body, visit)
	return found
}
