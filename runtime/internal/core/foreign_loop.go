package core

import (
	"math"
)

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
