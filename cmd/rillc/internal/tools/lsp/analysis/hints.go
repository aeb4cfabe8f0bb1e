package analysis

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

// Hint is text that an editor shows inside a line: a type, or the name of a parameter.
type Hint struct {
	Offset int
	Text   string
	IsType bool
}

// Hints gives those within a span, for what is not plain from the text.
func (v *View) Hints(within parser.Span) (hints []Hint) {
	typeAfter := func(name parser.Span) {
		if t := v.info.Types[v.site(name)]; t != nil && isInformative(t) {
			hints = append(hints, Hint{name.End, ": " + shortened(typeText(t)), true})
		}
	}
	var around []parser.Node
	parser.Walk(v.tree, func(n parser.Node) bool {
		span := n.Extent()
		if span.End < within.Start || span.Start > within.End {
			return false
		}
		for len(around) > 0 && around[len(around)-1].Extent().End < span.End {
			around = around[:len(around)-1]
		}
		switch n := n.(type) {
		case *parser.Capture:
			if n.Type == nil && !showsItsType(n, around[len(around)-1]) {
				typeAfter(nameSpan(n))
			}
		case *parser.Closure:
			for _, param := range n.Params {
				if param.Type == nil && param.Default == nil {
					typeAfter(paramSpan(v.tokens, param))
				}
			}
		default:
			hints = append(hints, v.argumentNames(n, around)...)
		}
		around = append(around, n)
		return true
	})
	hints = slices.DeleteFunc(hints, func(h Hint) bool { return h.Offset < within.Start || h.Offset > within.End })
	slices.SortStableFunc(hints, func(a, b Hint) int { return a.Offset - b.Offset })
	return hints
}

func showsItsType(capture *parser.Capture, parent parser.Node) bool {
	chain, ok := parent.(*parser.Chain)
	if !ok || !slices.Contains(chain.Stages, parser.Expr(capture)) {
		return false
	}
	value := valueBefore(chain, slices.Index(chain.Stages, parser.Expr(capture)))
	return isClosure(value) || isLiteral(value)
}

func isLiteral(n parser.Node) bool {
	switch n.(type) {
	case *parser.Number, *parser.Bool, *parser.String:
		return true
	}
	return false
}

// argumentNames names the literals in a call that has enough arguments to lose count of.
func (v *View) argumentNames(call parser.Node, around []parser.Node) (hints []Hint) {
	const many = 3
	args, _ := argumentsOf(call)
	if len(args) < many || !slices.ContainsFunc(args, isLiteral) || slices.ContainsFunc(args, isSpread) {
		return nil
	}
	c := v.callee(call)
	if c == nil {
		return nil
	}
	params := c.Params[min(c.pipedInto(call, around), len(c.Params)):]
	for i, arg := range args[:min(len(args), len(params))] {
		if name := strings.TrimRight(strings.Fields(params[i])[0], "?:"); isLiteral(arg) && isName(name) {
			hints = append(hints, Hint{Offset: arg.Extent().Start, Text: name + ":"})
		}
	}
	return hints
}
