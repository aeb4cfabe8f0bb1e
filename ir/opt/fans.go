package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/prune"
)

// planFans makes each fan and filter a plain loop, unless its body may wait or is worth spreading
// over the cores. Spreading costs a little each time, so it is kept for those that run few times.
func planFans(program *ir.Program) {
	effects, heat := analyseEffects(program), measureHeat(program)
	for _, in := range program.Instances {
		planned := rewriteWithDepth(in.Body, heat[in], func(e *ir.Expr, depth int) *ir.Expr {
			if e.Op != ir.OpFan && e.Op != ir.OpFilter {
				return e
			}
			rare := depth == 0 || depth < hottest && e.Op == ir.OpFan
			// The runtime never reads a stream ahead, so its chunks cannot be spread.
			return planFan(e, effects.within(e.Last()), rare && !program.Unoptimized && e.Args[0].Type.Kinds != ir.Stream)
		})
		if planned != in.Body {
			in.Body = prune.Tree(planned, nil)
		}
	}
}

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

type emitter func(value *ir.Expr) *ir.Expr

// collectEach is a loop over source that gathers a list. The body places the step that counts toward
// the limit, and emits the items. What comes before runs once, ahead of the loop.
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
