package analysis

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

// Signature describes the innermost call that an offset is in the arguments of, and gives the index
// of the parameter that is being written.
func (v *View) Signature(offset int) (_ *Callable, active int) {
	v = v.mended(offset)
	nodes := nodesAround(v.tree, parser.Span{Start: offset, End: offset + 1})
	for i, n := range slices.Backward(nodes) {
		if _, isBlock := n.(*parser.Block); isBlock && offset > n.Extent().Start {
			break
		}
		args, from := argumentsOf(n)
		if from < 0 || offset <= from {
			continue
		}
		c := v.callee(n)
		if c == nil {
			return nil, 0
		}
		for _, arg := range args {
			if end := arg.Extent().End; end <= offset && strings.Contains(v.tree.File.Text[end:offset], ",") {
				active++
			}
		}
		active += c.pipedInto(n, nodes[:i])
		if last := len(c.Params) - 1; last >= 0 && strings.HasPrefix(c.Params[last], "...") {
			active = min(active, last)
		}
		return c, active
	}
	return nil, 0
}

// argumentsOf gives a call's arguments, and the offset at which its callee ends. That is -1 for any other node.
func argumentsOf(n parser.Node) ([]parser.Expr, int) {
	switch n := n.(type) {
	case *parser.Call:
		if n.Parens {
			return n.Args, n.Start + len(n.Name)
		}
	case *parser.Member:
		if n.Parens {
			return n.Args, n.NameSpan.End
		}
	case *parser.Invoke:
		return n.Args, n.Callee.Extent().End
	}
	return nil, -1
}

// pipedInto counts the arguments that a call gets from a pipe, which is 0 or 1.
func (c *Callable) pipedInto(call parser.Node, around []parser.Node) int {
	args, _ := argumentsOf(call)
	if !isStage(call, around) || slices.ContainsFunc(args, mentionsPipe) {
		return 0
	}
	_, isFunction := call.(*parser.Call)
	member, isMember := call.(*parser.Member)
	if isMember && member.Receiver.Extent().Start == member.Receiver.Extent().End || isMember && len(args) >= c.required {
		return 0 // the piped value is the receiver, or is not needed
	}
	if isFunction || len(args) < c.required {
		return 1
	}
	return 0
}

// isStage tells whether a node is the target of a pipe, perhaps under a try, a catch or a ??.
func isStage(n parser.Node, around []parser.Node) bool {
	for _, parent := range slices.Backward(around) {
		switch parent := parent.(type) {
		case *parser.Chain:
			return n != parent.Head
		case *parser.Try:
		case *parser.Catch, *parser.Default:
			if n.Extent().Start != parent.Extent().Start {
				return false
			}
		default:
			return false
		}
		n = parent
	}
	return false
}

func mentionsPipe(n parser.Node) (found bool) {
	parser.Walk(n, func(n parser.Node) bool {
		switch n := n.(type) {
		case *parser.Variable:
			found = found || n.Name == "$"
		case *parser.Chain:
			found = found || mentionsPipe(n.Head)
			return false
		}
		return !isClosure(n)
	})
	return found
}
