package opt

import "github.com/rillc/rillc/ir"

const (
	// largestInlined is the weight of the largest closure that is inlined.
	largestInlined = 120
	// inliningBudget bounds the weight that inlining adds to one instance.
	inliningBudget = 1200
)

// inliner visits the callees of an instance before the instance itself, so that it judges each by its final size.
type inliner struct {
	hotness hotness
	program *ir.Program
	callers map[*ir.Instance]int
	// sizes has the weight of each instance that is finished. One that is begun but has no size yet is part of a
	// recursion.
	sizes map[*ir.Instance]int
	begun map[*ir.Instance]bool
}

// inline is the pass `inline`. Go's own inliner gives up on any function that checks for halts, as every closure
// does on entry. So this pass inlines small closures that are called in loops, one level of a small recursion, and
// a closure's body into its dynamic entry if nothing else calls it. For the script
//
//	|n| { $n % 7 } => $day
//	range(0, 9) -> fold(0, { $day($) })
//
// it turns
//
//	count <item> 0, 9, 1
//	  value = $day(t, env, item)
//
// into
//
//	count <n> 0, 9, 1
//	  enter <t.2> t
//	  value = (n % 7)
//
// A script cannot tell the difference. The enter stays, so the call still counts toward the limit on depth, and a
// halt in the inlined code gets the handler and the place that it would have had through the call.
func inline(program *ir.Program) {
	n := &inliner{
		hotness: measureHotness(program), program: program,
		callers: map[*ir.Instance]int{}, sizes: map[*ir.Instance]int{}, begun: map[*ir.Instance]bool{},
	}
	for _, calls := range callsOf(program) {
		for _, c := range calls {
			n.callers[c.callee]++
		}
	}
	for _, in := range program.Instances {
		n.instance(in)
	}
	program.Instances = ir.Reachable(program.Roots(), nil)
}

// weight is the size of a body for the purpose of inlining. It leaves out the code that makes halts, which Go
// places out of the way. A costly primitive weighs much, since the saving of one call would hardly show beside it.
// A lambda weighs enough to rule inlining out.
func weight(body *ir.Expr) (size int) {
	body.Walk(func(e *ir.Expr) bool {
		size++
		if e.Op == ir.OpLambda {
			size += largestInlined
		} else if e.Op == ir.OpPrim && e.Prim.Costly {
			size += largestInlined / 3
		}
		return !e.Constant && e.Op != ir.OpThrow
	})
	return size
}

// instance inlines the calls in one instance, and records its size.
func (n *inliner) instance(in *ir.Instance) {
	if n.begun[in] {
		return
	}
	n.begun[in] = true
	added, recursions := 0, 0
	// A Go program may call an export often, and inlining spares it the first poll of each run, which is slow. A body
	// that has other callers is not written twice for that.
	isExport := n.program.ExportOf(in) != nil
	in.Body = n.expand(in.Body, n.hotness[in], func(callee *ir.Instance, depth int) *ir.Instance {
		n.instance(callee)
		size, finished := n.sizes[callee]
		switch {
		case callee == in:
			recursions++
		case !finished:
		case in.IsDynamic() && n.callers[callee] == 1,
			(depth > 0 || isExport && n.callers[callee] == 1) && callee.Func.IsClosure && n.isSmallEnough(callee, size) && added+size <= inliningBudget:
			added += size
			return callee
		}
		return nil
	}, in.IsDynamic())
	// To inline a recursive call once halves the number of calls that are made.
	if recursions > 0 && weight(in.Body)*recursions <= largestInlined && !in.Body.Contains(func(e *ir.Expr) bool { return e.Op.IsLoop() }) {
		original := *in
		added++
		in.Body = n.expand(in.Body, 0, func(callee *ir.Instance, _ int) *ir.Instance {
			if callee == in {
				return &original
			}
			return nil
		}, false)
	}
	if added > 0 {
		structureJumps(in)
		propagateCopies(in)
	}
	n.sizes[in] = weight(in.Body)
	if recursions > 0 {
		n.sizes[in] += largestInlined
	}
}

// isSmallEnough takes a larger closure if it has only one call, since inlining that adds no code.
func (n *inliner) isSmallEnough(callee *ir.Instance, size int) bool {
	return size <= largestInlined || n.callers[callee] == 1 && size <= 3*largestInlined && !callee.Body.Contains(func(e *ir.Expr) bool {
		return e.Op == ir.OpLambda || e.Op == ir.OpDirect && e.Instance == callee
	})
}

// expand replaces each call in a block by the body that choose gives for it, if that is not nil. An inlined body
// normally leaves polling to its caller. Polls is set where the caller never polls, so that the body has to.
func (n *inliner) expand(block *ir.Expr, depth int, choose func(callee *ir.Instance, depth int) *ir.Instance, polls bool) *ir.Expr {
	statements := make([]*ir.Expr, len(block.Args))
	for i, s := range block.Args {
		statements[i] = withNested(s, func(inner *ir.Expr) *ir.Expr {
			if s.Op.IsLoop() {
				return n.expand(inner, depth+1, choose, polls)
			}
			return n.expand(inner, depth, choose, polls)
		})
		if call := s.Invocation(); call != nil && call.Op == ir.OpDirect {
			if callee := choose(call.Instance, depth); callee != nil {
				statements[i] = inlinedCall(s, callee, polls)
			}
		}
	}
	return ir.Block(statements...)
}

// inlinedCall gives the statements that replace the call in s. They assign the arguments to fresh parameters, and
// run a copy of the callee's body in which each return has become an assignment and a jump.
func inlinedCall(s *ir.Expr, callee *ir.Instance, polls bool) *ir.Expr {
	call, c, done := s.Args[0], &ir.Cloner{}, &ir.Label{Name: callee.Func.Name + "_done"}
	var place func(block *ir.Expr) *ir.Expr
	place = func(block *ir.Expr) *ir.Expr {
		for i, inner := range block.Args {
			if inner.Op != ir.OpAssign {
				inner = withNested(inner, place)
			}
			switch {
			case inner.Op == ir.OpReturn && len(s.Vars) > 0 && s.Vars[0] != nil:
				inner = ir.Block(setAt(inner, s.Vars[0], inner.Args[0]), jumpAt(inner, done))
			case inner.Op == ir.OpReturn:
				inner = jumpAt(inner, done)
			case inner.MayHalt() && inner.Catch == nil:
				// Only the enter at the start of the callee has no site. Any other that polls does so for a loop.
				leavesPolling := inner.Op == ir.OpEnter && inner.Site == nil && !polls
				inner = haltingAt(inner, call.Site, s.Catch)
				inner.Polls = inner.Polls && !leavesPolling
			}
			block.Args[i] = inner
		}
		return ir.Block(block.Args...)
	}
	return ir.Block(assignAt(s, c.Vars(callee.Params), call.Args...),
		ir.Statement(&ir.Expr{Op: ir.OpLabel, Label: done, Line: s.Line}, place(c.Expr(callee.Body))))
}

func jumpAt(at *ir.Expr, label *ir.Label) *ir.Expr {
	return ir.Statement(&ir.Expr{Op: ir.OpJump, Label: label, Line: at.Line})
}

// haltingAt gives an inlined statement that can halt the handler of the call. A statement without a site of its own
// has its halts placed at the call of its function, so it gets the call's site too.
func haltingAt(s *ir.Expr, site *ir.Site, catch *ir.Label) *ir.Expr {
	s = ir.Statement(s, s.Args...)
	placed := s
	if s.Invocation() != nil {
		placed = s.Args[0]
	}
	s.Catch = catch
	if placed.Site == nil {
		placed.Site = site
	}
	return s
}
