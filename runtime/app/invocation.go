package app

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Invocation is one start of a binary that has a journal. It offers the steps of an ordinary run as methods, so
// that packages record and durable can put a journal around the script. The usual order is Start, WithHosts,
// Render within the run, Print and Exit.
type Invocation struct {
	config *Config
	format format
	args   []string
	p      *process
}

// Printout is a result that is ready to be printed.
type Printout struct{ outcome }

// journal gives the process to Config.Journal, if that wants it.
func (c *Config) journal(chosen format, args []string) (status int, taken bool) {
	if c.Journal != nil {
		return c.Journal(&Invocation{config: c, format: chosen, args: args})
	}
	// These variables must not be ignored: a run that was meant as a replay would call the real hosts.
	for _, name := range [...]string{"RILL_RECORD", "RILL_REPLAY", "RILL_RUN", "RILL_WORKER"} {
		if os.Getenv(name) != "" {
			complain(fmt.Errorf("%s is set, but this binary was built without --journal and --durable", name))
			return exitUsage, true
		}
	}
	return 0, false
}

// Args returns the arguments of the command line, without the program's name.
func (i *Invocation) Args() []string { return i.args }

// WantsHelp tells whether the arguments ask only what the binary can do.
func (i *Invocation) WantsHelp() bool {
	c := i.config
	return len(c.Scripts) > 1 && len(i.args) == 0 || c.Handler != nil && c.Handler.WantsHelp(i.args)
}

// Service returns the binary's script as a Service, for a process that makes many runs.
func (i *Invocation) Service() *Service {
	return &Service{config: i.config, script: i.config.Scripts[0], format: i.format}
}

// Command returns the body of the run that a command line asks for, and the atoms to put in that run's options.
func (s *Service) Command(args []string) (run func(core.Thread) (core.Value, *core.Halt), atoms []string, _ error) {
	c, script := s.config, s.config.Scripts[0]
	if len(c.Scripts) > 1 {
		at := -1
		if len(args) > 0 {
			at = slices.Index(c.names(), args[0])
		}
		if at < 0 {
			return nil, nil, fmt.Errorf("the first argument names the script, and is one of: %s", strings.Join(c.names(), ", "))
		}
		script, args = c.Scripts[at], args[1:]
	}
	return func(t core.Thread) (core.Value, *core.Halt) { return c.evaluate(t, script, args) }, script.Atoms, nil
}

// Start sets up signals, output and the memory guard. It returns the run's options, without hosts, and a context
// that a signal cancels. If bounded is set, RILL_TIMEOUT cancels it too. The caller must end with Exit.
func (i *Invocation) Start(bounded bool) (context.Context, *core.Options) {
	c := *i.config
	if !bounded {
		c.Timeout = 0
	}
	p := start(&c, i.format)
	i.p = p
	options := &core.Options{
		MaxIterations: c.MaxIterations, MaxDepth: c.MaxDepth, MaxSize: c.MaxSize,
		Zone: c.zone, Log: p.log, Flush: p.stdout.flush, Report: p.warn,
	}
	core.GuardMemory(options, p.memory.admit)
	core.SendWarnings(options, p.warn)
	return p.ctx, options
}

// WithHosts opens the hosts, adds them to the options, calls use and closes them. It returns the exit status of
// use, or that of a failure if the hosts cannot be opened or closed.
func (i *Invocation) WithHosts(options *core.Options, use func() int) int {
	if i.config.Open == nil {
		return use()
	}
	// A signal cancels the hosts' context only while they are being opened. If it did so later, the calls that
	// it cut off would be recorded as failures.
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	opened := context.AfterFunc(i.p.ctx, func() { cancel(context.Cause(i.p.ctx)) })
	hosts, values, closer, err := i.config.Open(ctx)
	opened()
	if err != nil {
		return i.p.failOutside(err)
	}
	options.Hosts, options.Context = hosts, values
	status := use()
	if closer == nil {
		return status
	}
	return i.p.close(closer, status)
}

// WatchMemory makes the thread's run check the memory limit whenever a collection leaves too much.
func (i *Invocation) WatchMemory(t core.Thread) { i.p.memory.watch(core.MemoryReviewer(t)) }

// Render formats a result for Print. It is called within the run, because it may read a stream, whose chunks it
// prints at once.
func (i *Invocation) Render(t core.Thread, result core.Value) (Printout, *core.Halt) {
	o, h := i.p.render(t, result)
	return Printout{o}, h
}

// Print reports err if there is one, or else the halt, or else prints the result. It returns the exit status.
func (i *Invocation) Print(result Printout, h *core.Halt, err error) int {
	switch {
	case err != nil:
		i.p.stdout.flush()
		return i.p.failOutside(err)
	case h != nil:
		return i.p.fail(h)
	}
	return i.p.print(result.outcome)
}

// Exit flushes the output and returns the status to exit with. That of a signal or a failed output overrides the
// given one.
func (i *Invocation) Exit(status int) int {
	i.p.stdout.flush()
	return i.p.status(status)
}
