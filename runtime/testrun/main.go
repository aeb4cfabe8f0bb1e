package testrun

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/library"
	"github.com/rillc/rillc/runtime/setup"
)

const (
	// defaultTimeout bounds a test if neither the project nor a flag does.
	defaultTimeout = 10 * time.Minute
	// shutdownTimeout is how long a test may take to end after its timeout. Its defers have five seconds.
	shutdownTimeout = 6 * time.Second
)

// session is the state of the one test that this process runs. The run's lock guards it, except for the fields
// under mu.
type session struct {
	Request
	suite   Suite
	config  app.Config
	options core.Options
	mounts  mounts
	clock   *clock // nil until the test sets it
	// next is the hook behind this one. It gets the calls that have no fake, and keeps time if there is no
	// clock.
	next core.Hook
	// recorder is set if the test has a journal, and is then the same as next.
	recorder *recorder

	fakes           map[string]core.Value
	calls           map[string][]core.Value
	reached, noTest bool
	// expected has the errors that test::halts gave.
	expected []core.Value

	mu   sync.Mutex
	logs []string
	// firstFailure is the first failed check. It fails the test even if its halt never reaches the top, as in
	// async work.
	firstFailure *core.Halt
}

var current *session

// Main runs the test that its argument names, and does not return. The first of the scripts has
// the tests, and the second, if any, is the script that they test. The plan may be nil.
func Main(config app.Config, plan *setup.Plan, suite string) {
	s := &session{config: config, fakes: map[string]core.Value{}, calls: map[string][]core.Value{}}
	s.next = world{s: s}
	s.mounts.plan = cmp.Or(plan, &setup.Plan{})
	if len(os.Args) != 2 {
		exit(errors.New("this binary is for rillc test to start"))
	}
	if err := errors.Join(json.Unmarshal([]byte(suite), &s.suite), json.Unmarshal([]byte(os.Args[1]), &s.Request)); err != nil {
		exit(err)
	}
	current = s
	timeout := cmp.Or(config.Timeout, defaultTimeout)
	time.AfterFunc(timeout+shutdownTimeout, func() {
		exit(s.finish(core.Fatal(core.CodeTimeout, "the test did not end within %v: a host call ignores its context", timeout)))
	})
	ctx, cancel := context.WithTimeoutCause(context.Background(), timeout, errors.New("a test's bound is "+timeout.String()))
	h := s.run(ctx)
	cancel()
	exit(s.finish(h))
}

func exit(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	os.Exit(0)
}

func (s *session) run(ctx context.Context) *core.Halt {
	s.mounts.ctx = ctx
	s.options = core.Options{
		MaxIterations: s.config.MaxIterations, MaxDepth: s.config.MaxDepth, MaxSize: s.config.MaxSize,
		Log: s.log, Report: s.report, Hosts: make([]any, len(s.mounts.plan.Hosts)), Hook: s,
	}
	core.SendWarnings(&s.options, s.warn)
	for _, script := range s.config.Scripts {
		s.options.Atoms = append(s.options.Atoms, script.Atoms...)
	}
	var err error
	if s.options.Zone, err = library.ProcessZone(); err != nil {
		return s.fail("%v", err)
	}
	if s.options.Context, err = s.mounts.contextValues(s.Live || s.Record); err != nil {
		return s.fail("%v", err)
	}
	h := s.runWorld(ctx, func(t core.Thread) (core.Value, *core.Halt) {
		tests, input := s.config.Scripts[0], core.Unset()
		if tests.ReadsInput {
			input = core.UniformList()
		}
		result, h := tests.Run(t, input)
		if h == nil && !s.reached {
			h = s.fail("a top-level statement returned %s before the test could start", shown(t, result))
		}
		return result, h
	})
	if err := s.mounts.close(); err != nil && h == nil {
		return s.fail("%v", err)
	}
	return h
}

func (s *session) log(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.logs = append(s.logs, line)
}

// warn prints a warning on stderr. It stays out of the logs, which a test may compare.
func (s *session) warn(h *core.Halt) {
	warning := s.describe(h)
	fmt.Fprintf(os.Stderr, "warning: %s:%d: %s\n", warning.File, warning.Line, warning.Message)
}

// fail makes a halt that nothing catches, and that fails the test wherever it ends up.
func (s *session) fail(format string, args ...any) *core.Halt {
	h := core.Fatal(CodeFailed, "%s", fmt.Sprintf(format, args...))
	s.mu.Lock()
	defer s.mu.Unlock()
	s.firstFailure = cmp.Or(s.firstFailure, h)
	return h
}

func isTestFailure(h *core.Halt) bool { return h.Code() == CodeFailed && !h.Catchable() }

// report handles a halt of async work. As in a binary it is only a warning, unless it is a failed check or
// assertion.
func (s *session) report(h *core.Halt) {
	if !isTestFailure(h) && h.Code() != core.CodeAssertion {
		failure := s.describe(h)
		fmt.Fprintf(os.Stderr, "warning: async work halted at %s:%d: %s: %s\n", failure.File, failure.Line, failure.Code, failure.Message)
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	// The first failure may be this same halt, recorded before it had a place in the script.
	if s.firstFailure == nil || s.firstFailure.Message() == h.Message() {
		s.firstFailure = h
	}
}

func (s *session) finish(h *core.Halt) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.firstFailure != nil && (h == nil || h.Message() != s.firstFailure.Message()) {
		h = s.firstFailure
	}
	outcome := Outcome{NoTest: s.noTest && h == nil, Probes: s.suite.Probes}
	for _, line := range s.logs {
		outcome.Logs = append(outcome.Logs, s.mounts.hide(line))
	}
	if h != nil {
		outcome.Failure = s.describe(h)
	}
	data, err := json.Marshal(outcome)
	if err != nil {
		return err
	}
	return os.WriteFile(s.Outcome, data, 0o600)
}

// maxTrace bounds the places of a failure, as a retry can make a trace of any length.
const maxTrace = 12

func (s *session) describe(h *core.Halt) *Failure {
	var places []Place
	for _, frame := range h.Trace() {
		if frame.Site == nil {
			continue
		}
		if place := s.place(frame.Site); len(places) < maxTrace && !slices.Contains(places, place) {
			places = append(places, place)
		}
	}
	failure := &Failure{Code: h.Code(), Message: s.mounts.hide(h.Message())}
	if len(places) > 0 {
		failure.Place, failure.Trace = places[0], places[1:]
	}
	return failure
}

func (s *session) place(site *core.Site) Place {
	place := Place{File: site.Source.Name, Line: int(site.Line), Column: int(site.Column)}
	for _, line := range site.Source.Lines {
		if line.Number == place.Line {
			place.Source = line.Text
		}
	}
	if place.File == s.suite.Joined && place.Line > s.suite.Offset {
		place.File, place.Line = s.suite.TestFile, place.Line-s.suite.Offset
	}
	return place
}
