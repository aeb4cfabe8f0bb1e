package ir

// effectTable tells what running an instance, or a closure that is not known, may do.
type effectTable struct {
	of      map[*Instance]Effects
	unknown Effects
}

const lasting = Observable | Waits | Calls | slow

func (l *linker) analyseEffects(instances []*Instance) *effectTable {
	table := &effectTable{of: map[*Instance]Effects{}}
	var raise func(in *Instance, effects Effects)
	raise = func(in *Instance, effects Effects) {
		if effects&^table.of[in] != 0 {
			table.of[in] |= effects
			in.callers.each(func(caller *Instance) { raise(caller, table.of[in]) })
		}
	}
	for _, in := range instances {
		raise(in, table.within(in.Body))
		walkAll([]*Instance{in}, func(e *Expr) {
			if e.Op == OpDirect {
				raise(in, slow)
			}
		})
	}
	// Besides dynamic entries, streams and resume handlers are code that is left to be run later.
	var unknown Effects
	for _, in := range instances {
		if in == in.Func.Dynamic {
			unknown |= table.of[in]
		}
	}
	walkAll(instances, func(e *Expr) {
		if e.Op == OpPrim && (e.Prim == primNewStream || e.Prim == primWithResume || e.Prim.Host != nil && mayGiveCode(e.Prim.Result)) {
			unknown |= table.within(e)
		}
	})
	table.unknown = unknown
	if l.config.Export {
		table.unknown |= Observable
	}
	return table
}

func mayGiveCode(result *Type) bool { return result.Kinds&(Stream|Closure|List|Dict) != 0 }

// within gives the lasting effects of an expression, given what is known of its callees.
func (table *effectTable) within(body *Expr) Effects {
	var effects Effects
	body.Walk(func(e *Expr) bool {
		own := ownEffects(e)
		switch e.Op {
		case OpLoop, OpEach, OpFan:
			own |= slow
		case OpDirect:
			own |= table.of[e.Instance]
		case OpPrim:
			if own&acts != 0 {
				own |= Observable
			}
		}
		if e.Type.Go == "Pattern" {
			own |= slow
		}
		if e.Op == OpFan && e.Args[0].Type.Kinds&(Iterator|Stream|Dict) != 0 && !e.Args[0].Type.IsSpan() {
			own |= Calls
		}
		effects |= own & lasting
		return !e.Constant
	})
	if effects&Calls != 0 {
		effects |= table.unknown | slow
	}
	return effects
}

// planFan makes a fan or filter a plain loop, unless its body may wait or is worth spreading
// over the cores.
func (l *linker) planFan(in *Instance, e *Expr) *Expr {
	source, options, lambda := e.Args[0], e.Args[1], e.Args[2]
	effects := l.effects.within(lambda)
	mode := "FanPure"
	switch {
	case effects&Waits != 0:
		mode = "FanWaiting"
	case effects&Observable != 0:
		mode = "FanInOrder"
	}
	spreads := mode == "FanPure" && effects&slow != 0 && l.mode == optimized
	if mode != "FanWaiting" && !spreads && options.Type.Kinds == Unset {
		return fanAsLoop(in, e)
	}
	p := primFan
	if e.Value == true {
		p = primFilter
	}
	return typedNarrow(typedPrim(p, e.Site, source, options, typedConstant(RuntimeName(mode)), lambda), e.Type)
}

func fanAsLoop(in *Instance, e *Expr) *Expr {
	source, lambda := e.Args[0], e.Args[2]
	results, steps, limit := &Var{Name: "results"}, in.mutable("steps", intType), &Var{Name: "limit"}
	in.vars[limit] = intType
	emit := func(value *Expr) *Expr { return typed(&Expr{Op: OpEmit, Var: results, Site: e.Site}, voidType, value) }
	body := onValue(lambda.Args[0], func(value *Expr) *Expr {
		if e.Value == false {
			return emit(value)
		}
		return typedIf(value, emit(in.read(lambda.Var)), typedNothing)
	})
	step := typed(&Expr{Op: OpStep, Value: stepOver, Var: steps, Site: e.Site}, voidType, in.read(limit))
	return typed(&Expr{Op: OpCollect, Var: results}, e.Type, capacity(source), typedSeq(
		typedSet(limit, maxStepsOver(source)),
		typedSet(steps, typedConstant(GoValue{0})),
		typed(&Expr{Op: OpEach, Var: lambda.Var, Site: e.Site}, voidType, source, typedSeq(step, body))))
}
