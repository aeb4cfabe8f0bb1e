package rill

import (
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Option configures the runs of a script. The calls of a loaded script may overlap, and so may
// those of the functions given here.
type Option func(*core.Options)

// WithLog takes the lines of `log` and any warning, which otherwise go to standard error. A nil log drops them.
func WithLog(log func(line string)) Option { return func(o *core.Options) { o.Log = log } }

// WithAsyncErrors takes the failures that end no run: those of `pass<async: true>` work, and of
// closing a stream. They otherwise go to standard error.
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

// WithMaxIterations bounds the steps of every loop and collection operator; math.MaxInt is no
// limit. The default, which a number below 1 stands for, is 10,000 steps of what a script can make
// endless: a loop, an iterator or a stream of its own.
func WithMaxIterations(steps int) Option {
	return func(o *core.Options) { o.MaxIterations = max(steps, 0) }
}

// WithMaxDepth bounds the nesting of calls. The default is 10,000.
func WithMaxDepth(calls int) Option { return func(o *core.Options) { o.MaxDepth = max(calls, 0) } }

// WithMaxSize bounds the bytes of one string or collection. The default is 256 MiB.
func WithMaxSize(bytes int) Option { return func(o *core.Options) { o.MaxSize = max(bytes, 0) } }

// WithMaxAllocation gives each run a budget for the strings, lists and dicts that it builds, whether
// or not it keeps them. One that passes it halts with RILL_X021. The default, which a number below 1
// stands for, is no budget.
func WithMaxAllocation(bytes int) Option {
	return func(o *core.Options) { o.MaxAllocation = max(bytes, 0) }
}
