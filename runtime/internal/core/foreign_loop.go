package core

import (
	"math"
)

// ForeignLoop lets Go code loop over a stream, an iterator or a list. A panic in the loop's body belongs to
// that Go code and not to the script. So it is held while the run unwinds in good order, and Finish raises it
// again.
type ForeignLoop struct{ panic any }

// Over calls body with each item of source, until body returns false or panics. It gives up the run lock
// during each call, and no limit on steps applies.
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
