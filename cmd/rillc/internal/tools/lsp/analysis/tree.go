package analysis

import (
	"slices"
	"sort"

	"github.com/rillc/rillc/parser"
)

// nodesAround lists the nodes that hold a span, outermost first.
func nodesAround(script *parser.Script, span parser.Span) []parser.Node {
	var nodes []parser.Node
	parser.Walk(script, func(n parser.Node) bool {
		holds := n.Extent().Start <= span.Start && span.End <= n.Extent().End
		if holds {
			nodes = append(nodes, n)
		}
		return holds
	})
	return nodes
}

// innermost gives the smallest node that holds a span, or nil.
func innermost(script *parser.Script, span parser.Span) parser.Node {
	if nodes := nodesAround(script, span); len(nodes) > 0 {
		return nodes[len(nodes)-1]
	}
	return nil
}

func isBad(n parser.Node) bool {
	_, bad := n.(*parser.Bad)
	return bad
}

// nameAt gives the word, variable or atom that the cursor is on, or at the end of.
func (v *View) nameAt(offset int) (parser.Token, bool) {
	next := sort.Search(len(v.tokens), func(i int) bool { return v.tokens[i].End > offset })
	for _, i := range []int{next, next - 1} {
		if i >= 0 && i < len(v.tokens) && v.tokens[i].Start <= offset && offset <= v.tokens[i].End &&
			slices.Contains([]parser.TokenKind{parser.WordToken, parser.VariableToken, parser.AtomToken}, v.tokens[i].Kind) {
			return v.tokens[i], true
		}
	}
	return parser.Token{}, false
}

// nameSpan is where a capture's variable stands, without its type.
func nameSpan(capture *parser.Capture) parser.Span {
	return parser.Span{Start: capture.Start, End: capture.Start + len("$") + len(capture.Name)}
}

// paramSpan is where a parameter's name stands.
func paramSpan(tokens []parser.Token, param parser.Param) parser.Span {
	from := param.Start
	if len(param.Annotations) > 0 {
		from = param.Annotations[len(param.Annotations)-1].End
	}
	for _, token := range tokens[sort.Search(len(tokens), func(i int) bool { return tokens[i].Start >= from }):] {
		if token.Kind == parser.WordToken {
			return token.Span
		}
	}
	return param.Span
}

// valueBefore gives the expression whose value a stage of a chain gets, if that is simply the head.
func valueBefore(chain *parser.Chain, stage int) parser.Node {
	for _, before := range chain.Stages[:stage] {
		if _, passesOn := before.(*parser.Capture); !passesOn {
			return nil
		}
	}
	return chain.Head
}

// bare strips what does not change a value.
func bare(n parser.Node) parser.Node {
	for {
		switch outer := n.(type) {
		case *parser.Group:
			n = outer.Inner
		case *parser.Annotated:
			n = outer.Target
		default:
			return n
		}
	}
}

func isClosure(n parser.Node) bool {
	switch bare(n).(type) {
	case *parser.Closure, *parser.Block:
		return true
	}
	return false
}

// keyOf gives the name of an entry whose key is a word or a string.
func keyOf(entry parser.Entry) (string, bool) {
	if key, ok := entry.Key.(*parser.String); ok {
		return key.Text[0], true
	}
	return "", false
}

func description(annotations []parser.Annotation) string {
	for _, annotation := range annotations {
		if text, ok := annotation.Value.(*parser.String); ok && annotation.Key == "description" && len(text.Exprs) == 0 {
			return text.Text[0]
		}
	}
	return ""
}
