package store

import (
	"maps"
	"slices"

	"github.com/dbos-inc/dbos-transact-golang/dbos"
)

// maintainQueue puts the runs of dead workers back in the queue, and adjusts the queue's settings to the workers
// that are alive. Unless sweep is set, it does so only if a worker has died.
func (w *Worker) maintainQueue(sweep bool) error {
	peers, err := w.readPeers()
	if err != nil {
		return err
	}
	var dead []string
	for executor, p := range peers {
		// A dead worker of another version is deleted too. A live worker of that version finds its runs in a
		// sweep.
		if p.dead() && executor != w.executor {
			dead = append(dead, executor)
		}
	}
	if sweep || dead != nil {
		if err := w.requeueOrphans(dead, sweep); err != nil {
			return err
		}
		return w.configureQueue(peers)
	}
	return nil
}

// requeueOrphans requeues this version's runs that nobody is executing: those of dead or unknown workers, those
// in a dead worker's private queue, and those that this worker has owned without executing them for two sweeps
// in a row.
func (w *Worker) requeueOrphans(dead []string, sweep bool) error {
	found, err := w.list(beatTime, runWorkflow, dbos.WithFilterStatus(dbos.WorkflowStatusPending), dbos.WithFilterAppVersion(w.version))
	if err != nil {
		return err
	}
	// A worker sends a heartbeat before it claims a run. So the owner of every run listed above is among the
	// peers read below.
	peers, err := w.readPeers()
	if err != nil {
		return err
	}
	var orphans []dbos.WorkflowStatus
	unattended := map[string]bool{}
	for _, status := range found {
		switch p, known := peers[status.ExecutorID]; {
		case status.ExecutorID != w.executor:
			if !known || p.dead() {
				orphans = append(orphans, status)
			}
		case !sweep || w.holds(status.ID):
		case w.heartbeat.unattended[status.ID]:
			// The connection broke while it was being claimed, or a step of it failed.
			orphans = append(orphans, status)
		default:
			unattended[status.ID] = true
		}
	}
	if sweep {
		w.heartbeat.unattended = unattended
	}
	for _, executor := range dead {
		stranded, err := w.list(beatTime, runWorkflow, dbos.WithFilterStatus(dbos.WorkflowStatusEnqueued), dbos.WithFilterQueueName(ownQueuePrefix+executor))
		if err != nil {
			return err
		}
		orphans = append(orphans, stranded...)
	}
	for _, orphan := range orphans {
		if err := w.requeue(orphan, queuePrefix+w.app, orphan.ApplicationVersion); err != nil {
			return err
		}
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

// configureQueue updates two settings that DBOS keeps once for all workers. The number of runs that each may
// claim is set to that of the largest live worker. The latest version, which new runs go to, is set to one that
// has a live worker.
func (w *Worker) configureQueue(peers map[string]peer) error {
	living := slices.DeleteFunc(slices.Collect(maps.Values(peers)), func(p peer) bool { return p.dead() || p.slots == 0 })
	most := w.capacity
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
