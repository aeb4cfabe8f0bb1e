package machine

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// backEdge is the step at the end of a loop's body, which stands for the first.
type backEdge struct{ end, first *step }

func (e backEdge) link() {
	first := e.first
	if first != nil && first.take != nil {
		*e.end = *first
		return
	}
	e.end.take = func(cells) *step { return first }
}

// repeat translates a loop, or the counting of one of its steps.
func (b *builder) repeat(s *ir.Expr, next *step) *step {
	switch s.Op {
	case ir.OpStep:
		return b.countStep(s, next)
	case ir.OpChunks:
		return b.chunks(s, next)
	case ir.OpCount:
		return b.count(s, next)
	case ir.OpEach:
		return b.characters(s, next)
	}
	end := new(step)
	first := b.block(s.Last(), end)
	b.loops = append(b.loops, backEdge{end, first})
	return first
}

func (b *builder) countStep(s *ir.Expr, next *step) *step {
	if b.captured[s.Var] {
		panic("machine: a lambda shares the count of a loop's steps")
	}
	limit, thread := s.Args[0], b.thread(s.Args[1])
	taken := ir.Retyped(&ir.Expr{Op: ir.OpOperator, Operator: "-"}, ir.GoIntType, limit, ir.Get(s.Var))
	halt := b.held(ir.Call(s.Prim, nil, s.Args[1], taken, limit)).(operand[pointer])
	slow, place := check(halt, b.failure(s), next), intClass.part(b.variable(s.Var).place)
	if !s.Polls {
		return &step{func(r cells) *step {
			left := at[int64](r, place)
			*left--
			return choose(rt.QuickStepsDue(int(*left)), slow, next)
		}}
	}
	return &step{func(r cells) *step {
		left := at[int64](r, place)
		*left--
		return choose(thread.get(r).StepsDue(int(*left)), slow, next)
	}}
}

// chunks is the one loop that the runtime drives. Its body runs within a Go loop, and hands a step outside the body
// back to that, so that the stream is closed before the step is taken.
func (b *builder) chunks(s *ir.Expr, next *step) *step {
	b.fn.onHeap = true
	thread, stream, fail := b.thread(s.Args[0]), b.boxed(s.Args[1]), b.failure(s)
	exit, place := b.register(), b.bind(s.Var)
	leave := func(to *step) *step {
		return &step{func(r cells) *step {
			*at[*step](r, exit) = to
			return nil
		}}
	}
	again := new(step)
	inner := *b
	inner.targets, inner.handlers = map[*ir.Label]*step{}, map[*ir.Label]failure{}
	for label, to := range b.targets {
		inner.targets[label] = leave(to)
	}
	for label, f := range b.handlers {
		inner.handlers[label] = failure{place: f.place, handler: leave(f.handler)}
	}
	body := inner.received(s.Var, inner.block(s.Last(), leave(again)))
	return &step{func(r cells) *step {
		var h *rt.Halt
		for chunk := range rt.Chunks(thread.get(r), stream.get(r), &h) {
			// A return, or a halt with no handler, ends the body and leaves the exit nil.
			*at[rt.Value](r, place), *at[*step](r, exit) = chunk, nil
			run(body, r)
			if to := *at[*step](r, exit); to != again {
				return to
			}
		}
		if h != nil {
			return fail.raise(r, h)
		}
		return next
	}}
}

func (b *builder) characters(s *ir.Expr, next *step) *step {
	text, position, place := b.register(), intClass.part(b.register()), b.bind(s.Var)
	test := new(step)
	body := b.received(s.Var, b.block(s.Last(), test))
	test.take = func(r cells) *step {
		source, from := *at[rt.Value](r, text), at[int64](r, position)
		if int(*from) >= len(source.Text()) {
			return next
		}
		char, after := rt.CharAt(source, int(*from))
		*at[rt.Value](r, place), *from = char, int64(after)
		return body
	}
	return b.boxed(s.Args[0]).assignTo(text, fixed(int64(0)).assignTo(position, test))
}

// counter is the places of the numbers of an OpCount, and the steps that follow its test.
type counter struct {
	number, end, by offset
	body, next      *step
}

// count goes through a range. Its end and its step are evaluated once.
func (b *builder) count(s *ir.Expr, next *step) *step {
	t, start, end, by := s.Var.Type, s.Args[0], s.Args[1], s.Args[2]
	class, advance := classOf(t), new(step)
	c := counter{number: class.part(b.bind(s.Var)), end: class.part(b.register()), by: class.part(b.register()), next: next}
	if b.captured[s.Var] {
		// Each step has a box of its own, so the count is kept apart.
		c.number = class.part(b.register())
		c.body = operand[cell]{place: c.number - wordOffset}.assignTo(b.places[s.Var], b.received(s.Var, b.block(s.Last(), advance)))
	} else {
		c.body = b.block(s.Last(), advance)
	}
	last := b.as(end, class)
	var test *step
	switch {
	case class == floatClass:
		test = countPlainly[float64](c, advance)
	case t.Numbers.Exact() && by.Type.Numbers.Exact():
		test = countPlainly[int64](c, advance)
	default:
		test = countPlainly[int64](c, advance)
		advance.take = func(r cells) *step {
			number := at[int64](r, c.number)
			*number = rt.Add(*number, *at[int64](r, c.by))
			return test
		}
	}
	if class == intClass && end.Type.Layout() != ir.Int {
		bound := b.float(end)
		last = computed(func(r cells) int64 { return rt.RangeEnd(bound.get(r), *at[int64](r, c.by)) })
	}
	return b.as(start, class).assignTo(c.number, b.as(by, class).assignTo(c.by, last.assignTo(c.end, test)))
}

// countPlainly fills in the step that advances a count with Go's own addition, and gives the test of the first number.
//
//go:noinline
func countPlainly[N int64 | float64](c counter, advance *step) *step {
	number, end, by, body, next := c.number, c.end, c.by, c.body, c.next
	advance.take = func(r cells) *step {
		n, stride := at[N](r, number), *at[N](r, by)
		*n += stride
		return choose(rt.Before(*n, *at[N](r, end), stride), body, next)
	}
	return &step{func(r cells) *step {
		return choose(rt.Before(*at[N](r, number), *at[N](r, end), *at[N](r, by)), body, next)
	}}
}
