package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// structureJumps replaces jumps by if and else where it can. Codegen writes those that leave a loop
// or a step of one as break and continue, and the rest as goto.
func structureJumps(in *ir.Instance) {
	in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
		if s.Op != ir.OpLabel {
			return s
		}
		body := fallingOutOf(s.Label, s.Args[0].Args)
		if !body.JumpsTo(s.Label) {
			return body
		}
		return ir.Statement(s, body)
	})
}

// fallingOutOf rewrites statements at whose end a label's body ends too, so that they need fewer jumps to it.
func fallingOutOf(label *ir.Label, statements []*ir.Expr) *ir.Expr {
	for i, s := range statements {
		before, rest := statements[:i:i], statements[i+1:]
		switch {
		case s.Op == ir.OpJump && s.Label == label:
			return ir.Block(before...)
		case !s.JumpsTo(label):
		case s.Op == ir.OpIf && (len(rest) == 0 || s.Args[1].Type.Never() || s.Args[2].Type.Never() || isBrief(rest)):
			arm := func(block *ir.Expr) *ir.Expr {
				return fallingOutOf(label, ir.Block(append([]*ir.Expr{block}, rest...)...).Args)
			}
			return ir.Block(append(before, ir.Statement(s, s.Args[0], arm(s.Args[1]), arm(s.Args[2])))...)
		case s.Op == ir.OpLabel && (len(rest) == 0 || isBrief(rest)):
			// What follows the inner label is short enough to be done at each jump to it.
			body := rewriteStatements(s.Args[0], func(inner *ir.Expr) *ir.Expr {
				if inner.Op == ir.OpJump && inner.Label == s.Label {
					return ir.Block(append(slices.Clone(rest), jumpAt(inner, label))...)
				}
				return inner
			})
			return ir.Block(append(before, fallingOutOf(label, ir.Block(append([]*ir.Expr{body}, rest...)...).Args))...)
		case s.Op == ir.OpTry && len(rest) == 0:
			return ir.Block(append(before, ir.Statement(s, fallingOutOf(label, s.Args[0].Args), fallingOutOf(label, s.Args[1].Args)))...)
		}
	}
	return ir.Block(statements...)
}

// isBrief tells whether statements only give a variable a constant or a copy.
func isBrief(statements []*ir.Expr) bool {
	if len(statements) != 1 || !isPlainAssign(statements[0]) {
		return false
	}
	return !slices.ContainsFunc(statements[0].Args, func(value *ir.Expr) bool { return !value.Constant && value.Variable() == nil })
}
