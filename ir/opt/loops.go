package opt

import (
	"math"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

const (
	// mostQuickSteps is the most steps, counting those of inner loops, of code that still counts as quick.
	mostQuickSteps = 256
	// unpolledBits bounds the steps of a quick loop that need not poll at all.
	unpolledBits = 22
)

// simplifyLoops is the pass `loops`. It takes the counting of steps and the polling out of loops, as far as it can.
// A loop over a range, a list or a string needs no counter, nor does a `while` that counts up to a bound.
// It runs to the lesser of its length and the limit, and
// then halts if that was not all. For the script
//
//	range(0, 9) -> fold(0, { $@ + $ })
//
// the pass turns
//
//	steps_left = limit
//	count <item> 0, 9, 1
//	  step <steps_left> polling limit, t
//
// into
//
//	count <item> 0, end, 1
//	if (end < 9)
//	  throw TooManyItems(limit)
//
// The end is the lesser of 9 and the limit, so the halt comes after the same steps as before. A loop whose steps are all quick polls only at every 65,536th.
// If it also has a bound, it leaves polling to the loop or the call around it.
func simplifyLoops(in *ir.Instance) {
	l := &loopSimplifier{usage: usageOf(in), values: map[*ir.Var]*ir.Expr{}, steps: map[*ir.Expr]float64{}}
	in.Body.EachStatement(func(s *ir.Expr) {
		if v, value := soleTarget(s); v != nil && l.writes[v] == 1 {
			l.values[v] = value
		}
	})
	in.Body = rewriteStatements(in.Body, l.statement)
	removeDeadCode(in)
}

type loopSimplifier struct {
	*usage
	// values has the value of each variable that is written once.
	values map[*ir.Var]*ir.Expr
	// steps has the most steps of the loops that no longer poll, where that is known.
	steps map[*ir.Expr]float64
}

func (l *loopSimplifier) statement(s *ir.Expr) *ir.Expr {
	if !s.Op.IsLoop() || s.Op == ir.OpChunks {
		return s
	}
	body := s.Last().Args
	work := l.work(s.Last())
	at := slices.IndexFunc(body, func(inner *ir.Expr) bool { return !isPlainAssign(inner) })
	if at >= 0 && body[at].Op == ir.OpStep && body[at].Prim == builtin.StepOver && l.reads[body[at].Var] == 1 && !writesAny(s, body[at].Args[0]) {
		rest := ir.Block(slices.Delete(slices.Clone(body), at, at+1)...)
		if s.Op == ir.OpEach {
			return l.overText(s, body[at], rest, work)
		}
		if counted := l.overRange(s, body[at], rest, work); counted != nil {
			return counted
		}
	}
	if counted := l.overCounter(s, work); counted != nil {
		return counted
	}
	if work > mostQuickSteps {
		return s
	}
	return withNested(s, func(body *ir.Expr) *ir.Expr {
		return rewriteStatements(body, func(inner *ir.Expr) *ir.Expr {
			if inner.Op == ir.OpStep {
				inner = ir.Statement(inner, inner.Args...)
				inner.Polls = false
			}
			return inner
		})
	})
}

// work gives the most steps that e takes without a poll, or infinity. A call of a closure counts as one, because it
// polls on entry.
func (l *loopSimplifier) work(e *ir.Expr) float64 {
	switch {
	case e.Constant || e.Op == ir.OpThrow:
		return 1
	case e.Op == ir.OpPrim && !e.Prim.ConstantTime && !isQuickOnText(e), e.Op.IsLoop() && l.steps[e] == 0:
		return math.Inf(1)
	case e.Op.IsLoop():
		return l.steps[e]
	case e.Op == ir.OpSeq && len(e.Args) > 0 && e.Last().Invocation() != nil && e.Last().Args[0].Calls(builtin.Poll):
		return 1
	}
	most := 1.0
	for _, arg := range e.Args {
		most = max(most, l.work(arg))
	}
	return most
}

// isQuickOnText tells whether a call goes through no more of a string than a literal is long.
func isQuickOnText(call *ir.Expr) bool {
	return call.Calls(builtin.Text) || call.Calls(builtin.SameText) && slices.ContainsFunc(call.Args, func(arg *ir.Expr) bool { return arg.Constant })
}

// overRange rewrites a loop over whole numbers, or gives nil. Body is without the statement that counts a step.
func (l *loopSimplifier) overRange(loop, step, body *ir.Expr, work float64) *ir.Expr {
	if loop.Op != ir.OpCount || !isWhole(loop.Var.Type) || !loop.Var.Type.Numbers.Exact() || !isWhole(loop.Args[0].Type) || !loop.Args[2].Type.Numbers.Exact() {
		return nil
	}
	start, end, by, limit := loop.Args[0], loop.Args[1], loop.Args[2], step.Args[0]
	isByOne, isBounded := by.Literal == ir.NumberOf(1), l.isBounded(start) && l.isBounded(end)
	if work <= mostQuickSteps && !isBounded && !isByOne {
		return nil
	}
	var out []*ir.Expr
	hold := func(name string, value *ir.Expr) *ir.Expr {
		if value.Constant || value.Variable() != nil && !writesAny(loop, value) {
			return value
		}
		v := &ir.Var{Name: name, Type: value.Type}
		out = append(out, setAt(loop, v, value))
		return ir.Get(v)
	}
	start, by = hold("start", start), hold("step", by)
	if !isWhole(end.Type) {
		end = ir.Call(builtin.RangeEnd, nil, end, by)
	}
	end = hold("bound", end)
	reached, stopsShort := ir.Call(builtin.EndWithin, nil, start, end, by, limit), ir.Operator("!=")
	if isByOne && start.Literal == ir.NumberOf(0) {
		reached, stopsShort = ir.Call(builtin.Instance(builtin.GoMin, end.Type, end.Type), nil, end, ir.Call(builtin.GoInt64, nil, limit)), "<"
	}
	reached = hold("end", reached)
	switch {
	case work > mostQuickSteps:
		body = ir.Block(pollAt(step), body)
	case !isBounded:
		body = ir.Block(ifAt(step, ir.Call(builtin.PollDueAt, nil, ir.Get(loop.Var)), assignAt(step, nil, ir.Call(builtin.PollNow, step.Site, step.Args[1])), ir.Block()), body)
	}
	counted := ir.Statement(loop, start, reached, by, body)
	first, startsKnown := start.Number()
	if last, endsKnown := end.Number(); startsKnown && endsKnown {
		l.steps[counted] = max(math.Abs(last-first), 1) * work
	}
	return ir.Block(append(out, counted, tooManyItemsIf(ir.Binary(reached, stopsShort, end), step))...)
}

// overText rewrites a loop over the characters of a string.
func (l *loopSimplifier) overText(loop, step, body *ir.Expr, work float64) *ir.Expr {
	whole, reached := &ir.Var{Name: "whole", Type: ir.StringType}, &ir.Var{Name: "within_limit", Type: ir.StringType}
	if work > mostQuickSteps {
		body = ir.Block(pollAt(step), body)
	}
	size := func(text *ir.Var) *ir.Expr { return ir.Call(builtin.Len, nil, ir.Get(text)) }
	return ir.Block(setAt(loop, whole, loop.Args[0]), setAt(loop, reached, ir.Call(builtin.FirstChars, nil, ir.Get(whole), step.Args[0])),
		ir.Statement(loop, ir.Get(reached), body), tooManyItemsIf(ir.Binary(size(reached), "<", size(whole)), step))
}

// isBounded tells whether a number is small, or is at most a few times the length of something in memory.
func (l *loopSimplifier) isBounded(e *ir.Expr) bool {
	if e.Type.Layout() == ir.Int && e.Type.Numbers.Bits <= unpolledBits {
		return true
	}
	e = e.Bare()
	switch {
	case e.Op == ir.OpGet:
		return l.values[e.Var] != nil && l.isBounded(l.values[e.Var])
	case e.Operator == "+" || e.Operator == "-":
		return !slices.ContainsFunc(e.Args, func(arg *ir.Expr) bool { return !l.isBounded(arg) })
	}
	return e.Calls(builtin.GoLength, builtin.Len, builtin.CharCount)
}

func pollAt(step *ir.Expr) *ir.Expr {
	return ifAt(step, ir.Call(builtin.PollDue, nil, step.Args[1]), assignAt(step, nil, ir.Call(builtin.PollSlow, step.Site, step.Args[1])), ir.Block())
}

func tooManyItemsIf(condition, step *ir.Expr) *ir.Expr {
	halt := ir.Statement(&ir.Expr{Op: ir.OpThrow, Site: step.Site, Line: step.Line, Catch: step.Catch}, ir.Call(builtin.TooManyItems, step.Site, step.Args[0]))
	return ifAt(step, condition, halt, ir.Block())
}
