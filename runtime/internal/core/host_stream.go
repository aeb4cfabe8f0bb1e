package core

import (
	"context"
	"math"
)

// Branch makes the feed of one of several streams that a host call gives. Closing it leaves the
// others alone, but cancelling it ends f, whose context is the only one that the host has.
func (f *Feed) Branch(t Thread) *Feed {
	branch := NewFeed(t)
	context.AfterFunc(branch.ctx, func() {
		if why := interruptionOf(branch.ctx); why != consumerStopped {
			f.cancel(why)
		}
	})
	return branch
}

// Detach is for a feed that has only branches. It then lasts until the run ends.
func (f *Feed) Detach() { f.unfollow() }

// ForeignLoop is a Go loop over a stream, an iterator or a list. A panic in the loop's body is
// the Go code's own, so it is held while the run unwinds in good order.
type ForeignLoop struct{ panic any }

// Over runs the loop. The run's other tasks go on during the body.
func (l *ForeignLoop) Over(t Thread, source Value, body func(Value) bool) *Halt {
	return ForEachAfter(t, source, math.MaxInt, func(item Value) (_ bool, h *Halt) {
		defer func() {
			l.panic, h = recover(), t.EndWait()
		}()
		t.BeginWait()
		return body(item), nil
	})
}

// Finish passes on the body's panic, if there was one.
func (l *ForeignLoop) Finish() {
	if l.panic != nil {
		panic(l.panic)
	}
}

// Settled is a result that can outlive its run: a stream or an iterator becomes the list of its
// items, and an invalid value a halt.
func Settled(t Thread, v Value) (Value, *Halt) {
	switch v.Kind() {
	case KindInvalid:
		return Value{}, v.Status()
	case KindStream, KindIterator:
		items, h := Collect(t, v)
		return List(items), h
	default:
		return v, nil
	}
}
