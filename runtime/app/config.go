// Package app is the main function of a compiled binary. It reads the arguments and the RILL_
// variables, runs one script under the process's signals, prints the outcome and exits.
package app

import (
	"context"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Config is what a binary was built with.
type Config struct {
	// Timeout and the limits are defaults, which the environment overrides. Zero is no timeout,
	// and the language's own limit. MaxIterations may be core.NoStepLimit.
	Timeout                          time.Duration
	MaxIterations, MaxDepth, MaxSize int

	// Scripts has at least one. With several, the first argument names the one to run.
	Scripts []Script

	// Open makes the hosts, and the dict behind use<context:key>. It may be nil, and so may the
	// closer it gives. If it fails, it has closed what it opened.
	Open func(ctx context.Context) (hosts []any, values core.Value, closer func() error, err error)

	// Hide takes secrets out of a halt's message. It may be nil.
	Hide func(message string) string

	// Handler is nil but in handler mode, where the script gives the closure to call. It is
	// handler.New(name), of package runtime/app/handler.
	Handler Handler

	// Serve takes over when RILL_SERVE is set, and gives the exit status. It is nil but in a binary
	// built with --serve, where package runtime/app/serve makes it.
	Serve func(*Service) int

	// Journal may take over any run that is not served. It is nil but in a binary built with
	// --journal or --durable, where package runtime/app/record or runtime/app/durable makes it.
	Journal func(*Invocation) (status int, taken bool)

	zone      *time.Location // or nil for UTC
	maxMemory int64          // or 0 for the default
}

// Script is one compiled script.
type Script struct {
	Name  string
	Atoms []string
	// ReadsInput makes $ an empty list, rather than unbound, when there is no argument.
	ReadsInput bool
	Run        func(t core.Thread, input core.Value) (core.Value, *core.Halt)
	// Handlers is Run for a served script that has no one handler: it gives an ordered of the closures to serve.
	Handlers func(t core.Thread, input core.Value) (core.Value, *core.Halt)
}

// Handler calls a closure with a command line. Package handler has one, which other binaries
// need not link.
type Handler interface {
	Call(t core.Thread, closure core.Value, args []string) (core.Value, *core.Halt)
	// WantsHelp tells whether Call will only describe the closure.
	WantsHelp(args []string) bool
}
