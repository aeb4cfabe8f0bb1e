package testrun

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
	"github.com/rillc/rillc/runtime/setup"
)

// recorder is the hook behind the fakes in a test that has a journal. While recording, it opens each mount
// before the journal calls it.
type recorder struct {
	core.Hook // the journal's
	s         *session
	calls     int
}

func (r *recorder) Call(t core.Thread, call core.HostCall) (core.Value, *core.Halt) {
	r.calls++
	if r.s.Record {
		if h := r.s.openMount(call.Name); h != nil {
			return core.Value{}, h
		}
	}
	return r.Hook.Call(t, call)
}

// runWorld runs the test. It records a journal if the request asks for that. Otherwise it replays the test's
// recording, unless the test is live or has none.
func (s *session) runWorld(ctx context.Context, body func(core.Thread) (core.Value, *core.Halt)) *core.Halt {
	if s.Record {
		return s.record(ctx, body)
	}
	past, err := journal.ReadFile(s.Recording)
	if s.Live || errors.Is(err, os.ErrNotExist) {
		_, h := core.Run(ctx, &s.options, body)
		return h
	} else if err != nil {
		return s.fail("%v%s", err, recordAgain)
	}
	h := s.runJournal(ctx, journal.Config{Past: past, Secrets: journal.SecretsOf(s.mounts.plan.Secrets, past.Secrets...)}, body)
	if h != nil && h.Code() == journal.Code {
		parts := h.Parts()
		parts.Message += recordAgain
		return parts.Halt()
	}
	return h
}

const recordAgain = "\nif the test has changed, record it again with rillc test --record"

func (s *session) runJournal(ctx context.Context, config journal.Config, body func(core.Thread) (core.Value, *core.Halt)) *core.Halt {
	config.Wrap = func(own core.Hook) core.Hook {
		s.recorder = &recorder{Hook: own, s: s}
		s.next = s.recorder
		return s
	}
	current := s.options.Context
	_, h, err := journal.Run(ctx, &s.options, config, func(t core.Thread) (core.Value, *core.Halt) {
		s.options.Context = s.withRecorded(current, s.options.Context)
		return body(t)
	})
	if err != nil {
		return s.fail("%v", err)
	}
	return h
}

// withRecorded merges the current context values with those of a recording. A value that comes from a variable
// is taken from the recording, and any other from today's config.
func (s *session) withRecorded(current, recorded core.Value) core.Value {
	var keys, values []core.Value
	for _, declared := range s.mounts.plan.Context {
		value := current.Lookup(declared.Key)
		if recorded.Is(core.KindDict) && recorded.Lookup(declared.Key).Kind() == value.Kind() && variablesOf(declared.Text) != nil {
			value = recorded.Lookup(declared.Key)
		}
		keys, values = append(keys, core.String(declared.Key)), append(values, value)
	}
	return core.DictOf(keys, values)
}

func variablesOf(text string) (names []string) {
	setup.Expand(text, func(name string) string {
		names = append(names, name)
		return ""
	})
	return names
}

// record runs the test against the real mounts, and saves its journal. If the test called no mount, any old
// recording is deleted. If a mount failed to open, the old recording is kept.
func (s *session) record(ctx context.Context, body func(core.Thread) (core.Value, *core.Halt)) *core.Halt {
	var names []string
	for _, host := range s.mounts.plan.Hosts {
		names = slices.Concat(names, variablesOf(host.Config))
	}
	for _, value := range s.mounts.plan.Context {
		names = slices.Concat(names, variablesOf(value.Text))
	}
	var lines []byte
	h := s.runJournal(ctx, journal.Config{Secrets: journal.NewSecrets(s.mounts.plan.Secrets(names...)), Write: func(more []byte) error {
		lines = append(lines, more...)
		return nil
	}}, body)
	var err error
	switch {
	case s.mounts.failed:
	case s.recorder.calls == 0:
		_, _ = os.Remove(s.Recording), os.Remove(filepath.Dir(s.Recording)) // Either may be absent, and the folder may have others.
	default:
		if err = os.MkdirAll(filepath.Dir(s.Recording), 0o777); err == nil {
			err = os.WriteFile(s.Recording, lines, 0o666)
		}
	}
	if err != nil {
		return s.fail("the recording cannot be kept: %v", err)
	}
	return h
}

// sleepInTurns sleeps in virtual time under a journal, where only a task of the run may move the clock, so that
// a replay does the same. Each sleeper waits for a short timer of the journal, which is delivered when no task
// can go on, and then fires the clock's next timer.
func (c *clock) sleepInTurns(t core.Thread, d time.Duration, world core.Hook) (h *core.Halt) {
	woken := false
	defer c.schedule(d, func() { woken, c.waking = true, c.waking+1 })()
	for !woken && h == nil {
		if h = world.Sleep(t, time.Millisecond); h == nil && c.waking == 0 {
			c.fireNext()
		}
	}
	if woken {
		c.waking--
	}
	return h
}
