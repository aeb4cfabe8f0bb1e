package store

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"
)

// pageSize is how many rows are read, or deleted, at a time.
const pageSize = 1000

// Submit queues a run for the workers of a program. If a run of that name exists with the same request, it is
// returned and nothing is queued. If its request or its program differs, the error is a *Refusal.
func (s *Store) Submit(app, name string, request Request) (run Run, isNew bool, err error) {
	ctx, cancel := s.bounded(requestTime)
	defer cancel()
	_, err = dbos.Enqueue[string](ctx, queuePrefix+app, runWorkflow, s.pack(request), dbos.WithEnqueueWorkflowID(runPrefix+name),
		dbos.WithEnqueueApplicationName(app), dbos.WithEnqueueWorkflowIDReusePolicy(dbos.WorkflowIDReusePolicyReject))
	if !errors.Is(err, dbos.ErrWorkflowIDInUse) {
		return Run{Name: name, App: app, State: Queued, Created: time.Now(), Request: request}, err == nil, s.failed(err)
	}
	if run, err = s.Get(name); err == nil {
		err = run.Fits(app, request)
	}
	return run, false, err
}

// Fits checks that an existing run belongs to this program and has this request, and returns a *Refusal if not.
// A name must not be reused for other work.
func (r Run) Fits(app string, request Request) error {
	switch {
	case r.App != app:
		return &Refusal{Message: fmt.Sprintf("the run %q belongs to the program %q; choose another name", r.Name, r.App)}
	case !r.Request.Same(request) && r.State == Failed:
		return &Refusal{Message: fmt.Sprintf("the run %q was begun with other arguments, and has failed; `rillc runs retry` lets it go on with new ones", r.Name)}
	case !r.Request.Same(request):
		return &Refusal{Message: fmt.Sprintf("the run %q was begun with other arguments; give the same ones, or choose another name", r.Name)}
	}
	return nil
}

// List returns runs, newest first. An empty program or state matches all, and a limit of 0 is no limit.
func (s *Store) List(app string, state State, limit int) ([]Run, error) {
	options := []dbos.ListWorkflowsOption{dbos.WithFilterSortDesc(), dbos.WithFilterStatus(statuses[state]...)}
	if app != "" {
		options = append(options, dbos.WithFilterApplicationName(app))
	}
	if limit > 0 {
		options = append(options, dbos.WithFilterLimit(limit))
	}
	found, err := s.list(requestTime, runWorkflow, options...)
	runs := make([]Run, len(found))
	for i, status := range found {
		runs[i] = runOf(status)
	}
	return runs, err
}

// Apps names the programs that have had a worker, or a recent run.
func (s *Store) Apps() ([]string, error) {
	runs, err := s.List("", "", pageSize)
	if err != nil {
		return nil, err
	}
	apps := map[string]bool{}
	for _, run := range runs {
		apps[run.App] = true
	}
	ctx, cancel := s.bounded(requestTime)
	defer cancel()
	queues, err := dbos.ListQueues(ctx)
	for _, queue := range queues {
		if app, shared := strings.CutPrefix(queue.GetName(), queuePrefix); shared {
			apps[app] = true
		}
	}
	return slices.Sorted(maps.Keys(apps)), s.failed(err)
}

// Cancel cancels a run unless it has finished, and returns its new state. The run's worker notices at its next
// heartbeat.
func (s *Store) Cancel(name string) (Run, error) {
	run, err := s.Get(name)
	if err != nil || run.State.Finished() {
		return run, err
	}
	ctx, cancel := s.bounded(requestTime)
	defer cancel()
	if err = s.mark(runPrefix+name, changes{"cancelled": true}); err == nil {
		err = dbos.CancelWorkflow(ctx, runPrefix+name)
	}
	if err != nil {
		return run, s.failed(err)
	}
	return s.Get(name)
}

// Prune deletes the runs that finished before a time, with their journals, and counts them.
func (s *Store) Prune(app string, before time.Time) (count int, _ error) {
	options := []dbos.ListWorkflowsOption{
		dbos.WithFilterStatus(slices.Concat(statuses[Completed], statuses[Failed], statuses[Cancelled])...),
		dbos.WithFilterCompletedBefore(before), dbos.WithFilterLimit(pageSize),
	}
	if app != "" {
		options = append(options, dbos.WithFilterApplicationName(app))
	}
	for {
		found, err := s.list(requestTime, runWorkflow, options...)
		if err != nil || len(found) == 0 {
			return count, err
		}
		if err := dbos.DeleteWorkflows(s.dbos, idsOf(found)); err != nil {
			return count, s.failed(err)
		}
		count += len(found)
	}
}

func idsOf(workflows []dbos.WorkflowStatus) []string {
	ids := make([]string, len(workflows))
	for i, status := range workflows {
		ids[i] = status.ID
	}
	return ids
}
