package store

import (
	"errors"
	"maps"
	"slices"

	"github.com/dbos-inc/dbos-transact-golang/dbos"
)

// tendQueue puts the runs of dead workers back in the queue, and keeps the queue's settings fit for the living.
func (w *Worker) tendQueue(sweep bool) error {
	peers, err := w.look()
	if err != nil {
		return err
	}
	var dead []string
	for executor, p := range peers {
		// One of another version is forgotten too. A worker of that version finds its runs in a sweep.
		if p.dead() && executor != w.executor {
			dead = append(dead, executor)
		}
	}
	if sweep || dead != nil {
		if err := w.rescue(dead, sweep); err != nil {
			return err
		}
		return w.fitQueue(peers)
	}
	return nil
}

func (w *Worker) rescue(dead []string, sweep bool) error {
	found, err := w.list(beatTime, runWorkflow, dbos.WithFilterStatus(dbos.WorkflowStatusPending), dbos.WithFilterAppVersion(w.version))
	if err != nil {
		return err
	}
	// A worker has a heartbeat before it has a run, so reading them in this order misses none.
	peers, err := w.look()
	if err != nil {
		return err
	}
	var orphans []string
	unheld := map[string]bool{}
	for _, status := range found {
		switch p, known := peers[status.ExecutorID]; {
		case status.ExecutorID != w.executor:
			if !known || p.dead() {
				orphans = append(orphans, status.ID)
			}
		case !sweep || w.holds(status.ID):
		case w.heart.unheld[status.ID]:
			// The connection broke while it was being claimed, or a step of it failed.
			orphans = append(orphans, status.ID)
		default:
			unheld[status.ID] = true
		}
	}
	if sweep {
		w.heart.unheld = unheld
	}
	for _, executor := range dead {
		stranded, err := w.list(beatTime, runWorkflow, dbos.WithFilterStatus(dbos.WorkflowStatusEnqueued), dbos.WithFilterQueueName(ownQueuePrefix+executor))
		if err != nil {
			return err
		}
		orphans = append(orphans, idsOf(stranded)...)
	}
	if err := w.requeue(queuePrefix+w.app, orphans...); err != nil {
		return err
	}
	for _, executor := range dead {
		w.forget(executor)
	}
	return nil
}

// holds tells whether this worker is running a run, or has given it up.
func (w *Worker) holds(id string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.attempts[id] != nil || w.problems[id] != nil
}

// requeue fences out whoever had the runs.
func (w *Worker) requeue(queue string, ids ...string) error {
	if len(ids) == 0 {
		return nil
	}
	ctx, cancel := w.bounded(requestTime)
	defer cancel()
	if _, err := dbos.ResumeWorkflows[string](ctx, ids, dbos.WithResumeQueue(queue)); err != nil {
		return w.failed(err)
	}
	// That also wakes a run which was cancelled since it was listed.
	found, err := w.list(beatTime, runWorkflow, dbos.WithFilterWorkflowIDs(ids...))
	for _, status := range found {
		if run := runOf(status); run.State == Cancelled {
			err = errors.Join(err, w.confirmCancelled(status))
		} else if run.Problem != "" {
			err = errors.Join(err, w.failed(mark(ctx, status.ID, problemMark, "")))
		}
	}
	return err
}

// fitQueue sees to two settings that DBOS keeps once for all workers. The queue lets each claim
// as many runs as the largest takes, and new runs go to a version that has a worker.
func (w *Worker) fitQueue(peers map[string]peer) error {
	living := slices.DeleteFunc(slices.Collect(maps.Values(peers)), func(p peer) bool { return p.dead() || p.slots == 0 })
	most := cap(w.slots)
	for _, p := range living {
		most = max(most, p.slots)
	}
	if err := w.registerQueue(queuePrefix+w.app, most); err != nil {
		return err
	}
	ctx, cancel := w.bounded(beatTime)
	defer cancel()
	latest, err := dbos.GetLatestApplicationVersion(ctx)
	if err == nil && !slices.ContainsFunc(living, func(p peer) bool { return p.version == latest.Name }) {
		err = dbos.SetLatestApplicationVersion(ctx, w.version)
	}
	return w.failed(err)
}
