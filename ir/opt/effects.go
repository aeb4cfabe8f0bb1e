package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// slow is an extra effect that only this analysis uses. It marks code that loops, calls or matches a pattern, and
// so may take long enough to be worth running on several cores.
const slow = ir.Unstable << 1

// inherited is the effects that pass from a callee to its callers.
const inherited = ir.Observable | ir.Waits | ir.Calls | slow

// effectTable is the result of the interprocedural analysis of effects.
type effectTable struct {
	// of has the effects of calling each instance.
	of map[*ir.Instance]ir.Effects
	// unknown has the effects of running any code that the compiler cannot identify at the call, such as a closure in
	// a list.
	unknown ir.Effects
}

// analyseEffects finds the effects of each body, and propagates them up the call graph until nothing changes.
func analyseEffects(program *ir.Program) *effectTable {
	table, callers := &effectTable{of: map[*ir.Instance]ir.Effects{}}, map[*ir.Instance][]*ir.Instance{}
	calls := callsOf(program)
	for _, in := range program.Instances {
		for _, c := range calls[in] {
			callers[c.callee] = append(callers[c.callee], in)
		}
	}
	var raise func(in *ir.Instance, effects ir.Effects)
	raise = func(in *ir.Instance, effects ir.Effects) {
		if effects&^table.of[in] != 0 {
			table.of[in] |= effects
			for _, caller := range callers[in] {
				raise(caller, table.of[in])
			}
		}
	}
	for _, in := range program.Instances {
		raise(in, table.within(in.Body))
		if len(calls[in]) > 0 {
			raise(in, slow)
		}
	}
	table.unknown = table.ofUnknownCode(program)
	return table
}

// ofUnknownCode unites the effects of all code that can be stored and run later: closures that are used as values,
// the bodies of streams, resume handlers, and whatever a host function may give back.
func (table *effectTable) ofUnknownCode(program *ir.Program) (effects ir.Effects) {
	const mayHoldCode = ir.Stream | ir.Closure | ir.List | ir.Dict
	for _, in := range program.Instances {
		if in.IsDynamic() {
			effects |= table.of[in]
		}
		in.Body.Visit(func(e *ir.Expr) {
			if e.Calls(builtin.WithResume) || e.Op == ir.OpPrim && e.Prim.Result.Kinds == ir.Stream ||
				e.Op == ir.OpPrim && e.Prim.Host != nil && e.Prim.Result.Kinds&mayHoldCode != 0 {
				effects |= table.within(e)
			}
		})
	}
	// A Go program that calls an export can pass it a closure with any effects.
	if len(program.Exports) > 0 {
		effects |= ir.Observable
	}
	return effects
}

// within gives the inherited effects of running a tree, including those of its callees as far as the table knows
// them.
func (table *effectTable) within(body *ir.Expr) (effects ir.Effects) {
	body.Visit(func(e *ir.Expr) {
		own := e.OwnEffects()
		switch e.Op {
		case ir.OpLoop, ir.OpEach:
			own |= slow
		case ir.OpFan, ir.OpFilter:
			own |= slow
			if e.Args[0].Type.RunsCode() {
				own |= ir.Calls
			}
		case ir.OpDirect:
			own |= table.of[e.Instance]
		case ir.OpPrim:
			if own&ir.Acts != 0 {
				own |= ir.Observable
			}
			if e.Type.Go == "Pattern" {
				own |= slow
			}
		}
		effects |= own & inherited
	})
	if effects&ir.Calls != 0 {
		effects |= table.unknown | slow
	}
	return effects
}

// WaitingFans tells of each fan and filter of a specialised program whether its body may wait, in any instance. Such
// items are tasks, which a journal names, so every build of a script has to take the same answer.
func WaitingFans(program *ir.Program) map[ir.Site]bool {
	return analyseEffects(program).waitingFans(program)
}

func (table *effectTable) waitingFans(program *ir.Program) map[ir.Site]bool {
	waiting := map[ir.Site]bool{}
	for _, in := range program.Instances {
		in.Body.Visit(func(e *ir.Expr) {
			if e.Op == ir.OpFan || e.Op == ir.OpFilter {
				waiting[*e.Site] = waiting[*e.Site] || table.within(e.Last())&ir.Waits != 0
			}
		})
	}
	return waiting
}

// ofFanBody is within for the body of a fan or a filter, with the program's one answer to whether it waits.
func (table *effectTable) ofFanBody(program *ir.Program, fan *ir.Expr) ir.Effects {
	effects := table.within(fan.Last())
	switch waits, known := program.WaitingFans[*fan.Site]; {
	case waits:
		return effects | ir.Waits
	case known && effects&ir.Waits != 0:
		return effects&^ir.Waits | ir.Observable
	}
	return effects
}
