package ir

// call calls a closure directly if its code is known and the arguments fit, else through the runtime.
// The callee and the arguments can be read twice, or dropped.
func (s *specializer) call(mode callMode, site *Site, callee *Expr, args []*Expr) *Expr {
	if fn := callee.Type.Func; fn != nil && callee.Type.Kinds == Closure && !fn.Variadic && s.mode != unoptimized {
		if inputs, ok := inputsFor(fn, mode, args); ok {
			if fn.UsesSelf {
				inputs = append(inputs, callee)
			}
			// The closure's variables are in scope if it is written at top level, or called by its name.
			if v := variableOf(callee); fn.Frame == s.top || v != nil && v.literal != nil {
				callee = nil
			}
			return s.direct(fn, site, inputs, callee)
		}
	}
	p := primCall
	switch {
	case mode == callBare:
		p = primCallBare
	case mode == callPiped:
		p = primCallPiped
	case mode == callFold:
		p = primCallFold
	case len(args) == 1:
		p = primCall1
	case len(args) == 2:
		p = primCall2
	}
	return typedPrim(p, site, append([]*Expr{callee}, args...)...)
}

// inputsFor does at compile time what rt.Call and its kin do at run time.
func inputsFor(fn *Function, mode callMode, args []*Expr) ([]*Expr, bool) {
	inputs := make([]*Expr, len(fn.Inputs))
	for i := range inputs {
		inputs[i] = typedUnset
	}
	switch mode {
	case callBare:
		if len(fn.Params) == 0 {
			if fn.readsPipe {
				inputs[0] = args[0]
			}
			return inputs, true
		}
		if args[0].Type.Kinds&Unset != 0 && fn.Required > 0 {
			return nil, false
		}
	case callPiped:
		if len(args)-1 >= fn.Required {
			args = args[1:]
		}
	case callFold:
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

// direct calls the instance of fn for these arguments. Closure is nil if fn's frame is in scope.
func (s *specializer) direct(fn *Function, site *Site, args []*Expr, closure *Expr) *Expr {
	types := make([]*Type, len(args))
	for i, arg := range args {
		types[i] = arg.Type
	}
	callee := s.instance(fn, types)
	callee.callers.add(s.in)
	if closure != nil {
		args = append(args, closure)
	}
	return typed(&Expr{Op: OpDirect, Instance: callee, Site: site, Value: closure != nil}, callee.Result, args...)
}
