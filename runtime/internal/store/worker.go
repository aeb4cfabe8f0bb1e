package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"
)

// DBOS calls Worker.workflow for each run that the worker claims, and each such call is an attempt. An attempt
// reads the journal back from the recorded steps, and then runs the script, whose new lines become further
// steps. Only a script that reaches its end gives the workflow a result. If the attempt is stopped, loses the
// run or cannot go on, the workflow returns an error for which DBOS records nothing, so another attempt can
// resume from the same steps.

// pollInterval is how often a worker with a free slot polls its queue.
const pollInterval = 25 * time.Millisecond

// Attempt is one execution of a run by one worker. A run that is interrupted has several.
type Attempt struct {
	Name    string
	Request Request
	// Past is the journal so far, which is empty at first. Write adds to it.
	Past  []byte
	Write func(lines []byte) error
	// Cancelled ends if the run is cancelled. What is written from then on is dropped.
	Cancelled context.Context
	// Stopped ends if the run is to be left as it is, for another attempt.
	Stopped context.Context
}

// Execute runs the script for an attempt. If it returns an error although the attempt was not stopped, the
// worker records that as the run's Problem and does not try the run again.
type Execute func(Attempt) (Outcome, error)

// Worker is a Store that takes the runs of one version of one program.
type Worker struct {
	Store
	execute Execute
	warn    func(error)
	// slots bounds the runs under way. It is nil for a worker that takes only the run that it is told to.
	slots chan struct{}

	stopped context.Context
	stop    context.CancelCauseFunc
	busy    sync.WaitGroup
	// ended has a token once an attempt has ended.
	ended     chan struct{}
	heartbeat heartbeat

	mu       sync.Mutex
	attempts map[string]*attempt // by workflow
	problems map[string]error
	left     bool // a run was stopped before its end
}

type attempt struct{ cancel, stop context.CancelCauseFunc }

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
	return w, w.connect(ctx)
}

// Work takes up to count runs at a time from the program's queue, until Close.
func (w *Worker) Work(count int, execute Execute) error {
	w.slots = make(chan struct{}, count)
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
	dbos.RegisterWorkflow(w.dbos, w.workflow, dbos.WithWorkflowName(runWorkflow))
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

// workflow is the function that DBOS runs. An attempt that does not finish returns ErrConflictingWorkflowID,
// which tells DBOS that the run is another worker's, so that it leaves the store as it is.
func (w *Worker) workflow(ctx dbos.Context, request string) (string, error) {
	id, _ := dbos.GetWorkflowID(ctx) // This is a workflow, so it has one.
	outcome, err := w.attempt(ctx, id, request)
	select {
	case w.ended <- struct{}{}:
	default:
	}
	if err != nil {
		if w.stopped.Err() != nil {
			<-ctx.Done() // Its slot stays taken, or DBOS would claim another run for it.
		}
		return "", dbos.ErrConflictingWorkflowID
	}
	outcome.Format = format
	data, err := json.Marshal(outcome)
	if err == nil && outcome.Halt != nil {
		err = errFailed
	}
	return string(data), err
}

func (w *Worker) attempt(ctx dbos.Context, id, request string) (Outcome, error) {
	a, own := Attempt{Name: id[len(runPrefix):]}, new(attempt)
	a.Cancelled, own.cancel = context.WithCancelCause(context.Background())
	a.Stopped, own.stop = context.WithCancelCause(w.stopped)
	defer own.stop(nil)
	if !w.registerAttempt(id, own) {
		return Outcome{}, errStopping
	}
	defer w.unregisterAttempt(id, own)
	if w.slots != nil {
		select {
		case w.slots <- struct{}{}:
			defer func() { <-w.slots }()
		case <-a.Stopped.Done():
			return Outcome{}, context.Cause(a.Stopped)
		}
	}
	var outcome Outcome
	err := unpack(a.Name, "request", request, &a.Request)
	if err == nil {
		if a.Past, err = readSteps(a.Stopped, ctx); err != nil {
			return outcome, err
		}
		a.Write = func(lines []byte) error {
			if a.Cancelled.Err() != nil {
				return nil
			}
			return w.write(ctx, id, own, lines)
		}
		outcome, err = w.execute(a)
	}
	if err != nil && a.Stopped.Err() == nil {
		w.giveUp(id, fmt.Errorf("run %q cannot go on: %w", a.Name, err))
	}
	return outcome, err
}

func (w *Worker) registerAttempt(id string, own *attempt) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.stopped.Err() != nil {
		return false
	}
	if earlier := w.attempts[id]; earlier != nil {
		earlier.stop(errTaken)
	}
	w.attempts[id] = own
	w.busy.Add(1)
	return true
}

func (w *Worker) unregisterAttempt(id string, own *attempt) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.attempts[id] == own {
		delete(w.attempts, id)
	}
	w.left = w.left || w.stopped.Err() != nil
	w.busy.Done()
}

// giveUp records why this worker cannot go on with a run, and keeps it from trying again. The run is not marked
// as failed, because another binary may be able to finish it.
func (w *Worker) giveUp(id string, problem error) {
	w.mu.Lock()
	w.problems[id], w.left = problem, true
	w.mu.Unlock()
	if w.slots != nil {
		w.warn(problem)
	}
	ctx, cancel := w.bounded(requestTime)
	defer cancel()
	_ = mark(ctx, id, problemMark, problem.Error()) // It has been reported.
}

// readSteps reads the journal by replaying steps. DBOS returns the output of a recorded step without running it,
// so the first step that does run marks the end. That step stays empty, and recording it proves that this worker
// owns the run.
func readSteps(stopped context.Context, ctx dbos.Context) (lines []byte, _ error) {
	for isNew := false; !isNew; {
		text, err := dbos.RunAsStep(ctx, func(context.Context) (string, error) {
			isNew = true
			return "", nil
		}, dbos.WithStepName(stepName))
		if err = errors.Join(err, context.Cause(stopped)); err != nil {
			return nil, err
		}
		lines = append(lines, text...)
	}
	return lines, nil
}

const stepName = "journal"

// write records lines of the journal as the next step. If the run was cancelled, the lines are dropped. Any
// other failure stops the attempt.
func (w *Worker) write(ctx dbos.Context, id string, a *attempt, lines []byte) error {
	isNew := false
	_, err := dbos.RunAsStep(ctx, func(context.Context) (string, error) {
		isNew = true
		return string(lines), nil
	}, dbos.WithStepName(stepName))
	if err == nil && isNew {
		return nil
	}
	// DBOS's error does not always tell a run that was cancelled from one that was taken.
	found, _ := w.list(beatTime, runWorkflow, dbos.WithFilterWorkflowIDs(id))
	if len(found) == 1 && found[0].ExecutorID == w.executor && runOf(found[0]).State == Cancelled {
		a.cancel(errCancelled)
		return nil
	}
	// A step that is already recorded is no error to DBOS, but it means that another worker has written it.
	err = cmp.Or(err, errTaken)
	a.stop(err)
	return err
}
