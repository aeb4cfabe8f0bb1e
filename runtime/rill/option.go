package rill

import (
	"context"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Option configures the runs of a script. Calls of a loaded script may run at the same time, so a function that
// is passed to an option must be safe for concurrent use.
type Option func(*core.Options)

// WithLog sets the function that receives the lines of `log` and any warning. By default they go to standard
// error, and a nil function drops them.
func WithLog(log func(line string)) Option { return func(o *core.Options) { o.Log = log } }

// WithAsyncErrors sets the function that receives the failures which do not end a run: those of `pass<async:
// true>` work, and of closing a stream. By default they go to standard error.
func WithAsyncErrors(report func(*Error)) Option {
	return func(o *core.Options) {
		o.Report = nil
		if report != nil {
			o.Report = func(h *core.Halt) { report(errorOf(h)) }
		}
	}
}

// WithClock sets what `now()` reads. Timeouts and waits take real time whatever it says.
func WithClock(now func() time.Time) Option { return func(o *core.Options) { o.Now = now } }

// WithZone sets the zone of `.local_iso`, `.local_date`, `.local_time` and `.local_offset`. The
// default, which nil stands for, is UTC.
func WithZone(zone *time.Location) Option { return func(o *core.Options) { o.Zone = zone } }

// WithMaxIterations bounds the steps of every loop and collection operator. Use math.MaxInt for no limit, and a
// number below 1 for the default. The default is 10,000 steps, and applies only to what a script can make
// endless: a loop, an iterator or a stream of its own.
func WithMaxIterations(steps int) Option {
	return func(o *core.Options) { o.MaxIterations = max(steps, 0) }
}

// WithMaxDepth bounds the nesting of calls. The default is 10,000.
func WithMaxDepth(calls int) Option { return func(o *core.Options) { o.MaxDepth = max(calls, 0) } }

// WithMaxSize bounds the bytes of one string or collection. The default is 256 MiB.
func WithMaxSize(bytes int) Option { return func(o *core.Options) { o.MaxSize = max(bytes, 0) } }

// WithMaxAllocation gives each run a budget of bytes for the strings, lists and dicts that it builds, whether or
// not it keeps them. A run that exceeds the budget halts with RILL_X021. By default, or with a number below 1,
// there is no budget.
func WithMaxAllocation(bytes int) Option {
	return func(o *core.Options) { o.MaxAllocation = max(bytes, 0) }
}

// WithApproval sets a function that is asked before each call of a host function. It gets a name such as
// "shop::refund" and the arguments, and may wait for a person. If it returns an error, the call is not made and the
// run ends with #FORBIDDEN, which no `guard` catches. That [*Error] wraps the function's own.
func WithApproval(approve func(ctx context.Context, name string, args []Value) error) Option {
	return func(o *core.Options) {
		if approve == nil {
			core.RequireApproval(o, nil)
			return
		}
		core.RequireApproval(o, func(ctx context.Context, name string, given []core.Value) error {
			args := make([]Value, 0, len(given))
			for _, arg := range given {
				if !arg.Is(core.KindUnset) { // The script has left out an optional argument at the end.
					args = append(args, Value(arg))
				}
			}
			return approve(ctx, name, args)
		})
	}
}
