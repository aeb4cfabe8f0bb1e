// Package app is the main function of a compiled binary. It reads the arguments and the RILL_ variables, runs
// one script under the process's signals, prints the outcome and exits.
//
// Generated code fills in a [Config] and calls [Main]. The optional parts of a binary, which are handler mode,
// serving and journals, are fields of the Config that other packages provide. This package imports none of them,
// so a binary links only those that it was built with. They drive it in turn through [Service] and [Invocation].
package app

import (
	"context"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Config is what a binary was built with.
type Config struct {
	// Timeout and the limits are defaults, which the environment overrides. A zero Timeout is none, and a zero
	// limit is the language's own. MaxIterations may be rt.NoStepLimit.
	Timeout                          time.Duration
	MaxIterations, MaxDepth, MaxSize int

	// Scripts has at least one script. If it has several, the first argument names the one to run.
	Scripts []Script

	// Open makes the hosts, and the dict behind use<context:key>. It may be nil, and so may the
	// closer it gives. If it fails, it has closed what it opened.
	Open func(ctx context.Context) (hosts []any, values core.Value, closer func() error, err error)

	// Hide takes secrets out of a halt's message. It may be nil.
	Hide func(message string) string

	// Handler is set only in handler mode, where the script's result is a closure to call with the command line.
	// Package runtime/app/handler makes it.
	Handler Handler

	// Serve takes over when RILL_SERVE is set, and returns the exit status. It is set only in a binary built
	// with --serve, where package runtime/app/serve makes it.
	Serve func(*Service) int

	// Journal may take over any run that is not served. It is set only in a binary built with --journal or
	// --durable, where package runtime/app/record or runtime/app/durable makes it.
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
	// Handlers is set for a served script whose project names no handler. It runs the top level as Run does, but
	// returns an ordered of the closures to serve, by name.
	Handlers func(t core.Thread, input core.Value) (core.Value, *core.Halt)
}

// Handler calls a closure with the arguments of a command line. It is an interface so that only binaries in
// handler mode link package handler.
type Handler interface {
	Call(t core.Thread, closure core.Value, args []string) (core.Value, *core.Halt)
	// WantsHelp tells whether Call will only describe the closure.
	WantsHelp(args []string) bool
}
