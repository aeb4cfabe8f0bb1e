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

// Each worker has a workflow of its own that is never run, and once a second it increments a counter in that
// workflow's attributes. The other workers read the counters, and time by their own clocks how long each has
// stood still, so the machines' clocks need not agree. A worker counts as dead after heartbeatTimeout, as soon
// as it has marked itself as gone, or sooner if it was a process on this machine that has exited. Its runs are
// then requeued; see rescue.go.
const (
	workerWorkflow = "rill-worker"
	workerPrefix   = "worker/"
	workerQueue    = "heartbeats"

	beatInterval = time.Second
	beatTime     = 3 * time.Second // for one request
	// missedBeat is the silence after which a worker's process id is believed.
	missedBeat = beatInterval * 3 / 2
	// heartbeatTimeout is how long a worker may miss its beats before its runs are taken.
	heartbeatTimeout = 10 * time.Second
	// beatsPerSweep is the number of beats between sweeps. A sweep checks every running run for an owner, even
	// if no worker was seen to die.
	beatsPerSweep = 5
)

type heartbeat struct {
	beating sync.WaitGroup
	count   int
	// unattended has the runs that the store assigns to this worker, but that it was not executing at the last
	// sweep.
	unattended map[string]bool

	mu          sync.Mutex
	peers       map[string]peer
	peersReadAt time.Time
}

// peer is what this worker knows of a worker from its heartbeat.
type peer struct {
	version string
	beat    any
	since   time.Time
	slots   int
	gone    bool
}

func (p peer) dead() bool { return p.gone || time.Since(p.since) > heartbeatTimeout }

func (w *Worker) beat(limit time.Duration) error {
	ctx, cancel := w.bounded(limit)
	defer cancel()
	w.heartbeat.count++
	id, attributes := workerPrefix+w.executor, map[string]any{"beat": w.heartbeat.count, "slots": w.capacity}
	err := dbos.SetWorkflowAttributes(ctx, id, attributes)
	if errors.Is(err, dbos.ErrNonExistentWorkflow) {
		_, err = dbos.Enqueue[string](ctx, workerQueue, workerWorkflow, "", dbos.WithEnqueueWorkflowID(id),
			dbos.WithEnqueueAttributes(attributes), dbos.WithEnqueueApplicationVersion(w.version))
	}
	return w.failed(err)
}

// leave tells the other workers that this one has stopped, so that they need not wait for its heartbeat to time
// out. A worker of a single run that left nothing unfinished just deletes its records.
func (w *Worker) leave() {
	if w.execute == nil {
		return
	}
	if w.slots == nil && !w.left {
		w.forget(w.executor)
		return
	}
	_ = w.markWithin(closeTime, workerPrefix+w.executor, changes{"gone": true}) // Otherwise they notice its silence.
}

// forget deletes a worker's heartbeat and its private queue. Errors are ignored, since a heartbeat that remains
// is seen as dead later, and deleted then.
func (w *Worker) forget(executor string) {
	ctx, cancel := w.bounded(closeTime)
	defer cancel()
	_ = dbos.DeleteQueue(ctx, ownQueuePrefix+executor)
	_ = dbos.DeleteWorkflows(ctx, []string{workerPrefix + executor})
}

// watch runs until the worker stops. Once a beat, it sends the heartbeat, checks that the worker still owns its
// runs, and maintains the queue. It warns once each time that the store stops answering.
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
			err = w.maintainQueue(round%beatsPerSweep == 0)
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

// checkAttempts ends the attempts whose runs were cancelled, deleted, or taken by another worker. The next write
// to the journal would find that out too, but it may be a long way off.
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
		default:
			if tally := own.tally.Load(); tally != nil && (run.Tally == nil || *run.Tally != *tally) {
				err = errors.Join(err, w.markWithin(beatTime, status.ID, changes{"tally": tally}))
			}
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

// readPeers reads the heartbeats of the program's workers, and notes since when each has stood still.
func (w *Worker) readPeers() (map[string]peer, error) {
	h := &w.heartbeat
	h.mu.Lock()
	defer h.mu.Unlock()
	found, err := w.list(beatTime, workerWorkflow, dbos.WithFilterStatus(dbos.WorkflowStatusEnqueued), dbos.WithFilterQueueName(workerQueue))
	if err != nil {
		return nil, err
	}
	// After a gap between two reads, this worker or the database was away, so the others' silence proves
	// nothing.
	now, peers := time.Now(), map[string]peer{}
	continuous := now.Sub(h.peersReadAt) < beatTime+beatInterval
	for _, status := range found {
		executor := strings.TrimPrefix(status.ID, workerPrefix)
		slots, _ := status.Attributes["slots"].(float64)
		p := peer{version: status.ApplicationVersion, beat: status.Attributes["beat"], since: now, slots: int(slots)}
		earlier, known := h.peers[executor]
		if continuous && known && earlier.beat == p.beat {
			p.since = earlier.since
		}
		// Containers can share a host name and process ids, so a worker that still beats is alive whatever its
		// id says.
		p.gone = status.Attributes["gone"] == true || known && earlier.beat == p.beat && now.Sub(p.since) >= missedBeat && hasExited(executor, w.executor)
		peers[executor] = p
	}
	h.peers, h.peersReadAt = peers, now
	return peers, nil
}

// hasExited reports whether a worker was a process on this machine that no longer exists. Own is this process's name,
// or "" for a client. An executor's name is HOST/PID/RANDOM.
func hasExited(executor, own string) bool {
	host, _ := os.Hostname()
	theirs := strings.Split(executor, "/")
	if executor == own || len(theirs) != 3 || theirs[0] != host {
		return false
	}
	pid, _ := strconv.Atoi(theirs[1])
	process, err := os.FindProcess(pid)
	if err != nil {
		return true
	}
	defer func() { _ = process.Release() }()
	return pid == os.Getpid() && own != "" || errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
