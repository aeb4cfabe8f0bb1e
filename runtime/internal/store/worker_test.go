package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/internal/journal"
)

// newWorker opens a worker of the program "app". The test may close it early with stop.
func newWorker(t *testing.T, s *Store, version string) (w *Worker, stop func()) {
	t.Helper()
	w, err := OpenWorker(t.Context(), s.address, "app", version, func(error) {})
	must(t, err)
	stop = sync.OnceFunc(w.Close)
	t.Cleanup(stop)
	return w, stop
}

// runOnce is what a binary does for RILL_RUN=r.
func runOnce(t *testing.T, s *Store, version string, execute Execute) (Run, error) {
	w, stop := newWorker(t, s, version)
	defer stop()
	return w.Run(t.Context(), "r", Request{}, execute)
}

func finished(t *testing.T, s *Store, name string) Run {
	t.Helper()
	for {
		run, err := s.Get(name)
		must(t, err)
		if run.State.Finished() {
			return run
		}
		time.Sleep(pollInterval)
	}
}

func journalOf(t *testing.T, s *Store) string {
	t.Helper()
	return textOf(t, s.Journal("r"))
}

func textOf(t *testing.T, source journal.Source) (text string) {
	t.Helper()
	for lines, err := range source {
		if err != nil {
			t.Error(err)
		}
		text += string(lines)
	}
	return text
}

func notToRun(t *testing.T) Execute {
	return func(Attempt) (Outcome, error) {
		t.Error("the script ran")
		return Outcome{}, nil
	}
}

// hold has a worker of the queue begin the run r and write a line. The attempt lasts until it is stopped.
func hold(t *testing.T, s *Store) (a Attempt, stop func()) {
	t.Helper()
	w, stop := newWorker(t, s, "v1")
	submit(t, s, "app", "r")
	begun := make(chan Attempt, 1)
	must(t, w.Work(1, func(a Attempt) (Outcome, error) {
		if err := a.Write([]byte("one\n")); err != nil {
			t.Error(err)
		}
		begun <- a
		<-a.Stopped.Done()
		return Outcome{}, context.Cause(a.Stopped)
	}))
	return <-begun, stop
}

func TestAFinishedRunKeepsItsOutcomeAndNeverRunsAgain(t *testing.T) {
	t.Parallel()
	for state, outcome := range map[State]Outcome{Completed: {Value: json.RawMessage(`42`)}, Failed: {Halt: json.RawMessage(`"no"`)}} {
		s := newStore(t)
		first := func(a Attempt) (Outcome, error) {
			return outcome, errors.Join(a.Write([]byte("one\n")), a.Write([]byte("two\n")))
		}
		for i, execute := range []Execute{first, notToRun(t)} {
			run, err := runOnce(t, s, fmt.Sprint("v", i), execute)
			must(t, err)
			if run.State != state || string(run.Outcome.Value) != string(outcome.Value) || string(run.Outcome.Halt) != string(outcome.Halt) {
				t.Errorf("got %+v with %+v", run, run.Outcome)
			}
		}
		if run, err := s.Cancel("r"); err != nil || run.State != state || journalOf(t, s) != "one\ntwo\n" {
			t.Errorf("after Cancel: %+v, %v, with the journal %q", run, err, journalOf(t, s))
		}
	}
}

func TestAStoppedRunGoesOnFromItsJournalUnderItsOwnVersion(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	_, stop := hold(t, s)
	stop()
	if _, err := runOnce(t, s, "v2", notToRun(t)); !strings.Contains(fmt.Sprint(err), "another version") {
		t.Errorf("got %v", err)
	}
	w, _ := newWorker(t, s, "v1")
	must(t, w.Work(1, func(a Attempt) (Outcome, error) { return Outcome{}, a.Write([]byte("after " + textOf(t, a.Past))) }))
	if run := finished(t, s, "r"); run.State != Completed || run.Worker != w.executor || journalOf(t, s) != "one\nafter one\n" {
		t.Errorf("got %+v, with the journal %q", run, journalOf(t, s))
	}
}

func TestAWorkerThatLostItsRunCanWriteNothing(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	a, _ := hold(t, s)
	other, _ := newWorker(t, s, "v1")
	run, err := s.Get("r")
	must(t, err)
	must(t, other.requeue(run.status, ownQueuePrefix+other.executor, "v1"))
	if err := a.Write([]byte("late\n")); err == nil || a.Stopped.Err() == nil || journalOf(t, s) != "one\n" {
		t.Errorf("got %v, with the journal %q", err, journalOf(t, s))
	}
}

func TestACancelledRunIsToldAndRecordsNoMore(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	a, _ := hold(t, s)
	_, err := s.Cancel("r")
	must(t, err)
	<-a.Cancelled.Done()
	must(t, a.Write([]byte("from a deferred call\n")))
	if run := finished(t, s, "r"); run.State != Cancelled || journalOf(t, s) != "one\n" {
		t.Errorf("got %+v, with the journal %q", run, journalOf(t, s))
	}
}

func TestARunThatOneBinaryCannotFinishIsLeftForAnother(t *testing.T) {
	t.Parallel()
	s, problem := newStore(t), errors.New("the journal does not fit")
	if _, err := runOnce(t, s, "v1", func(Attempt) (Outcome, error) { return Outcome{}, problem }); !errors.Is(err, problem) {
		t.Fatalf("got %v", err)
	}
	if run, err := s.Get("r"); err != nil || run.State != Running || !strings.Contains(run.Problem, problem.Error()) {
		t.Errorf("got %+v, %v", run, err)
	}
	if run, err := runOnce(t, s, "v1", func(Attempt) (Outcome, error) { return Outcome{}, nil }); err != nil || run.State != Completed || run.Problem != "" {
		t.Errorf("got %+v, %v", run, err)
	}
}

func TestWorkersShareTheirProgramsQueueAndRunEachRunOnce(t *testing.T) {
	t.Parallel()
	s := newStore(t)
	submit(t, s, "other", "foreign")
	var seen sync.Map
	for range 2 {
		w, _ := newWorker(t, s, "v1")
		must(t, w.Work(2, func(a Attempt) (Outcome, error) {
			if _, again := seen.LoadOrStore(a.Name, true); again {
				t.Errorf("%s ran twice", a.Name)
			}
			return Outcome{}, nil
		}))
	}
	all := strings.Fields("a b c d e f")
	for _, name := range all {
		submit(t, s, "app", name)
	}
	for _, name := range all {
		if run := finished(t, s, name); run.State != Completed {
			t.Errorf("got %+v", run)
		}
	}
	if queued := names(t, s, "", Queued, 0); queued != "foreign" {
		t.Errorf("still queued: %q", queued)
	}
}
