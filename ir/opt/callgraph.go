package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// hottest is the heat of a recursion, and of what is in two loops or more.
const hottest = 2

// heat counts the loops that each instance is called in, its callers' included, up to hottest.
// Passes that trade size for speed look at it.
type heat map[*ir.Instance]int

// visitWithDepth visits nodes with the number of loops around them. The body of a fan is one.
func visitWithDepth(e *ir.Expr, depth int, visit func(e *ir.Expr, depth int)) {
	visit(e, depth)
	if e.Constant {
		return
	}
	for i, arg := range e.Args {
		visitWithDepth(arg, depth+loopsAround(e, i), visit)
	}
}

// loopsAround is 1 if a node repeats its i-th argument, and otherwise 0.
func loopsAround(e *ir.Expr, i int) int {
	if i == len(e.Args)-1 && (e.Op.IsLoop() || e.Op == ir.OpFan || e.Op == ir.OpFilter) {
		return 1
	}
	return 0
}

// rewriteWithDepth is ir.Rewrite with the number of loops around each node.
func rewriteWithDepth(e *ir.Expr, depth int, change func(e *ir.Expr, depth int) *ir.Expr) *ir.Expr {
	i := -1
	return change(ir.WithParts(e, func(part *ir.Expr) *ir.Expr {
		i++
		return rewriteWithDepth(part, depth+loopsAround(e, i), change)
	}), depth)
}

type call struct {
	callee *ir.Instance
	depth  int
}

func callsOf(program *ir.Program) map[*ir.Instance][]call {
	calls := map[*ir.Instance][]call{}
	for _, in := range program.Instances {
		visitWithDepth(in.Body, 0, func(e *ir.Expr, depth int) {
			if e.Op == ir.OpDirect {
				calls[in] = append(calls[in], call{e.Instance, depth})
			}
		})
	}
	return calls
}

func measureHeat(program *ir.Program) heat {
	calls, h := callsOf(program), heat{}
	var raise func(in *ir.Instance, to int)
	raise = func(in *ir.Instance, to int) {
		if was, known := h[in]; !known || was < to {
			h[in] = to
			for _, c := range calls[in] {
				raise(c.callee, min(to+c.depth, hottest))
			}
		}
	}
	seen, under := map[*ir.Instance]bool{}, map[*ir.Instance]bool{}
	var findCycles func(in *ir.Instance)
	findCycles = func(in *ir.Instance) {
		if under[in] {
			raise(in, hottest)
		} else if !seen[in] {
			seen[in], under[in] = true, true
			for _, c := range calls[in] {
				findCycles(c.callee)
			}
			under[in] = false
		}
	}
	for _, in := range program.Instances {
		raise(in, 0)
		findCycles(in)
	}
	return h
}

// fixedSignatures is the instances that Go or the runtime calls.
func fixedSignatures(program *ir.Program) map[*ir.Instance]bool {
	fixed, roots := map[*ir.Instance]bool{}, program.Roots()
	for _, in := range program.Instances {
		fixed[in] = in.IsDynamic() || slices.Contains(roots, in)
	}
	return fixed
}
