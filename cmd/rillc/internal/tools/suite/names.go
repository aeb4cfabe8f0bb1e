package suite

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/parser"
)

type names map[string]bool

// usage is the variables that some code shares with the scope that it stands in.
type usage struct{ reads, captures names }

func usageOf(nodes ...parser.Node) usage {
	u := usage{names{}, names{}}
	for _, root := range nodes {
		parser.Walk(root, func(n parser.Node) bool {
			switch n := n.(type) {
			case *parser.Variable:
				u.reads[n.Name] = true
			case *parser.Capture:
				u.captures[n.Name] = true
			case *parser.Block:
				u.enclose(usageOf(n.Statements...))
				return false
			case *parser.Group:
				u.enclose(usageOf(n.Inner))
				return false
			case *parser.Closure:
				inner := usageOf(n.Body)
				for _, param := range n.Params {
					inner.captures[param.Name] = true
				}
				u.enclose(inner)
				u.enclose(usageOf(&parser.Signature{Params: n.Params, Returns: n.Returns}))
				return false
			}
			return true
		})
	}
	return u
}

// enclose takes over what an inner scope reads and does not have itself.
func (u usage) enclose(inner usage) {
	for name := range inner.reads {
		if !inner.captures[name] {
			u.reads[name] = true
		}
	}
}

// needed gives, in order, the statements that capture a wanted variable or that keep chooses, and
// those that these need in turn. It adds to wanted all that they mention.
func needed(statements []parser.Expr, wanted names, keep func(parser.Expr) bool, mentions func(parser.Expr) names) []parser.Expr {
	captures := make([]names, len(statements))
	for i, statement := range statements {
		captures[i] = usageOf(statement).captures
	}
	chosen := make([]bool, len(statements))
	for grown := true; grown; {
		grown = false
		for i, statement := range slices.Backward(statements) {
			if !chosen[i] && (overlap(captures[i], wanted) || keep(statement)) {
				chosen[i], grown = true, true
				maps.Copy(wanted, mentions(statement))
			}
		}
	}
	var kept []parser.Expr
	for i, statement := range statements {
		if chosen[i] {
			kept = append(kept, statement)
		}
	}
	return kept
}

func reads(statement parser.Expr) names { return usageOf(statement).reads }

// readsAndCaptures also has the names that inner scopes capture, which clash with an outer variable.
func readsAndCaptures(statement parser.Expr) names {
	all := reads(statement)
	parser.Walk(statement, func(n parser.Node) bool {
		if capture, ok := n.(*parser.Capture); ok {
			all[capture.Name] = true
		}
		return true
	})
	return all
}

func overlap(a, b names) bool {
	for name := range a {
		if b[name] {
			return true
		}
	}
	return false
}

// contains tells whether any node of a tree is wanted.
func contains(root parser.Node, wanted func(parser.Node) bool) (found bool) {
	parser.Walk(root, func(n parser.Node) bool {
		found = found || wanted(n)
		return !found
	})
	return found
}

// calling matches the calls of some functions.
func calling(functions ...string) func(parser.Node) bool {
	return func(n parser.Node) bool {
		call, ok := n.(*parser.Call)
		return ok && slices.Contains(functions, call.Name)
	}
}
