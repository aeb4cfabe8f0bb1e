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

// Find gives the run that a name and a request stand for, or false if there is none yet.
func (w *Worker) Find(name string, request Request) (_ Run, found bool, _ error) {
	run, err := w.Get(name)
	if refusal, ok := errors.AsType[*Refusal](err); ok && refusal.Missing {
		return run, false, nil
	}
	if err == nil {
		err = run.Fits(w.app, request)
	}
	if err == nil && !run.State.Finished() && run.Version != "" && run.Version != w.version {
		err = fmt.Errorf("the run %q was begun by another version of the script; finish it with that binary, or choose another name", name)
	}
	return run, true, err
}

// Run begins one run, or goes on with it, and gives it once it has finished. While a living worker
// has the run, it waits. It gives the cause of ctx if that ends first.
func (w *Worker) Run(ctx context.Context, name string, request Request, execute Execute) (Run, error) {
	id, queue := runPrefix+name, ownQueuePrefix+w.executor
	if err := w.registerQueue(queue, 1); err != nil {
		return Run{}, err
	}
	if err := w.launch(queue, execute); err != nil {
		return Run{}, err
	}
	var t taking
	for pause := pollInterval; ; pause = min(2*pause, beatInterval/4) {
		w.mu.Lock()
		running, problem := w.attempts[id] != nil, w.problems[id]
		w.mu.Unlock()
		if problem != nil {
			return Run{}, problem
		}
		if !running {
			run, found, err := w.Find(name, request)
			switch {
			case err != nil || run.State.Finished() && found:
				return run, err
			case !found:
				_, err = dbos.RunWorkflow(w.dbos, w.workflow, request.text(), dbos.WithWorkflowID(id))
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
			pause, t.unheldSince = time.Millisecond, time.Time{}
		case <-ctx.Done():
			return Run{}, context.Cause(ctx)
		}
	}
}

// taking is what Run remembers between its looks at a run.
type taking struct {
	unheldSince time.Time
	waitingFor  string
	hasTaken    bool
}

// take has the run come to this worker, unless a living one has it.
func (w *Worker) take(run Run, t *taking) error {
	id, queue := runPrefix+run.Name, ownQueuePrefix+w.executor
	switch {
	case run.State == Queued && run.queue == queue:
		return nil
	case run.State == Queued:
		return w.requeue(queue, id)
	case run.Worker == w.executor:
		// It is starting or finishing, unless a step of it has failed.
		if t.unheldSince.IsZero() {
			t.unheldSince = time.Now()
		}
		if time.Since(t.unheldSince) < beatTime {
			return nil
		}
		t.unheldSince = time.Time{}
		return w.requeue(queue, id)
	}
	peers, err := w.look()
	if err != nil {
		return err
	}
	p, known := peers[run.Worker]
	// Only once, as two containers that share a name would go on taking it from each other.
	if !t.hasTaken && w.hasExited(run.Worker, silence) {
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
	if err := w.requeue(queue, id); err != nil {
		return err
	}
	// A worker of the queue may have left other runs, which its heartbeat leads to.
	if known && p.dead() && p.slots == 0 {
		w.forget(run.Worker)
	}
	return nil
}
