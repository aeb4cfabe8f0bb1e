package specialize

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// codeOf gives the function of a value that is sure to be a closure of it, or nil.
func (p *pass) codeOf(callee *ir.Expr) *ir.Function {
	if callee.Type.Kinds != ir.Closure || p.mode == Unoptimized {
		return nil
	}
	return callee.Type.Func
}

// call calls a closure directly if its code is known and the arguments fit, else through the runtime.
// The callee and the arguments can be read twice, or dropped.
func (p *pass) call(mode ir.CallMode, site *ir.Site, callee *ir.Expr, args []*ir.Expr) *ir.Expr {
	if fn := p.codeOf(callee); fn != nil && !fn.Variadic {
		if inputs, ok := inputsFor(fn, mode, args); ok {
			if fn.UsesSelf {
				inputs = append(inputs, callee)
			}
			// The closure's variables are in scope if it is written at top level, or called by its name.
			if v := callee.Variable(); fn.Frame == p.program.Top || v != nil && v.Literal != nil {
				callee = nil
			}
			return p.direct(fn, site, inputs, callee)
		}
	}
	if codes := callee.Type.Funcs; callee.Type.Kinds == ir.Closure && codes != nil && p.mode == Optimized && slices.ContainsFunc(args, mayBeUpdated) {
		return p.callOneOf(codes, mode, site, callee, args)
	}
	prim := builtin.Call
	switch {
	case mode == ir.CallBare:
		prim = builtin.CallBare
	case mode == ir.CallPiped:
		prim = builtin.CallPiped
	case mode == ir.CallFold:
		prim = builtin.CallFold
	case len(args) == 1:
		prim = builtin.Call1
	case len(args) == 2:
		prim = builtin.Call2
	}
	return ir.Call(prim, site, append([]*ir.Expr{callee}, args...)...)
}

// mayBeUpdated tells whether a value is known to be a list or a dict. Only a direct call can be given one that it may
// change in place, or one that is not boxed.
func mayBeUpdated(arg *ir.Expr) bool { return arg.Type.Kinds.Within(ir.List | ir.Keyed) }

// callOneOf calls a closure that is picked at run time from a few, by testing which it is and calling that directly.
func (p *pass) callOneOf(codes []*ir.Function, mode ir.CallMode, site *ir.Site, callee *ir.Expr, args []*ir.Expr) *ir.Expr {
	first := func() *ir.Expr {
		return p.call(mode, site, ir.Narrow(callee, ir.NewType(ir.Type{Kinds: ir.Closure, Func: codes[0]})), args)
	}
	if len(codes) == 1 {
		return first()
	}
	isFirst := ir.Call(builtin.HasCode, nil, callee, ir.Retyped(&ir.Expr{Op: ir.OpCode, Func: codes[0]}, ir.OtherType))
	return p.branch(isFirst, first, func() *ir.Expr { return p.callOneOf(codes[1:], mode, site, callee, args) })
}

// inputsFor does at compile time what rt.Call and its kin do at run time.
func inputsFor(fn *ir.Function, mode ir.CallMode, args []*ir.Expr) ([]*ir.Expr, bool) {
	inputs := slices.Repeat([]*ir.Expr{ir.UnsetValue}, len(fn.Inputs))
	switch mode {
	case ir.CallBare:
		if len(fn.Params) == 0 {
			if fn.ReadsPipe {
				inputs[0] = args[0]
			}
			return inputs, true
		}
		if args[0].Type.Kinds&ir.Unset != 0 && fn.Required > 0 {
			return nil, false
		}
	case ir.CallPiped:
		if len(args)-1 >= fn.Required {
			args = args[1:]
		}
	case ir.CallFold:
		if len(fn.Params) == 1 {
			copy(inputs, args)
			return inputs, true
		}
		if len(fn.Params) != 2 || fn.Params[1] != "@" {
			args = args[:1]
		}
	}
	copy(inputs, args)
	return inputs, len(args) >= fn.Required && len(args) <= len(fn.Params)
}

// direct checks the arguments, and calls the instance of fn for them. Closure is nil if fn's frame is in scope.
func (p *pass) direct(fn *ir.Function, site *ir.Site, args []*ir.Expr, closure *ir.Expr) *ir.Expr {
	args = slices.Clone(args)
	var from func(i int) *ir.Expr
	from = func(i int) *ir.Expr {
		switch {
		case i == len(args):
			return p.enter(fn, site, args, closure)
		case i >= len(fn.Inputs) || fn.Checks[fn.Inputs[i]] == nil:
			return from(i + 1)
		}
		given, check := placedCheck(fn, fn.Inputs[i], site)
		checked := p.let(given, args[i], func() *ir.Expr { return p.expr(check) })
		return p.holdOne(given.Name, checked, func(value *ir.Expr) *ir.Expr {
			args[i] = value
			return from(i + 1)
		})
	}
	return from(0)
}

// placedCheck copies the check of an input for one call, whose site its halts get.
func placedCheck(fn *ir.Function, input *ir.Var, site *ir.Site) (given *ir.Var, check *ir.Expr) {
	c := &ir.Cloner{Change: func(e *ir.Expr) {
		if (e.Op == ir.OpPrim || e.Op == ir.OpThrow) && e.Site == nil {
			e.Site = site
		}
	}}
	return c.Var(input), c.Expr(fn.Checks[input])
}

func (p *pass) enter(fn *ir.Function, site *ir.Site, args []*ir.Expr, closure *ir.Expr) *ir.Expr {
	callee := p.sharedWithClosures(fn, typesOf(args))
	if callee == nil {
		callee = p.jobFor(fn, typesOf(args))
	}
	callee.callers.add(p.job)
	p.job.target = callee
	if closure != nil {
		args = append(args, closure)
	}
	return ir.Retyped(&ir.Expr{Op: ir.OpDirect, Instance: callee.in, Site: site}, callee.result, args...)
}

// sharedWithClosures gives the instance that fn's closures run, if Go's entry to fn can use it as
// well. One that takes only numbers, bools and strings is worth a copy of its own, and so is one that may borrow.
func (p *pass) sharedWithClosures(fn *ir.Function, args []*ir.Type) *job {
	if !p.job.isEntry || p.job.borrows || fn.Dynamic == nil || !slices.ContainsFunc(args, func(t *ir.Type) bool { return !t.Kinds.Within(ir.Scalars | ir.Unset) }) {
		return nil
	}
	target := p.jobOf[fn.Dynamic].target
	if target == nil || !slices.EqualFunc(target.params, args, func(param, arg *ir.Type) bool { return ir.Join(param, arg).Same(param) }) {
		return nil
	}
	return target
}
