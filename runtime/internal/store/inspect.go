package store

import (
	"slices"
	"strings"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"

	"github.com/rillc/rillc/runtime/internal/journal"
)

// Inspect fills in Unattended and Tally. A tally that no worker has kept up is counted from the journal, and stays as
// it is if that is damaged.
func (s *Store) Inspect(runs []Run) error {
	workers, err := s.liveWorkers()
	if err != nil {
		return err
	}
	for i := range runs {
		run := &runs[i]
		run.Unattended = !run.State.Finished() && !isAttended(*run, workers)
		switch {
		case run.Attempts == 0 && run.Version == "":
			run.Tally = new(journal.Tally)
		case run.Tally == nil, run.State == Cancelled, run.State == Running && (run.Unattended || len(runs) == 1):
			if past, err := s.Past(run.Name); past != nil {
				run.Tally = &past.Tally
			} else if err == nil {
				run.Tally = new(journal.Tally)
			}
		}
	}
	return nil
}

// isAttended tells whether one of the workers has a run, or would take it from the queue.
func isAttended(run Run, workers []dbos.WorkflowStatus) bool {
	return slices.ContainsFunc(workers, func(worker dbos.WorkflowStatus) bool {
		executor := strings.TrimPrefix(worker.ID, workerPrefix)
		if run.State == Running {
			return executor == run.Worker
		}
		slots, _ := worker.Attributes["slots"].(float64)
		fits := worker.ApplicationName == run.App && (run.Version == "" || run.Version == worker.ApplicationVersion)
		return fits && slots > 0 || run.status.QueueName == ownQueuePrefix+executor
	})
}

// liveWorkers returns the heartbeats that go on. Unlike a worker, a client cannot watch them for long, so it goes by their times.
func (s *Store) liveWorkers() ([]dbos.WorkflowStatus, error) {
	for waited := false; ; waited = true {
		found, err := s.list(requestTime, workerWorkflow, dbos.WithFilterStatus(dbos.WorkflowStatusEnqueued), dbos.WithFilterQueueName(workerQueue))
		if err != nil || len(found) == 0 {
			return nil, err
		}
		now, err := s.now()
		if err != nil {
			return nil, err
		}
		// A process id may be of another container, so it is believed only once the worker has missed a beat.
		var doubt time.Duration
		found = slices.DeleteFunc(found, func(worker dbos.WorkflowStatus) bool {
			quiet, exited := now.Sub(worker.UpdatedAt), hasExited(strings.TrimPrefix(worker.ID, workerPrefix), s.executor)
			dead := worker.Attributes["gone"] == true || quiet > heartbeatTimeout || exited && quiet >= missedBeat
			if exited && !dead {
				doubt = max(doubt, missedBeat-quiet)
			}
			return dead
		})
		if doubt == 0 || waited {
			return found, nil
		}
		time.Sleep(min(doubt, missedBeat))
	}
}
