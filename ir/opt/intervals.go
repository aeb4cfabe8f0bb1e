package opt

import (
	"math"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// boundNumbers is the pass `intervals`. It finds the least and the greatest value of each whole number, and removes
// the tests that those decide: for overflow, for a divisor of 0, and for an index that counts from the end. The pass
// `arithmetic` then leaves Go's own operators where the numbers are small. In the script
//
//	range(0, 9) -> seq({ $ }) => $xs
//	0 -> while ($ < 4) do { $xs[$ * 2] + 1 }
//
// the types say only that the state is whole, and an index may count from the end:
//
//	loop
//	  result = (state * 2)
//	  if !go.inRange(xs, typed.Position(result, go.len(xs)))
//
// The pass finds that it is from 0 to 3 there:
//
//	loop
//	  result = (state * 2)
//	  if !go.inRange(xs, result)
//
// Each variable, parameter and result has one interval for the whole program, and so have the items of each typed
// collection. Those only grow, and are widened to a few thresholds, so the search ends. Where a variable is read, the
// tests and writes on the way there narrow its interval.
func boundNumbers(program *ir.Program) {
	const mostWalks = 80
	a := &intervalAnalysis{cells: map[any]*cell{}, dirty: map[*ir.Instance]bool{}}
	a.rewrite, a.learn, a.assume = a.record, a.remember, a.narrow
	usages, fixed := map[*ir.Instance]*usage{}, fixedSignatures(program)
	for _, in := range program.Instances {
		usages[in], a.dirty[in] = usageOf(in), true
		for _, param := range in.Params {
			if fixed[in] {
				a.raise(param, anyNumber, true)
			}
		}
	}
	for walks := 0; len(a.dirty) > 0; walks++ {
		if walks == mostWalks {
			return
		}
		for _, in := range program.Instances {
			if a.dirty[in] {
				delete(a.dirty, in)
				a.in = in
				a.run(in, usages[in])
			}
		}
	}
	a.rewrite = a.simplify
	for _, in := range program.Instances {
		a.in = in
		in.Body = a.run(in, usages[in])
		removeDeadCode(in)
	}
}

// intervalAnalysis has a cell for each variable, each result, and the type of each part of an ir.Storage.
type intervalAnalysis struct {
	factWalk[aboutVariable, knowledge]
	cells map[any]*cell
	// in is the instance that is being walked, and dirty those that have read a cell which has grown since.
	in    *ir.Instance
	dirty map[*ir.Instance]bool
	// assigned has the intervals of the values of the statement at hand.
	assigned []interval
}

type cell struct {
	interval
	growths int
	readers []*ir.Instance
}

// resultOf is the key of the cell for a result.
type resultOf struct {
	in *ir.Instance
	i  int
}

// aboutVariable is the key of a variable's interval, or of the expression that it is known to equal.
type aboutVariable struct {
	v            *ir.Var
	isDefinition bool
}

type knowledge struct {
	interval
	definition *ir.Expr
}

func (a *intervalAnalysis) cell(key any) *cell {
	if a.cells[key] == nil {
		a.cells[key] = &cell{interval: noNumber}
	}
	return a.cells[key]
}

func (a *intervalAnalysis) read(key any) interval {
	c := a.cell(key)
	if len(c.readers) == 0 || c.readers[len(c.readers)-1] != a.in && !slices.Contains(c.readers, a.in) {
		c.readers = append(c.readers, a.in)
	}
	return c.interval
}

// raise adds numbers to a cell. Every cycle of the program passes through a cell that widens.
func (a *intervalAnalysis) raise(key any, more interval, widens bool) {
	const exactGrowths = 3
	c := a.cell(key)
	both := c.join(more)
	if both == c.interval {
		return
	}
	c.growths++
	if widens && c.growths > exactGrowths {
		both = both.widened(c.interval)
	}
	c.interval = both
	for _, reader := range c.readers {
		a.dirty[reader] = true
	}
}

// wholeQuotient gives the division in floor(a / b) of two whole numbers, or nil for any other node.
func wholeQuotient(e *ir.Expr) *ir.Expr {
	if !e.CallsBuiltin("floor") {
		return nil
	}
	if division := e.Args[0].Bare(); division.Operator == "/" && isWhole(division.Args[0].Type) && isWhole(division.Args[1].Type) {
		return division
	}
	return nil
}

func isWhole(t *ir.Type) bool { return t.Layout() == ir.Int }

// of gives the interval of a value at the statement at hand.
func (a *intervalAnalysis) of(e *ir.Expr) interval {
	if x, known := e.Bare().Number(); known && x == math.Trunc(x) {
		return between(x, x)
	}
	if !isWhole(e.Type) {
		return anyNumber
	}
	return a.ofNode(e).meet(intervalOf(e.Type))
}

func (a *intervalAnalysis) ofNode(e *ir.Expr) interval {
	switch {
	case e.Op == ir.OpNarrow && (e.Args[0].Op != ir.OpPrim || isWhole(e.Args[0].Type)):
		return a.of(e.Args[0])
	case e.Op == ir.OpNarrow && e.Args[0].Prim.Builtin != nil:
		// The library computes with float64s, and only the node above says that the result is whole.
		return a.ofNode(e.Args[0])
	case e.Op == ir.OpGet:
		if known, ok := a.get(aboutVariable{v: e.Var}); ok {
			return known.interval
		}
		return a.read(e.Var)
	case e.Op == ir.OpLoad:
		return a.read(e.Var)
	case e.Op == ir.OpOperator && len(e.Args) == 1:
		return between(0, 0).apply("-", a.of(e.Args[0]))
	case e.Op == ir.OpOperator:
		return a.of(e.Args[0]).apply(e.Operator, a.of(e.Args[1]))
	case wholeQuotient(e) != nil:
		return a.of(wholeQuotient(e).Args[0]).floorDivided(a.of(wholeQuotient(e).Args[1]))
	case e.CallsBuiltin("abs") && isWhole(e.Args[0].Type):
		return a.of(e.Args[0]).absolute()
	case e.Calls(builtin.GoIndex, builtin.GoField, builtin.SliceItemOrZero):
		// A missing key or item reads as 0.
		return a.read(e.Prim.Result).join(between(0, 0))
	case e.Calls(builtin.GoLength) && e.Args[0].Bare().Calls(builtin.GoCompose):
		return between(float64(len(e.Args[0].Bare().Args)), float64(len(e.Args[0].Bare().Args)))
	case e.Calls(builtin.GoLength, builtin.Len, builtin.CharCount):
		return between(0, largestLength)
	}
	return anyNumber
}

// record adds the values that a statement hands on to their cells.
func (a *intervalAnalysis) record(s *ir.Expr) *ir.Expr {
	for _, operand := range s.Operands() {
		if operand.Op != ir.OpLambda {
			operand.Walk(a.recordArguments)
		}
	}
	a.evaluate(s)
	switch s.Op {
	case ir.OpReturn:
		for i, value := range s.Args {
			if isWhole(value.Type) {
				a.raise(resultOf{a.in, i}, a.of(value), true)
			}
		}
	case ir.OpStore:
		a.raise(s.Var, a.of(s.Args[1]), true)
	}
	for i, v := range writtenInOrder(s) {
		if v != nil && isWhole(v.Type) {
			a.raise(v, a.assigned[i], a.usage.writes[v] > 1)
		}
	}
	return s
}

func writtenInOrder(s *ir.Expr) []*ir.Var {
	if s.Op == ir.OpAssign && s.Args[0].Op != ir.OpLambda {
		return s.Vars
	}
	return s.Written()
}

// evaluate fills assigned for the variables that a statement writes.
func (a *intervalAnalysis) evaluate(s *ir.Expr) {
	a.assigned = a.assigned[:0]
	for i := range writtenInOrder(s) {
		value := anyNumber
		switch call := s.Invocation(); {
		case call != nil && call.Op == ir.OpDirect && isWhole(call.Instance.Results[i]):
			value = a.read(resultOf{call.Instance, i})
		case s.Op == ir.OpAssign && call == nil && s.Args[0].Op != ir.OpLambda:
			value = a.of(s.Args[i])
		case s.Op == ir.OpDeclare:
			value = between(0, 0)
		case s.Op == ir.OpCount:
			start, end, step := a.of(s.Args[0]), a.of(s.Args[1]), a.of(s.Args[2])
			value = start.join(end)
			if step.least >= 0 {
				value = interval{start.least, math.Inf(1)}.satisfying("<", end)
			} else if step.most <= 0 {
				value = interval{math.Inf(-1), start.most}.satisfying(">", end)
			}
		}
		a.assigned = append(a.assigned, value)
	}
}

// recordArguments adds what a node passes to a callee, or puts in a typed collection.
func (a *intervalAnalysis) recordArguments(e *ir.Expr) bool {
	switch {
	case e.Op == ir.OpDirect:
		for i, param := range e.Instance.Params {
			if isWhole(param.Type) {
				a.raise(param, a.of(e.Args[i]), true)
			}
		}
	case e.Calls(builtin.HelperUnbox):
		a.raiseAllIn(e.Type)
		return !e.Constant
	case e.Calls(builtin.GoCompose):
		for i, arg := range e.Args {
			if parts := e.Type.Storage.Parts; isWhole(parts[min(i, len(parts)-1)]) {
				a.raise(parts[min(i, len(parts)-1)], a.of(arg), true)
			}
		}
	case e.Op == ir.OpPrim && e.Prim.Element != nil && isWhole(e.Prim.Element):
		for i, arg := range argumentsOf(e) {
			if e.Prim.Param(i).Type == e.Prim.Element {
				a.raise(e.Prim.Element, a.of(arg), true)
			}
		}
	}
	return !e.Constant || e.Type.Storage != nil
}

func (a *intervalAnalysis) raiseAllIn(t *ir.Type) {
	if t.Storage == nil {
		a.raise(t, anyNumber, true)
		return
	}
	for _, part := range t.Storage.Parts {
		a.raiseAllIn(part)
	}
}

// remember records what a statement has given its variables.
func (a *intervalAnalysis) remember(s *ir.Expr) {
	for i, v := range writtenInOrder(s) {
		if v == nil || !isWhole(v.Type) {
			continue
		}
		a.add(aboutVariable{v: v}, knowledge{interval: a.assigned[i]}, ir.Get(v))
		if isPlainAssign(s) && s.Args[i].Op == ir.OpOperator && !writesAny(s, s.Args[i]) {
			a.add(aboutVariable{v, true}, knowledge{definition: s.Args[i]}, ir.Get(v), s.Args[i])
		}
	}
}

// narrow learns what follows from a condition having a value.
func (a *intervalAnalysis) narrow(c *ir.Expr, holds bool) {
	c = c.Bare()
	switch {
	case c.Operator == "!":
		a.narrow(c.Args[0], !holds)
	case c.Operator == "&&" && holds, c.Operator == "||" && !holds:
		a.narrow(c.Args[0], holds)
		a.narrow(c.Args[1], holds)
	case c.Op == ir.OpOperator && c.Operator.Compares() && isWhole(c.Args[0].Type) && isWhole(c.Args[1].Type):
		op := c.Operator
		if !holds {
			op = op.Opposite()
		}
		left, right := a.of(c.Args[0]), a.of(c.Args[1])
		a.confine(c.Args[0], left.satisfying(op, right))
		a.confine(c.Args[1], right.satisfying(op.Mirrored(), left))
	case !holds:
	case c.Calls(builtin.GoInRange) && c.Args[1].Bare().Calls(builtin.SlicePosition):
		a.confine(c.Args[1].Bare().Args[0], between(-largestLength, largestLength))
	case c.Calls(builtin.HasIndex):
		a.confine(c.Args[1], between(-largestLength, largestLength))
	case c.Calls(builtin.GoInRange, builtin.HasItem, builtin.HasByte):
		a.confine(c.Args[1], between(0, largestLength))
	}
}

// confine learns that a value is within an interval, if it is a variable, or one plus or minus a constant.
func (a *intervalAnalysis) confine(e *ir.Expr, within interval) {
	e = e.Bare()
	switch {
	case !isWhole(e.Type):
	case e.Op == ir.OpGet:
		a.add(aboutVariable{v: e.Var}, knowledge{interval: a.of(e).meet(within)}, e)
	case len(e.Args) == 2 && e.Args[1].Constant && (e.Operator == "+" || e.Operator == "-"):
		a.confine(e.Args[0], within.apply(map[ir.Operator]ir.Operator{"+": "-", "-": "+"}[e.Operator], a.of(e.Args[1])))
	}
}
