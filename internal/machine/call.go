package machine

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// The registers of a call lie on the Go stack, in the smallest of these rows that has room. They are then gone with
// the call, and keep no dead value alive. A function with more has them on the heap.
type (
	smallRow  = [smallSize]cell
	mediumRow = [mediumSize]cell
	largeRow  = [largeSize]cell
)

const (
	smallSize  = 10
	mediumSize = 24
	largeSize  = 64
)

// run takes steps until one gives none.
func run(s *step, r cells) {
	for s != nil {
		s = s.take(r)
	}
}

// call is a call from Go or from the runtime, of a function that gives a boxed value.
func (fn *function) call(captures []cell, args ...cell) (rt.Value, *rt.Halt) {
	switch {
	case fn.onHeap || fn.size > largeSize:
		return fn.callIn(newCells(fn.size), captures, args)
	case fn.size > mediumSize:
		return callOnStack[largeRow](fn, captures, args)
	case fn.size > smallSize:
		return callOnStack[mediumRow](fn, captures, args)
	}
	return callOnStack[smallRow](fn, captures, args)
}

//go:noinline
func callOnStack[Row any](fn *function, captures, args []cell) (rt.Value, *rt.Halt) {
	var row Row
	return fn.callIn(onStack(&row), captures, args)
}

func (fn *function) callIn(r cells, captures, args []cell) (rt.Value, *rt.Halt) {
	for i, arg := range args {
		*at[cell](r, fn.params+offset(i)*cellSize) = arg
	}
	for i, box := range captures {
		*at[cell](r, fn.params+offset(len(args)+i)*cellSize) = box
	}
	run(fn.entry, r)
	if h := *at[*rt.Halt](r, haltPlace); h != nil {
		return rt.Value{}, h
	}
	return *at[rt.Value](r, resultPlace), nil
}

// directCall is the step of an OpDirect.
type directCall struct {
	step
	callee  *function
	args    []passed
	results []offset
	next    *step
	fail    *failure
}

// passed is an argument. One of the two commonest classes is computed without the further call that makes a cell of it.
type passed struct {
	integer func(cells) int64
	value   func(cells) rt.Value
	whole   operand[cell]
}

func passedOf(arg anyOperand) passed {
	integer, _ := arg.(operand[int64])
	value, _ := arg.(operand[rt.Value])
	return passed{integer.compute, value.compute, asCell(arg)}
}

func (b *builder) direct(s, e *ir.Expr, next *step) *step {
	c := &directCall{callee: b.functions[e.Instance], next: next, fail: b.failure(s)}
	for i, arg := range e.Args {
		c.args = append(c.args, passedOf(b.as(arg, classOf(e.Instance.Params[i].Type))))
	}
	c.results = make([]offset, len(s.Vars))
	for i, v := range s.Vars {
		c.results[i], c.next = b.destination(v, c.next)
	}
	b.calls = append(b.calls, c)
	return &c.step
}

// link chooses the row for the callee's registers, now that their number is known.
func (c *directCall) link() {
	switch size := c.callee.size; {
	case c.callee.onHeap || size > largeSize:
		c.take = func(r cells) *step { return c.callIn(r, newCells(size)) }
	case size > mediumSize:
		c.take = directOnStack[largeRow](c)
	case size > smallSize:
		c.take = directOnStack[mediumRow](c)
	default:
		c.take = directOnStack[smallRow](c)
	}
}

//go:noinline
func directOnStack[Row any](c *directCall) func(cells) *step {
	return func(r cells) *step {
		var row Row
		return c.callIn(r, onStack(&row))
	}
}

func (c *directCall) callIn(caller, r cells) *step {
	place := c.callee.params
	for i := range c.args {
		switch arg := &c.args[i]; {
		case arg.integer != nil:
			*at[int64](r, place+wordOffset) = arg.integer(caller)
		case arg.value != nil:
			*at[rt.Value](r, place) = arg.value(caller)
		default:
			*at[cell](r, place) = arg.whole.get(caller)
		}
		place += cellSize
	}
	run(c.callee.entry, r)
	if h := *at[*rt.Halt](r, haltPlace); h != nil {
		return c.fail.raise(caller, h)
	}
	for i, to := range c.results {
		*at[cell](caller, to) = *at[cell](r, resultPlace+offset(i)*cellSize)
	}
	return c.next
}
