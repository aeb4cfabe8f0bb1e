package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"
	"golang.org/x/sync/semaphore"
)

// pollInterval is how often a worker with a free slot polls its queue.
const pollInterval = 25 * time.Millisecond

// Worker is a Store that takes the runs of one version of one program.
type Worker struct {
	Store
	execute Execute
	warn    func(error)
	// slots bounds the runs under way. It is nil for a worker that takes only the run that it is told to.
	slots    *semaphore.Weighted
	capacity int

	stopped context.Context
	stop    context.CancelCauseFunc
	// draining ends before stopped, or with it.
	draining context.Context
	drain    context.CancelCauseFunc
	busy     sync.WaitGroup
	// ended has a token once an attempt has ended.
	ended     chan struct{}
	heartbeat heartbeat

	mu       sync.Mutex
	attempts map[string]*attempt // by workflow
	problems map[string]error
	left     bool // a run was stopped before its end
}

var (
	errStopping  = errors.New("its worker is stopping")
	errTaken     = errors.New("another worker has taken it")
	errCancelled = errors.New("it was cancelled in its store")
	errFailed    = errors.New("the script halted")
)

// OpenWorker connects to a store. The worker takes nothing until Work or Run is called.
func OpenWorker(ctx context.Context, address Address, app, version string, warn func(error)) (*Worker, error) {
	host, _ := os.Hostname()
	w := &Worker{
		Store: Store{address: address, app: app, version: version, executor: fmt.Sprintf("%s/%d/%s", host, os.Getpid(), rand.Text()[:8])},
		warn:  warn, ended: make(chan struct{}, 1), attempts: map[string]*attempt{}, problems: map[string]error{},
	}
	w.stopped, w.stop = context.WithCancelCause(context.Background())
	w.draining, w.drain = context.WithCancelCause(w.stopped)
	return w, w.connect(ctx, true)
}

// Work takes up to count runs at a time from the program's queue, until Close.
func (w *Worker) Work(count int, execute Execute) error {
	w.slots, w.capacity = semaphore.NewWeighted(int64(count)), count
	if err := w.registerQueue(queuePrefix+w.app, count); err != nil {
		return err
	}
	if err := w.launch(queuePrefix+w.app, execute); err != nil {
		return err
	}
	// Runs that no version has begun go to the latest.
	return w.failed(dbos.SetLatestApplicationVersion(w.dbos, w.version))
}

func (w *Worker) registerQueue(name string, count int) error {
	ctx, cancel := w.bounded(requestTime)
	defer cancel()
	_, err := dbos.RegisterQueue(ctx, name, dbos.WithWorkerConcurrency(count),
		dbos.WithQueueBasePollingInterval(pollInterval), dbos.WithQueueOnConflict(dbos.QueueConflictAlwaysUpdate))
	return w.failed(err)
}

func (w *Worker) launch(queue string, execute Execute) error {
	w.execute = execute
	// DBOS's limit would count every restart of a worker against its runs, so suspect.go has the rule.
	dbos.RegisterWorkflow(w.dbos, w.workflow, dbos.WithWorkflowName(runWorkflow), dbos.WithMaxRecoveryAttempts(-1))
	dbos.ListenQueues(w.dbos, queue)
	// The others take the runs of a worker that they do not know.
	if err := w.beat(requestTime); err != nil {
		return err
	}
	if err := dbos.Launch(w.dbos); err != nil {
		return w.failed(err)
	}
	w.heartbeat.beating.Go(w.watch)
	return nil
}

// Drain has the runs under way start no further call. It returns once they have all stopped, or ctx has ended.
func (w *Worker) Drain(ctx context.Context) {
	w.mu.Lock()
	w.drain(errStopping)
	w.mu.Unlock()
	done := make(chan struct{})
	go func() {
		w.busy.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
}

// Close stops the runs under way where they are, and leaves them to other workers.
func (w *Worker) Close() {
	w.mu.Lock()
	w.stop(errStopping)
	w.mu.Unlock()
	done := make(chan struct{})
	go func() {
		w.busy.Wait()
		w.heartbeat.beating.Wait()
		close(done)
	}()
	select {
	case <-done:
		w.leave()
	case <-time.After(closeTime):
	}
	w.Store.Close()
}
