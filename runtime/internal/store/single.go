package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"
)

// ownQueuePrefix starts the name of the queue by which a worker hands a run to itself.
const ownQueuePrefix = "own/"

// Find looks a run up by name, and checks that this worker may use it: the program and the request must match,
// and so must the version of a run that has begun but not finished.
func (w *Worker) Find(name string, request Request) (_ Run, found bool, _ error) {
	run, err := w.Get(name)
	if refusal, ok := errors.AsType[*Refusal](err); ok && refusal.Missing {
		return run, false, nil
	}
	if err == nil {
		err = run.Fits(w.app, request)
	}
	if err == nil && !run.State.Finished() && run.Version != "" && run.Version != w.version {
		err = fmt.Errorf("the run %q was begun by another version of the script; finish it with that binary, go on with this one after `rillc runs retry`, or choose another name", name)
	}
	return run, true, err
}

// Run starts or resumes one run, and returns it once it has finished. If a live worker is executing it, Run
// waits for that worker. If ctx ends first, the error is its cause.
func (w *Worker) Run(ctx context.Context, name string, request Request, execute Execute) (Run, error) {
	id, queue := runPrefix+name, ownQueuePrefix+w.executor
	if err := w.registerQueue(queue, 1); err != nil {
		return Run{}, err
	}
	if err := w.launch(queue, execute); err != nil {
		return Run{}, err
	}
	var t takeover
	for pause := pollInterval; ; pause = min(2*pause, beatInterval/4) {
		w.mu.Lock()
		running, problem := w.attempts[id] != nil, w.problems[id]
		w.mu.Unlock()
		if problem != nil && !running {
			return Run{}, problem
		}
		if !running {
			run, found, err := w.Find(name, request)
			switch {
			case err != nil || run.State.Finished() && found:
				return run, err
			case !found:
				_, err = dbos.RunWorkflow(w.dbos, w.workflow, w.pack(request), dbos.WithWorkflowID(id))
				err = w.failed(err)
			default:
				err = w.take(run, &t)
			}
			if err != nil {
				return run, err
			}
		}
		select {
		case <-time.After(pause):
		case <-w.ended:
			pause, t.unattendedSince = time.Millisecond, time.Time{}
		case <-ctx.Done():
			return Run{}, context.Cause(ctx)
		}
	}
}

// takeover is what Run remembers between its polls of a run.
type takeover struct {
	unattendedSince time.Time
	waitingFor      string
	hasTaken        bool
}

// take moves the run to this worker's private queue, unless a live worker is executing it.
func (w *Worker) take(run Run, t *takeover) error {
	queue := ownQueuePrefix + w.executor
	switch {
	case run.State == Queued && run.status.QueueName == queue:
		return nil
	case run.State == Queued:
		return w.requeue(run.status, queue, w.version)
	case run.Worker == w.executor:
		// The run is this worker's but has no attempt. That is normal while it starts or finishes. If it lasts,
		// a step has failed.
		if t.unattendedSince.IsZero() {
			t.unattendedSince = time.Now()
		}
		if time.Since(t.unattendedSince) < beatTime {
			return nil
		}
		t.unattendedSince = time.Time{}
		return w.requeue(run.status, queue, w.version)
	}
	peers, err := w.readPeers()
	if err != nil {
		return err
	}
	p, known := peers[run.Worker]
	// The process id is trusted only once, or two containers with one host name would take the run from each
	// other for ever.
	if !t.hasTaken && hasExited(run.Worker, w.executor) {
		p.gone = true
	}
	if known && !p.dead() && run.Problem == "" {
		if t.waitingFor != run.Worker {
			w.warn(fmt.Errorf("run %q is under way in %s; waiting for it", run.Name, run.Worker))
		}
		t.waitingFor = run.Worker
		return nil
	}
	t.hasTaken = true
	if err := w.requeue(run.status, queue, w.version); err != nil {
		return err
	}
	// A worker of the shared queue may have left other runs, and its heartbeat is how they are found, so that is
	// kept.
	if known && p.dead() && p.slots == 0 {
		w.forget(run.Worker)
	}
	return nil
}
