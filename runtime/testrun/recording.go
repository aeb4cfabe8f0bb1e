package testrun

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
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
	// A mount's answers hold only for the config that it gave them under. Variables may differ, or be absent.
	for _, name := range past.Changed(s.mounts.plan.Settings()) {
		if slices.ContainsFunc(past.Called(), func(function string) bool { return strings.HasPrefix(function, name+"::") }) {
			return s.fail("extensions.config.%s has changed since the test was recorded\nrecord it again with rillc test --record", name)
		}
	}
	h := s.runJournal(ctx, journal.Config{Past: past, Secrets: journal.SecretsOf(s.mounts.plan.Secrets)}, body)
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
	config.Warn = func(message string) { fmt.Fprintln(os.Stderr, "warning:", message) }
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
// recording is deleted. If it failed, or a mount failed to open, the old recording is kept.
func (s *session) record(ctx context.Context, body func(core.Thread) (core.Value, *core.Halt)) *core.Halt {
	plan := s.mounts.plan
	settings := plan.Settings()
	maps.DeleteFunc(settings, func(name, _ string) bool { return variablesOf(name) != nil })
	var lines []byte
	h := s.runJournal(ctx, journal.Config{Secrets: journal.SecretsOf(plan.Secrets), Settings: settings, Write: func(more []byte) error {
		lines = append(lines, more...)
		return nil
	}}, body)
	s.mu.Lock()
	failed := h != nil || s.firstFailure != nil
	s.mu.Unlock()
	switch _, err := os.Stat(s.Recording); {
	case s.mounts.failed:
	case failed && err == nil:
		fmt.Fprintln(os.Stderr, "warning: the test has failed, so its earlier recording is kept")
	case s.recorder.calls == 0:
		_, _ = os.Remove(s.Recording), os.Remove(filepath.Dir(s.Recording)) // Either may be absent, and the folder may have others.
	default:
		if err := writePrivate(s.Recording, lines); err != nil {
			return s.fail("the recording cannot be kept: %v", err)
		}
	}
	return h
}

// writePrivate replaces a file at once by one that only its owner may read.
func writePrivate(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".recording-")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }() // It is gone once it is renamed.
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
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
