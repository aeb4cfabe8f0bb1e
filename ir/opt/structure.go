package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// structureJumps is the pass `structure`, which recovers structured control flow. It replaces forward jumps by if
// and else where it can, which is easier both for the later passes and for a reader of the Go. The fallback in
//
//	range(0, 2) -> seq({ list[4, 5][$] ?? 9 })
//
// is lowered to two labels:
//
//	label present
//	  label missing
//	    if !HasIndex(UniformList(4, 5), item)
//	      jump missing
//	    value = AtIndex(UniformList(4, 5), item)
//	    if !(value == 0)
//	      value.2 = value
//	      jump present
//	  value.2 = 9
//
// The pass removes both:
//
//	if !HasIndex(UniformList(4, 5), item)
//	  value = 9
//	else
//	  value.2 = AtIndex(UniformList(4, 5), item)
//	  if !(value.2 == 0)
//	    value = value.2
//	  else
//	    value = 9
//
// Each path still runs the same statements in the same order. Of the jumps that remain, codegen writes those that
// leave a loop or its body as break and continue, and the rest as goto.
func structureJumps(in *ir.Instance) {
	in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
		if s.Op != ir.OpLabel {
			return s
		}
		body := withFallthrough(s.Label, s.Args[0].Args)
		if !body.JumpsTo(s.Label) {
			return body
		}
		return ir.Statement(s, body)
	})
}

// withFallthrough rewrites the statements that end the body of a label. A jump to the label at their very end is
// needless, since control falls through to the same place. So it moves what follows an `if` into the arms, to bring
// their jumps to the end.
func withFallthrough(label *ir.Label, statements []*ir.Expr) *ir.Expr {
	for i, s := range statements {
		before, rest := statements[:i:i], statements[i+1:]
		switch {
		case s.Op == ir.OpJump && s.Label == label:
			return ir.Block(before...)
		case !s.JumpsTo(label):
		case s.Op == ir.OpIf && (len(rest) == 0 || s.Args[1].Type.Never() || s.Args[2].Type.Never() || isCheapToRepeat(rest)):
			arm := func(block *ir.Expr) *ir.Expr {
				if isCheapToRepeat(rest) {
					return withFallthrough(label, followedBy(block, rest).Args)
				}
				return withFallthrough(label, ir.Block(append([]*ir.Expr{block}, rest...)...).Args)
			}
			return ir.Block(append(before, ir.Statement(s, s.Args[0], arm(s.Args[1]), arm(s.Args[2])))...)
		case s.Op == ir.OpLabel && (len(rest) == 0 || isCheapToRepeat(rest)):
			// What follows the inner label is cheap, so each jump to that label does it on the spot and goes straight to the
			// outer one.
			body := rewriteStatements(s.Args[0], func(inner *ir.Expr) *ir.Expr {
				if inner.Op == ir.OpJump && inner.Label == s.Label {
					return ir.Block(followedBy(ir.Block(), rest), jumpAt(inner, label))
				}
				return inner
			})
			return ir.Block(append(before, withFallthrough(label, ir.Block(append([]*ir.Expr{body}, rest...)...).Args))...)
		case s.Op == ir.OpTry && len(rest) == 0:
			return ir.Block(append(before, ir.Statement(s, withFallthrough(label, s.Args[0].Args), withFallthrough(label, s.Args[1].Args)))...)
		}
	}
	return ir.Block(statements...)
}

// isCheapToRepeat tells whether the statements are a single assignment of constants or variables, which may be
// duplicated.
func isCheapToRepeat(statements []*ir.Expr) bool {
	if len(statements) != 1 || !isPlainAssign(statements[0]) {
		return false
	}
	return !slices.ContainsFunc(statements[0].Args, func(value *ir.Expr) bool { return !value.Constant && value.Variable() == nil })
}
