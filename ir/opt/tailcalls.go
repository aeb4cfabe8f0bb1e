package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// loopTailCalls is the pass `tailcalls`. It turns a closure's calls of itself into a loop, where it only returns
// what they give. For the script
//
//	|a, b| { ($b == 0) ? $a ! $gcd($b, $a % $b) } => $gcd
//	$gcd(12, 18)
//
// it turns
//
//	value.3 = $gcd(t.2, env, b, value.2)
//	return value.3
//
// into
//
//	loop
//	  a, b = b, value.2
//	  enter <t.3> polling t.2
//	  t.2 = t.3
//
// Each step still counts as a call, so the limit on depth halts the script where it did. The loop can then be
// inlined, which a recursion cannot.
func loopTailCalls(in *ir.Instance) {
	if !in.Func.IsClosure || in.IsDynamic() || in.Body.Args[0].Op != ir.OpEnter {
		return
	}
	enter, body := in.Body.Args[0], ir.Block(in.Body.Args[1:]...)
	if body.Contains(dependsOnCall) {
		return
	}
	again, found := &ir.Label{Name: "again"}, false
	body = rewriteBlocks(body, func(statements []*ir.Expr) []*ir.Expr {
		at := len(statements) - 2
		if at < 0 || statements[at+1].Op != ir.OpReturn {
			return statements
		}
		s := statements[at]
		result, call := soleTarget(s)
		if result == nil || call.Instance != in || s.Catch != nil || statements[at+1].Args[0].Variable() != result || call.Args[0].Variable() != enter.Var {
			return statements
		}
		found = true
		deeper := newThread()
		return append(statements[:at], assignAt(s, in.Params[1:], call.Args[1:]...),
			ir.Statement(&ir.Expr{Op: ir.OpEnter, Var: deeper, Polls: true, Site: call.Site, Line: s.Line}, call.Args[0]),
			setAt(s, enter.Var, ir.Get(deeper)), jumpAt(s, again))
	})
	if !found {
		return
	}
	for _, v := range append(slices.Clone(in.Params), enter.Var) {
		v.Mutable = true
	}
	step := ir.Statement(&ir.Expr{Op: ir.OpLabel, Label: again}, body)
	in.Body = ir.Block(enter, ir.Statement(&ir.Expr{Op: ir.OpLoop, Line: enter.Line}, ir.Block(step)))
	structureJumps(in)
	removeDeadCode(in)
}

// dependsOnCall tells whether a node needs each call to be one of Go. A lambda captures the parameters of its own
// call, and a halt without a site is placed at the call of its function, unless it is only passed on.
func dependsOnCall(e *ir.Expr) bool {
	switch call := e.Invocation(); {
	case e.Op == ir.OpLambda:
		return true
	case call != nil:
		return e.MayHalt() && call.Site == nil && !call.Calls(builtin.Check)
	case e.Op == ir.OpThrow:
		return e.Site == nil && e.Args[0].Variable() == nil
	}
	return false
}
