package rt

import (
	"iter"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Threads and their limits, fans, streams and timeouts.

type (
	Background = core.Background
	Sink       = core.Sink
	Thread     = core.Thread
	Timeout    = core.Timeout
)

const (
	FanInOrder = core.FanInOrder
	FanPure    = core.FanPure
	FanWaiting = core.FanWaiting
)

func Async(t Thread, ignore bool, body func(Thread) (Value, *Halt)) *Halt {
	return core.Async(t, ignore, body)
}

func OpenBackground(t Thread) *Background { return core.OpenBackground(t) }

func Fan(t Thread, source, options Value, mode core.FanMode, body func(Thread, Value) (Value, *Halt)) (Value, *Halt) {
	return core.Fan(t, source, options, mode, body)
}

func Filter(t Thread, source, options Value, mode core.FanMode, body func(Thread, Value) (Value, *Halt)) (Value, *Halt) {
	return core.Filter(t, source, options, mode, body)
}

func LazyFan(source, body, options Value) (Value, *Halt) { return core.LazyFan(source, body, options) }

func Log(t Thread, v Value) (Value, *Halt) { return core.Log(t, v) }

func PassShared(t Thread) *Halt { return core.PassShared(t) }

func QuickStepsDue(left int) bool { return core.QuickStepsDue(left) }

func TooManyItems(limit int) *Halt { return core.TooManyItems(limit) }

func StepLimit(limit float64) int { return core.StepLimit(limit) }

func PollDueAt(number core.Int) bool { return core.PollDueAt(number) }

func PollNow(t Thread) *Halt { return core.PollNow(t) }

func EndWithin(start, end, step core.Int, limit int) core.Int {
	return core.EndWithin(start, end, step, limit)
}

func FirstChars(text Value, count int) Value { return core.FirstChars(text, count) }

func NewStream(t Thread, typ Value, body func(t Thread, out *Sink) (Value, *Halt)) Value {
	return core.NewStream(t, typ, body)
}

func Chunks(t Thread, v Value, halt **Halt) iter.Seq[Value] { return core.Chunks(t, v, halt) }

func ContextValue(t Thread, key string) Value { return core.ContextValue(t, key) }

func StartTimeout(t Thread, duration Value, idle bool) (*Timeout, *Halt) {
	return core.StartTimeout(t, duration, idle)
}

func Backoff(t Thread, duration Value, attempt float64, failure Value) *Halt {
	return core.Backoff(t, duration, attempt, failure)
}
