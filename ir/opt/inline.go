package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

const (
	// largestInlined is the size of the largest function that is written out at its calls.
	// Go's own inliner gives up on any function that checks for halts.
	largestInlined = 120
	// inliningBudget bounds what inlining adds to one function.
	inliningBudget = 1200
)

// inliner writes small functions out where they are called often, and a closure's body into its entry
// if nothing else calls it. A call that is written out still counts toward the depth limit.
type inliner struct {
	heat    heat
	exports []*ir.Export
	callers map[*ir.Instance]int
	// sizes has the instances that are finished. One that is begun but has no size is in a recursion.
	sizes map[*ir.Instance]int
	begun map[*ir.Instance]bool
}

func inline(program *ir.Program) {
	n := &inliner{
		heat: measureHeat(program), exports: program.Exports,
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

// weight leaves out the code of halts, which Go keeps out of the way. A call of a built-in weighs
// much, since beside it the saving would hardly show.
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

func (n *inliner) instance(in *ir.Instance) {
	if n.begun[in] {
		return
	}
	n.begun[in] = true
	added, recursions := 0, 0
	// Go may call an entry often, and the first poll of a run is slow.
	heat := n.heat[in]
	if slices.ContainsFunc(n.exports, func(export *ir.Export) bool { return export.Entry == in }) {
		heat++
	}
	in.Body = n.expand(in.Body, heat, func(callee *ir.Instance, depth int) *ir.Instance {
		n.instance(callee)
		size, finished := n.sizes[callee]
		switch {
		case callee == in:
			recursions++
		case !finished:
		case in.IsDynamic() && n.callers[callee] == 1, depth > 0 && callee.Func.IsClosure && size <= largestInlined && added+size <= inliningBudget:
			added += size
			return callee
		}
		return nil
	}, in.IsDynamic())
	// Writing a recursive call out once halves the calls made.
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

// expand replaces each call for which choose gives a body. Polls is set if the caller itself never does.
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
				statements[i] = writtenOut(s, callee, polls)
			}
		}
	}
	return ir.Block(statements...)
}

func writtenOut(s *ir.Expr, callee *ir.Instance, polls bool) *ir.Expr {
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
				inner = haltingAt(inner, call.Site, s.Catch)
				inner.Polls = inner.Polls && polls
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

// haltingAt gives a copied statement the handler of the call, and its site too if it has none.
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
