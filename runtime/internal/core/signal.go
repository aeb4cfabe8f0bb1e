package core

import (
	"slices"
)

// handler is a construct between a signal and the top of the run.
type handler struct {
	outer *handler
	level int32 // how many there are, this one included
	// start marks where a handle's clauses begin, and takes nothing itself.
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

// WithTaker gives the thread of the body of a construct that catches those atoms, or all.
func (t Thread) WithTaker(codes ...string) Thread { return t.withHandler(handler{codes: codes}) }

// WithHandle begins the clauses of a handle. They follow, last first.
func (t Thread) WithHandle() Thread { return t.withHandler(handler{start: true}) }

// WithResume adds a resume clause for those atoms, or all.
func (t Thread) WithResume(resume func(Thread, Value) (Value, *Halt), codes ...string) Thread {
	return t.withHandler(handler{codes: codes, resume: resume})
}

// Offer gives a signal to its nearest taker if that resumes, and otherwise gives it back.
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

// Passes tells whether h came from a resume handler outside the construct, which must then not
// catch it. The thread is the one around the construct, not its body's.
func Passes(t Thread, h *Halt) bool { return h.leaves != 0 && t.handlerLevel()+1 >= h.leaves }
