package store

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/dbos-inc/dbos-transact-golang/dbos"

	"github.com/rillc/rillc/runtime/internal/journal"
)

// noVersion is the version of a run between the two steps of a retry. No worker has it.
const noVersion = "retry"

// Retry is how a run that did not complete is to go on.
type Retry struct {
	journal.Retry
	// Version is that of the script which had the run before.
	Version string `json:"version"`
}

func (r Run) retry() (retry *Retry) {
	_ = json.Unmarshal([]byte(r.marks.Retry), &retry) // A run that was never retried has none.
	return retry
}

// AwaitsRetry tells whether the run was retried, and no worker has taken it since.
func (r Run) AwaitsRetry() bool { return r.State == Queued && r.Version == "" && r.marks.Retry != "" }

// Past checks a run's journal. The result is nil if that is empty.
func (s *Store) Past(name string) (*journal.Past, error) {
	err := s.checkSteps(runPrefix + name)
	var past *journal.Past
	if err == nil {
		past, err = journal.Scan(s.Journal(name))
	}
	if errors.Is(err, journal.ErrEmpty) {
		return nil, nil
	}
	return past, err
}

// Retry queues a run again, for any version of its script. It is DBOS's rewind, which is a fork that keeps its name, from
// beyond the last step. Plan says what the new round of the journal leaves out. A request that is not nil replaces the run's.
func (s *Store) Retry(run Run, request *Request, plan func(*journal.Past) (*journal.Retry, error)) (*Retry, error) {
	if err := s.checkRetry(run); err != nil {
		return nil, err
	}
	retry, tally := &Retry{Version: run.Version}, journal.Tally{}
	past, err := s.Past(run.Name)
	if err == nil && past != nil {
		var planned *journal.Retry
		if planned, err = plan(past); err == nil {
			retry.Retry, tally = *planned, past.Tally
		}
	}
	if err != nil {
		return nil, fmt.Errorf("run %q cannot be retried: %w", run.Name, err)
	}
	// An earlier retry that has not begun knew the halt, which the store has since dropped.
	if earlier := run.retry(); earlier != nil && earlier.Lines == retry.Lines {
		if retry.Again != nil {
			earlier.Again, earlier.Calls = retry.Again, min(earlier.Calls, retry.Calls)
		}
		retry = earlier
	}
	data, _ := json.Marshal(retry)
	changed := changes{"retry": string(data), "tally": tally, "cancelled": false, "problem": "", "idle": true, "deaths": 0, "strikes": 0}
	if request != nil {
		changed["request"] = s.pack(*request)
	}
	status := run.status
	isOver := status.Status != dbos.WorkflowStatusPending && status.Status != dbos.WorkflowStatusEnqueued
	if isOver {
		changed["earlier"] = run.Attempts
	}
	if err := s.mark(status.ID, changed); err != nil {
		return nil, err
	}
	if isOver {
		if err := s.rewind(run); err != nil {
			return nil, err
		}
		status.Status, status.Attempts = dbos.WorkflowStatusEnqueued, 0
	}
	return retry, s.requeue(status, queuePrefix+run.App, "")
}

func (s *Store) checkRetry(run Run) error {
	switch {
	case run.State == Completed:
		return &Refusal{Message: fmt.Sprintf("the run %q has completed already", run.Name)}
	case run.State != Running || run.Problem != "":
		return nil
	}
	workers, err := s.liveWorkers()
	if err == nil && isAttended(run, workers) {
		return &Refusal{Message: fmt.Sprintf("the run %q is under way in %s", run.Name, run.Worker)}
	}
	return err
}

func (s *Store) rewind(run Run) error {
	ctx, cancel := s.bounded(requestTime)
	defer cancel()
	_, err := dbos.RewindWorkflow[string](ctx, run.status.ID, dbos.WithRewindStartStep(math.MaxInt32),
		dbos.WithRewindQueue(queuePrefix+run.App), dbos.WithRewindApplicationVersion(noVersion))
	if err == nil {
		return nil
	}
	// Another client may have been first.
	now, readErr := s.Get(run.Name)
	if readErr == nil && !now.State.Finished() {
		return nil
	}
	return cmp.Or(readErr, s.failed(err))
}
