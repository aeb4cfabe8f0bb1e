package store

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"
)

// A worker's heartbeat is a count among the attributes of a workflow that is never run. The others
// judge by their own clocks whether it has stopped, so the machines' clocks need not agree.
const (
	workerWorkflow = "rill-worker"
	workerPrefix   = "worker/"
	workerQueue    = "heartbeats"

	beatInterval = time.Second
	beatTime     = 3 * time.Second // for one request
	// silence is how long a worker may miss its beats before its runs are taken.
	silence = 10 * time.Second
	// beatsPerSweep is how often all runs under way are looked over, although no worker was seen to die.
	beatsPerSweep = 5
)

type heart struct {
	beating sync.WaitGroup
	count   int
	// unheld has this worker's runs that no attempt had at the last sweep.
	unheld map[string]bool

	mu       sync.Mutex
	peers    map[string]peer
	lookedAt time.Time
}

// peer is a worker as another sees it.
type peer struct {
	version string
	beat    any
	since   time.Time
	slots   int
	gone    bool
}

func (p peer) dead() bool { return p.gone || time.Since(p.since) > silence }

func (w *Worker) beat(limit time.Duration) error {
	ctx, cancel := w.bounded(limit)
	defer cancel()
	w.heart.count++
	id, attributes := workerPrefix+w.executor, map[string]any{"beat": w.heart.count, "slots": cap(w.slots)}
	err := dbos.SetWorkflowAttributes(ctx, id, attributes)
	if errors.Is(err, dbos.ErrNonExistentWorkflow) {
		_, err = dbos.Enqueue[string](ctx, workerQueue, workerWorkflow, "", dbos.WithEnqueueWorkflowID(id),
			dbos.WithEnqueueAttributes(attributes), dbos.WithEnqueueApplicationVersion(w.version))
	}
	return w.failed(err)
}

// leave tells the others at once that the worker has stopped.
func (w *Worker) leave() {
	if w.execute == nil {
		return
	}
	if w.slots == nil && !w.left {
		w.forget(w.executor)
		return
	}
	ctx, cancel := w.bounded(closeTime)
	defer cancel()
	_ = mark(ctx, workerPrefix+w.executor, "gone", true) // Otherwise they notice its silence.
}

// forget removes what a worker had in the store for itself. What it cannot, another call will.
func (w *Worker) forget(executor string) {
	ctx, cancel := w.bounded(closeTime)
	defer cancel()
	_ = dbos.DeleteQueue(ctx, ownQueuePrefix+executor)
	_ = dbos.DeleteWorkflows(ctx, []string{workerPrefix + executor})
}

// watch does a worker's chores, once a beat.
func (w *Worker) watch() {
	ticks, reachable := time.NewTicker(beatInterval), true
	defer ticks.Stop()
	for round := 0; ; round++ {
		var err error
		if round > 0 {
			if err = w.beat(beatTime); err == nil {
				err = w.checkAttempts()
			}
		}
		if err == nil && w.slots != nil {
			err = w.tendQueue(round%beatsPerSweep == 0)
		}
		if err != nil && reachable && w.stopped.Err() == nil {
			w.warn(fmt.Errorf("%w; runs wait until it answers again", err))
		}
		reachable = err == nil
		select {
		case <-ticks.C:
		case <-w.stopped.Done():
			return
		}
	}
}

// checkAttempts ends those whose runs were cancelled or taken. A step would find that out too, but
// the next one may be far off.
func (w *Worker) checkAttempts() error {
	w.mu.Lock()
	attempts := maps.Clone(w.attempts)
	w.mu.Unlock()
	if len(attempts) == 0 {
		return nil
	}
	found, err := w.list(beatTime, runWorkflow, dbos.WithFilterWorkflowIDs(slices.Collect(maps.Keys(attempts))...))
	if err != nil {
		return err
	}
	for _, status := range found {
		own, run := attempts[status.ID], runOf(status)
		delete(attempts, status.ID)
		switch {
		case status.ExecutorID != w.executor:
			own.stop(errTaken)
		case run.State == Cancelled:
			own.cancel(errCancelled)
			err = errors.Join(err, w.confirmCancelled(status))
		case run.State != Running:
			own.stop(errTaken)
		}
	}
	for _, pruned := range attempts {
		pruned.cancel(errCancelled)
	}
	return err
}

func (w *Worker) confirmCancelled(status dbos.WorkflowStatus) error {
	if status.Status == dbos.WorkflowStatusCancelled {
		return nil
	}
	ctx, cancel := w.bounded(beatTime)
	defer cancel()
	return w.failed(dbos.CancelWorkflow(ctx, status.ID))
}

// look reads the heartbeats of the program's workers.
func (w *Worker) look() (map[string]peer, error) {
	h := &w.heart
	h.mu.Lock()
	defer h.mu.Unlock()
	found, err := w.list(beatTime, workerWorkflow, dbos.WithFilterStatus(dbos.WorkflowStatusEnqueued), dbos.WithFilterQueueName(workerQueue))
	if err != nil {
		return nil, err
	}
	// After a gap, it is this worker or the database that was away, and nothing is known of the others.
	now, peers := time.Now(), map[string]peer{}
	continuous := now.Sub(h.lookedAt) < beatTime+beatInterval
	for _, status := range found {
		executor := strings.TrimPrefix(status.ID, workerPrefix)
		slots, _ := status.Attributes["slots"].(float64)
		p := peer{version: status.ApplicationVersion, beat: status.Attributes["beat"], since: now, slots: int(slots)}
		earlier, known := h.peers[executor]
		if continuous && known && earlier.beat == p.beat {
			p.since = earlier.since
		}
		// Containers can share a host's name, so one whose beat goes on is alive whatever its number.
		p.gone = status.Attributes["gone"] == true || known && earlier.beat == p.beat && w.hasExited(executor, now.Sub(p.since))
		peers[executor] = p
	}
	h.peers, h.lookedAt = peers, now
	return peers, nil
}

// hasExited tells whether a worker that has been quiet was a process of this machine which is gone.
func (w *Worker) hasExited(executor string, quiet time.Duration) bool {
	theirs, ours := strings.Split(executor, "/"), strings.Split(w.executor, "/")
	if executor == w.executor || len(theirs) != len(ours) || theirs[0] != ours[0] || quiet < beatInterval*3/2 {
		return false
	}
	pid, _ := strconv.Atoi(theirs[1])
	process, err := os.FindProcess(pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return pid == os.Getpid() || errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
