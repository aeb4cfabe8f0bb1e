package core

import (
	"slices"
)

// A `resume` clause runs where an error arises, before anything unwinds, and its value becomes that of the
// `raise` or the host call that failed. Such an error is called a signal. To find the clause, a thread has a
// linked list of the handlers around it, innermost first.
//
// A construct that catches, such as `guard`, is in the list too, since it takes a signal first if it is
// nearer. It has nothing to run there: Offer just gives the halt back, to unwind to it in the usual way.
// Scripts without a resume clause keep no list.
//
// A clause runs deep in the stack, but belongs outside its `handle`. So a halt from the clause is marked with
// the level of the handle, and the constructs in between let it pass.

// handler is an entry in a thread's list of the constructs that may take a signal.
type handler struct {
	outer *handler
	// level is the length of the list from this entry outward.
	level int32
	// start is set for the entry that marks where the clauses of a `handle` begin. It takes no signal itself.
	start  bool
	codes  []string
	resume func(Thread, Value) (Value, *Halt) // nil for a construct that catches
}

func (t Thread) handlerLevel() int32 {
	if t.handlers == nil {
		return 0
	}
	return t.handlers.level
}

func (t Thread) withHandler(h handler) Thread {
	h.outer, h.level = t.handlers, t.handlerLevel()+1
	both := &struct {
		state   threadState
		handler handler
	}{handler: h}
	t = t.withStateCopy(&both.state)
	t.handlers = &both.handler
	return t
}

// WithTaker returns the thread for the body of a construct that catches the given atoms, or all if none is
// given.
func (t Thread) WithTaker(codes ...string) Thread { return t.withHandler(handler{codes: codes}) }

// WithHandle returns a thread on which the clauses of a `handle` can be added. The last clause is added
// first, so that the first is nearest.
func (t Thread) WithHandle() Thread { return t.withHandler(handler{start: true}) }

// WithResume returns a thread with a resume clause for the given atoms, or for all if none is given.
func (t Thread) WithResume(resume func(Thread, Value) (Value, *Halt), codes ...string) Thread {
	return t.withHandler(handler{codes: codes, resume: resume})
}

// Offer finds the nearest handler that takes the signal h. If that is a resume clause, it runs the clause and
// returns its outcome. Otherwise it returns h, for the caller to unwind with.
func Offer(t Thread, h *Halt) (Value, *Halt) {
	if !h.Catchable() || Passes(t, h) {
		return Value{}, h
	}
	for taker := t.handlers; taker != nil; taker = taker.outer {
		if taker.start || len(taker.codes) > 0 && !slices.Contains(taker.codes, h.Code()) {
			continue
		}
		if taker.resume == nil {
			break
		}
		return taker.run(t, h)
	}
	return Value{}, h
}

// run runs a resume clause with only the handlers outside its `handle` in force, and marks a halt from it as
// leaving that handle.
func (clause *handler) run(t Thread, signal *Halt) (Value, *Halt) {
	handle := clause
	for !handle.start && handle.outer != nil {
		handle = handle.outer
	}
	t = t.withStateCopy(new(threadState))
	t.handlers = handle.outer
	v, h := clause.resume(t, signal.Value())
	if h == nil || Passes(t, h) {
		return v, h
	}
	leaving := *h
	leaving.leaves, leaving.reuse = handle.level, 0
	return Value{}, &leaving
}

// Passes tells whether a catching construct must let h pass, because h came from a resume clause of a
// `handle` around that construct. The thread is the one around the construct, and not that of its body.
func Passes(t Thread, h *Halt) bool { return h.leaves != 0 && t.handlerLevel()+1 >= h.leaves }
