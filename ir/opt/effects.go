package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// slow is an effect of this file's own: the code loops or calls, so it may be worth a core.
const slow = ir.Unstable << 1

// lasting is the effects that a caller has by calling.
const lasting = ir.Observable | ir.Waits | ir.Calls | slow

// effectTable tells what running an instance, or a closure that is not known, may do.
type effectTable struct {
	of      map[*ir.Instance]ir.Effects
	unknown ir.Effects
}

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

// ofUnknownCode covers closures, and the other code that is left to be run later: streams and resume handlers.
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
	// Go can hand in any closure.
	if len(program.Exports) > 0 {
		effects |= ir.Observable
	}
	return effects
}

// within gives the lasting effects of a tree, given what is known of its callees.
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
		effects |= own & lasting
	})
	if effects&ir.Calls != 0 {
		effects |= table.unknown | slow
	}
	return effects
}
