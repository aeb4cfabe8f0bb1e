package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/prune"
)

// planFans is the pass `fans`, which decides how each fan and filter runs.
//
// A call of the runtime can overlap the items of a body that waits, or run those of a pure body on several cores.
// But it costs time to start, and hides the loop from the later passes. So the call is kept only if the body may
// wait, if the script gives options, or if the body is pure and slow and the operator itself runs seldom. Any other
// becomes a plain loop. For
//
//	list[1, 2] -> fan({ $ * 2 })
//
// the pass turns
//
//	fan
//	  UniformList(1, 2)
//	  lambda <item>
//	    result = (item * 2)
//
// into
//
//	collect <results> Capacity(UniformList(1, 2))
//	  each <item> UniformList(1, 2)
//	    step <steps_left> limit
//	    emit <results>
//	      result = (item * 2)
//
// That is safe because a body that never waits cannot tell whether its items ran one after another. No later pass
// takes an ir.OpFan or an ir.OpFilter, so this one is needed even with --no-opt.
func planFans(program *ir.Program) {
	effects, hotness := analyseEffects(program), measureHotness(program)
	if program.WaitingFans == nil {
		program.WaitingFans = effects.waitingFans(program)
	}
	for _, in := range program.Instances {
		planned := rewriteWithDepth(in.Body, hotness[in], func(e *ir.Expr, depth int) *ir.Expr {
			if e.Op != ir.OpFan && e.Op != ir.OpFilter {
				return e
			}
			rare := depth == 0 || depth < hottest && e.Op == ir.OpFan
			// The runtime never reads a stream ahead, so it cannot spread the chunks of one over the cores.
			return planFan(e, effects.ofFanBody(program, e), rare && !program.Unoptimized && e.Args[0].Type.Kinds != ir.Stream)
		})
		if planned != in.Body {
			in.Body = prune.Tree(planned, nil)
		}
	}
}

// planFan gives the loop, or the call of the runtime, for one fan or filter whose body has the given effects.
func planFan(e *ir.Expr, body ir.Effects, maySpread bool) *ir.Expr {
	source, options, lambda := e.Args[0], e.Args[1], e.Args[2]
	mode := "FanPure"
	switch {
	case body&ir.Waits != 0:
		mode = "FanWaiting"
	case body&ir.Observable != 0:
		mode = "FanInOrder"
	}
	if spreads := mode == "FanPure" && body&slow != 0 && maySpread; mode != "FanWaiting" && !spreads && options.Type.Kinds == ir.Unset {
		return fanAsLoop(e)
	}
	prim := builtin.Fan
	if e.Op == ir.OpFilter {
		prim = builtin.Filter
	}
	return ir.Narrow(ir.Call(prim, e.Site, source, options, ir.Const(ir.Literal{Kind: ir.RuntimeName, Text: mode}), lambda), e.Type)
}

func fanAsLoop(e *ir.Expr) *ir.Expr {
	source, lambda := e.Args[0], e.Args[2]
	return collectEach(lambda.Var, e.Site, source, e.Type, builtin.CapacityFor(source), func(step *ir.Expr, emit emitter) *ir.Expr {
		return ir.Seq(step, ir.OnValue(lambda.Last(), func(value *ir.Expr) *ir.Expr {
			if e.Op == ir.OpFan {
				return emit(value)
			}
			return ir.If(value, emit(ir.Get(lambda.Var)), ir.Nothing)
		}))
	})
}

// emitter gives the node that adds a value to the list that a loop is gathering.
type emitter func(value *ir.Expr) *ir.Expr

// collectEach makes a loop over source that gathers a list. The function body builds the loop's body. It is given
// the node that counts a step against the limit, which it has to place, and the means to emit an item. The nodes in
// before run once, ahead of the loop.
func collectEach(item *ir.Var, site *ir.Site, source *ir.Expr, list *ir.Type, capacity *ir.Expr,
	body func(step *ir.Expr, emit emitter) *ir.Expr, before ...*ir.Expr,
) *ir.Expr {
	results := &ir.Var{Name: "results"}
	steps, limit := &ir.Var{Name: "steps_left", Type: ir.GoIntType, Mutable: true}, &ir.Var{Name: "limit", Type: ir.GoIntType}
	step := ir.Retyped(&ir.Expr{Op: ir.OpStep, Prim: builtin.StepOver, Var: steps, Site: site}, ir.VoidType, ir.Get(limit))
	emit := func(value *ir.Expr) *ir.Expr {
		return ir.Retyped(&ir.Expr{Op: ir.OpEmit, Var: results, Site: site}, ir.VoidType, value)
	}
	start := append([]*ir.Expr{ir.Set(limit, builtin.LimitFor(source)), ir.Set(steps, ir.Get(limit))}, before...)
	return ir.Retyped(&ir.Expr{Op: ir.OpCollect, Var: results}, list, capacity, ir.Seq(append(start, each(item, site, source, body(step, emit)))...))
}

func each(item *ir.Var, site *ir.Site, source, body *ir.Expr) *ir.Expr {
	return ir.Retyped(&ir.Expr{Op: ir.OpEach, Var: item, Site: site}, ir.VoidType, source, body)
}
