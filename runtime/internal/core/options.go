package core

import (
	"math"
	"sync"
	"time"
)

// The limits of a run whose Options leave them at zero.
const (
	DefaultMaxIterations = 10_000
	DefaultMaxDepth      = 10_000
	DefaultMaxSize       = 256 << 20
)

// largestSize, which is 64 GiB, keeps the length of a list within 32 bits.
const largestSize = min(math.MaxUint32*16, math.MaxInt)

// Options configures runs. The zero value is ready, and many runs may share one.
type Options struct {
	// Log takes the lines of `log`. One run never calls it twice at once.
	Log func(line string)
	// Flush is called before a host call or a wait, if a line was logged since the last one.
	Flush func()
	// Report takes the halts that end no run: those of async work and of closing a stream.
	Report func(*Halt)

	// NoJitter makes every backoff its full length, so that a test's clock is the same each time.
	NoJitter bool

	// MaxIterations bounds the steps of a loop, MaxDepth the nesting of calls, and MaxSize the bytes of one
	// string or collection. Zero stands for the default.
	MaxIterations, MaxDepth, MaxSize int
	// MaxAllocation is the most bytes of strings and collections that one run may make, or 0 for any number.
	MaxAllocation int
	// Room is the memory guard of a run whose options have not been given to GuardMemory.
	//
	// Deprecated: only the main of a binary had a use for it.
	Room func(bytes int) error

	// Now is the clock of `now()`. Timeouts and waits take real time whatever it says.
	Now func() time.Time
	// Hook takes over hosts and time, unless it is nil.
	Hook Hook
	// Zone is the time zone of `.local_iso` and the other local methods, or nil for UTC.
	Zone *time.Location
	// Atoms names the atoms that are registered beyond the built-in ones.
	Atoms []string
	// Hosts holds the instances that generated code reads with Thread.Host.
	Hosts []any
	// Context is the dict behind use<context:key>.
	Context Value

	// Package rt makes every exported field public. So these three, which only the runtime's own packages set,
	// are set through GuardMemory, SendWarnings and RequireApproval.
	memoryGuard func(bytes int) error
	warn        func(*Halt)
	approver    Approver
	// loadedLocals is the HostLocals of the run that loaded the script. callerLocals is that of the Sequence
	// for which this run calls a host; see Thread.Apart.
	loadedLocals, callerLocals *sync.Map
}

// GuardMemory installs a memory guard, which runs ask before each large allocation, perhaps from several
// goroutines at once. If it returns an error, the run ends.
func GuardMemory(options *Options, guard func(bytes int) error) { options.memoryGuard = guard }

// SendWarnings has runs give their warnings to warn, and not write them to Options.Log.
func SendWarnings(options *Options, warn func(*Halt)) { options.warn = warn }

func (o *Options) activeMemoryGuard() func(bytes int) error {
	if o.memoryGuard != nil {
		return o.memoryGuard
	}
	return o.Room
}
