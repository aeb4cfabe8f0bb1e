// Package serve is what `rillc build --serve` adds to a binary: it offers the script's closures
// over HTTP and MCP. See docs/serving.md.
//
// A call is a whole run, as on the command line: the top level, then the closure. So calls share
// only the hosts, and nothing that one call did or timed can show in another. What the closures
// take and give is learnt from one more run of the top level, at the start.
package serve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/pipe"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// shutdownTimeout is how long a cancelled call may take to end: the five seconds that its deferred calls have,
// and one more.
const shutdownTimeout = 6 * time.Second

// Project is what the config says of a served script.
type Project struct {
	Name, Version string
	// Handler is the closure that `main` names, or "".
	Handler string
}

// Extension adds routes or workers to a Server. It is called once the hosts are open, before the server takes
// calls. The stop function that it returns may be nil, and is called when the last call has ended.
type Extension func(*Server) (stop func(), err error)

// Server offers one script.
type Server struct {
	project  Project
	settings settings
	service  *app.Service
	options  *core.Options
	handlers []*Handler
	headless bool

	calls   callSet
	bodies  bodyBudget
	refused counters
	mux     *http.ServeMux
	methods map[string][]string // by path
	paths   map[string]any      // of OpenAPI

	// stopping ends at the first signal: no new calls are taken, and those under way may finish. Aborting ends
	// at the second signal, or once they have had their time, and cancels them.
	stopping, aborting context.Context
}

// New returns the function for app.Config.Serve. It reads the server's settings from the environment, and serves
// until a signal comes.
func New(project Project, extensions ...Extension) func(*app.Service) int {
	return func(service *app.Service) int {
		chosen, err := readSettings(os.Getenv, service.Timeout())
		if err = errors.Join(err, checkJournal(len(extensions) > 0)); err != nil {
			app.Complain(err)
			return exitUsage
		}
		s := &Server{project: project, settings: chosen, service: service}
		return exitStatus(s.run(extensions))
	}
}

func exitStatus(err error) int {
	if err == nil {
		return 0
	}
	if !errors.Is(err, errReported) {
		app.Complain(err)
	}
	return exitFailure
}

var errReported = errors.New("the fault has been printed")

func (s *Server) run(extensions []Extension) (err error) {
	transport, log := s.serveHTTP, io.Writer(os.Stdout)
	if s.headless {
		transport = s.awaitSignal
	} else if s.settings.address == nil {
		in, out, err := takeStdio()
		if err != nil {
			return err
		}
		transport, log = func() error { return s.serveStdio(in, out) }, os.Stderr
	}
	// A program that the script starts is not meant to serve too.
	_ = os.Unsetenv("RILL_SERVE")
	starting, started := s.watchSignals()
	options, closeHosts, err := s.service.Open(starting, log, s.calls.reviewMemory)
	if err != nil {
		return err
	}
	defer func() {
		if closeErr := closeHosts(); closeErr != nil {
			app.Complain(closeErr)
			err = cmp.Or(err, errReported)
		}
	}()
	s.options = options
	s.bodies.divide(s.service.MemoryLimit())
	if err := s.learnHandlers(starting); err != nil {
		return err
	}
	started()
	s.addRoutes()
	for _, extend := range extensions {
		stop, err := extend(s)
		if err != nil {
			return err
		}
		if stop != nil {
			defer stop()
		}
	}
	return transport()
}

// watchSignals starts the stages of a shutdown, and returns the context for the hosts. Until started is called,
// the first signal cancels that context at once. After that it lasts until calls are aborted, since those under
// way still need their hosts.
func (s *Server) watchSignals() (starting context.Context, started func() bool) {
	stopping, stop := context.WithCancel(context.Background())
	aborting, abort := context.WithCancelCause(context.Background())
	s.stopping, s.aborting = stopping, aborting
	signals := make(chan os.Signal, 2)
	pipe.FailWrites()
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	go func() {
		<-signals
		stop()
		var overdue <-chan time.Time
		if limit := s.settings.callTimeout; limit > 0 {
			overdue = time.After(limit + s.settings.clientTimeout)
		}
		select {
		case <-signals:
		case <-overdue:
		}
		abort(errStopping)
		select {
		case <-signals:
		case <-time.After(shutdownTimeout):
		}
		app.Complain(fmt.Errorf("stopping with %d calls that did not end", s.calls.count()))
		os.Exit(exitFailure)
	}()
	return aborting, context.AfterFunc(stopping, func() { abort(errStopping) })
}

// Options returns the options that every call runs with. The caller must not change them.
func (s *Server) Options() *core.Options { return s.options }
