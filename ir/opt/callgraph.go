package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// hottest is the hotness of a recursive instance, and of one that is called within two loops or more.
const hottest = 2

// hotness estimates how often each instance runs. It is the most loops around any chain of calls that leads to the
// instance, up to hottest. The passes that trade size for speed do so only in hot code.
type hotness map[*ir.Instance]int

// visitWithDepth visits each node with depth plus the number of loops around it. The body of a fan or a filter
// counts as a loop.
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

// rewriteWithDepth applies change to every node, parents last, and tells it depth plus the number of loops around
// the node.
func rewriteWithDepth(e *ir.Expr, depth int, change func(e *ir.Expr, depth int) *ir.Expr) *ir.Expr {
	i := -1
	return change(ir.WithArgs(e, func(part *ir.Expr) *ir.Expr {
		i++
		return rewriteWithDepth(part, depth+loopsAround(e, i), change)
	}), depth)
}

// call is an edge of the call graph. Depth is the number of the caller's loops around it.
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

func measureHotness(program *ir.Program) hotness {
	calls, h := callsOf(program), hotness{}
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

// fixedSignatures marks the instances that a Go program or the runtime calls. No pass may change their parameters
// or results, nor assume anything of what those callers do.
func fixedSignatures(program *ir.Program) map[*ir.Instance]bool {
	fixed, roots := map[*ir.Instance]bool{}, program.Roots()
	for _, in := range program.Instances {
		fixed[in] = in.IsDynamic() || slices.Contains(roots, in)
	}
	return fixed
}

// measureHeat is like measureHotness, for the analyses that must not take code to run once if it may run often. It
// counts a lambda as a loop, and a call from Go or through a closure as coming from one.
func measureHeat(program *ir.Program) map[*ir.Instance]int {
	const greatestHeat = 4
	calls, heat := map[*ir.Instance][]call{}, map[*ir.Instance]int{}
	for _, in := range program.Instances {
		var find func(block *ir.Expr, depth int)
		find = func(block *ir.Expr, depth int) {
			for _, s := range block.Args {
				if invoked := s.Invocation(); invoked != nil && invoked.Op == ir.OpDirect {
					calls[in] = append(calls[in], call{invoked.Instance, depth})
				}
				for _, nested := range s.Nested() {
					if s.Op.IsLoop() || s.Op == ir.OpAssign {
						find(nested, depth+1)
					} else {
						find(nested, depth)
					}
				}
			}
		}
		find(in.Body, 0)
	}
	var raise func(in *ir.Instance, to int)
	raise = func(in *ir.Instance, to int) {
		if was, known := heat[in]; !known || was < to {
			heat[in] = to
			for _, c := range calls[in] {
				raise(c.callee, min(to+c.depth, greatestHeat))
			}
		}
	}
	hotness, fixed := measureHotness(program), fixedSignatures(program)
	for _, in := range program.Instances {
		raise(in, hotness[in])
		if fixed[in] && in != program.Main {
			raise(in, 1)
		}
	}
	return heat
}
