package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/dbos-inc/dbos-transact-golang/dbos"

	"github.com/rillc/rillc/runtime/internal/journal"
)

// DBOS calls Worker.workflow for each run that the worker claims, and each such call is an attempt. An attempt
// passes over the recorded steps, and then runs the script on them, whose new lines become further
// steps. Only a script that reaches its end gives the workflow a result. If the attempt is stopped, loses the
// run or cannot go on, the workflow returns an error for which DBOS records nothing, so another attempt can
// resume from the same steps.

const stepName = "journal"

// Attempt is one execution of a run by one worker. A run that is interrupted has several.
type Attempt struct {
	Name    string
	Request Request
	// Retry is the latest that was asked for, or nil. An earlier attempt may have begun it.
	Retry *Retry
	// Verdict is set if the script is not to run, and says why the run fails.
	Verdict string
	// Past is the journal so far, or nil if it is empty. Write adds to it.
	Past  journal.Source
	Write func(lines []byte) error
	// Recorded is the least that the journal must have, and Progress is told what it has now.
	Recorded journal.Tally
	Progress func(journal.Tally)
	// Cancelled ends if the run is cancelled. What is written from then on is dropped.
	Cancelled context.Context
	// Stopped ends if the run is to be left as it is, for another attempt. Draining may end before, to let it record the
	// calls under way.
	Stopped, Draining context.Context
}

// Execute runs the script for an attempt. If it returns an error although the attempt was not stopped, the
// worker records that as the run's Problem and does not try the run again.
type Execute func(Attempt) (Outcome, error)

type attempt struct {
	cancel, stop context.CancelCauseFunc
	tally        atomic.Pointer[journal.Tally]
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
		if w.draining.Err() != nil {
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

func (w *Worker) attempt(ctx dbos.Context, id, request string) (outcome Outcome, err error) {
	a, own := Attempt{Name: id[len(runPrefix):]}, new(attempt)
	a.Cancelled, own.cancel = context.WithCancelCause(context.Background())
	a.Stopped, own.stop = context.WithCancelCause(w.stopped)
	defer own.stop(nil)
	var drain context.CancelCauseFunc
	a.Draining, drain = context.WithCancelCause(a.Stopped)
	defer context.AfterFunc(w.draining, func() { drain(errStopping) })()
	if !w.registerAttempt(id, own) {
		_ = w.markWithin(closeTime, id, changes{"idle": true}) // Otherwise this counts as a death.
		return outcome, errStopping
	}
	defer w.unregisterAttempt(id, own)
	release, err := w.prepare(ctx, &a, own, request)
	if err == nil {
		defer release()
		outcome, err = w.execute(a)
	}
	last := changes{"idle": true}
	if tally := own.tally.Load(); tally != nil {
		last["tally"] = tally
	}
	if err != nil && a.Draining.Err() == nil {
		last["problem"] = w.giveUp(id, fmt.Errorf("run %q cannot go on: %w", a.Name, err))
	}
	// After any other stop the run may be another worker's.
	if a.Cancelled.Err() == nil && (a.Stopped.Err() == nil || w.stopped.Err() != nil) {
		_ = w.markWithin(beatTime, id, last) // The journal has the tally too, and a problem has been reported.
	}
	return outcome, err
}

// prepare fills in an attempt, and waits for its turn. It stops the attempt if the store fails, which is no fault of the run.
func (w *Worker) prepare(ctx dbos.Context, a *Attempt, own *attempt, request string) (release func(), _ error) {
	id := runPrefix + a.Name
	stopping := func(err error) error {
		if err != nil && a.Draining.Err() == nil && !errors.Is(err, errGap) {
			own.stop(err)
		}
		return err
	}
	found, err := w.list(requestTime, runWorkflow, dbos.WithFilterWorkflowIDs(id))
	if err != nil || len(found) == 0 {
		return nil, stopping(cmp.Or(err, errCancelled))
	}
	run := runOf(found[0])
	if a.Request, err = w.request(run, request); err != nil {
		return nil, err
	} else if a.Request.unset != nil {
		return nil, fmt.Errorf("its arguments leave out the value of %s, which is not set now", a.Request.unset[0])
	}
	size, err := w.passSteps(a.Stopped, ctx, run)
	if err != nil {
		return nil, stopping(err)
	}
	if size > 0 {
		a.Past = func(yield func([]byte, error) bool) {
			w.Journal(a.Name)(func(lines []byte, err error) bool {
				return yield(lines, stopping(cmp.Or(err, context.Cause(a.Stopped))))
			})
		}
	}
	a.Retry = run.retry()
	if run.Tally != nil {
		a.Recorded = *run.Tally
	}
	a.Progress = func(tally journal.Tally) {
		if a.Cancelled.Err() == nil {
			own.tally.Store(&tally)
		}
	}
	a.Write = func(lines []byte) error {
		if a.Cancelled.Err() != nil {
			return nil
		}
		return w.write(ctx, id, own, lines)
	}
	release, a.Verdict, err = w.admit(a.Draining, run, size)
	return release, stopping(err)
}

func (w *Worker) registerAttempt(id string, own *attempt) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.draining.Err() != nil {
		return false
	}
	if earlier := w.attempts[id]; earlier != nil {
		earlier.stop(errTaken)
	}
	w.attempts[id] = own
	delete(w.problems, id)
	w.busy.Add(1)
	return true
}

func (w *Worker) unregisterAttempt(id string, own *attempt) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.attempts[id] == own {
		delete(w.attempts, id)
	}
	w.left = w.left || w.draining.Err() != nil
	w.busy.Done()
}

// giveUp notes why this worker cannot go on with a run, which keeps it from trying again, and returns that as text. The run
// is not marked as failed, because another binary may be able to finish it.
func (w *Worker) giveUp(id string, problem error) string {
	w.mu.Lock()
	w.problems[id], w.left = problem, true
	w.mu.Unlock()
	if w.slots != nil {
		w.warn(problem)
	}
	return problem.Error()
}

// passSteps replays the recorded steps, and returns the size of the journal in them. DBOS returns the output of a recorded
// step without running it, so the first step that does run marks the end. That step stays empty, and recording it proves that
// this worker owns the run. A missing step would be taken for the end, so that is ruled out first.
func (w *Worker) passSteps(stopped context.Context, ctx dbos.Context, run Run) (size int, _ error) {
	if err := w.checkSteps(run.status.ID); err != nil {
		return 0, err
	}
	for isNew := false; !isNew; {
		text, err := dbos.RunAsStep(ctx, func(context.Context) (string, error) {
			isNew = true
			return "", nil
		}, dbos.WithStepName(stepName))
		if err = errors.Join(err, context.Cause(stopped)); err != nil {
			return 0, err
		}
		size += len(text)
	}
	return size, nil
}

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
