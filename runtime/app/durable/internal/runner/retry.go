package runner

import (
	"fmt"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
	"github.com/rillc/rillc/runtime/internal/store"
)

// Retry queues a run that has not completed again. Again names the mounts, functions and keys whose calls are not kept. A
// request that is not nil replaces the run's own.
func Retry(s *store.Store, run store.Run, again []string, request *store.Request) (*store.Retry, error) {
	ending, err := endingOf(run)
	if err != nil {
		return nil, err
	}
	return s.Retry(run, request, func(past *journal.Past) (*journal.Retry, error) {
		plan, err := past.PlanRetry(ending, again)
		if err == nil && (ending == nil || isLimit(ending) || ending.Code() == codeKilledWorkers || request != nil) {
			plan.LastFn, plan.LastKey = "", "" // The last answer was not at fault.
		}
		return plan, err
	})
}

// endingOf returns the halt that a run has failed with, or nil. Its secrets stay masked, as in the journal's own halts.
func endingOf(run store.Run) (*core.Halt, error) {
	if run.Outcome == nil {
		return nil, nil
	}
	result, err := ResultOf(run, nil)
	return result.Halt, err
}

// isLimit tells whether a halt is that of a limit on the run, such as RILL_MAX_MEMORY or RILL_TIMEOUT.
func isLimit(h *core.Halt) bool {
	return !h.Catchable() && slices.Contains([]string{core.CodeLimit, core.CodeTooLarge, core.CodeTimeout}, h.Code())
}

// Reopen retries a failed run that is started again by its name, if that repeats nothing which was paid for, and may end
// otherwise: the run has met a limit, or has only read its input. It also gives new arguments to a run that awaits a retry.
func (r *Runner) Reopen(s *store.Store, run store.Run, request store.Request) error {
	ending, err := endingOf(run)
	if err != nil || run.App != r.Program.Name || ending == nil && !run.AwaitsRetry() {
		return err
	}
	var again []string
	var replaced *store.Request
	if !run.Request.Same(request) {
		replaced = &request
	}
	switch {
	case ending == nil && replaced == nil:
		return nil
	case ending == nil:
		tell(run.Name, "takes these arguments in place of those that it had")
	case isLimit(ending) && replaced == nil:
		tell(run.Name, "had met a limit, and is tried again")
	default:
		past, _ := s.Past(run.Name) // A run whose journal is damaged keeps its outcome.
		if past == nil {
			return nil
		}
		again = past.Called()
		hasActed := slices.ContainsFunc(again, func(fn string) bool { return !slices.Contains(r.Program.Inputs, fn) })
		if hasActed || len(again) == 0 && replaced == nil && run.Version == r.Program.Version {
			return nil
		}
		tell(run.Name, "had failed before it did more than read its input, and begins again")
	}
	_, err = Retry(s, run, again, replaced)
	return err
}

// planOf returns the retry that an attempt is to begin, or nil. An unchanged script that halted on what it had just read
// would do so again, so that is read anew.
func (r *Runner) planOf(a store.Attempt, past *journal.Past) *journal.Retry {
	if a.Retry == nil || a.Retry.Lines != past.Lines() {
		return nil
	}
	plan := a.Retry.Retry
	if a.Retry.Version == r.Program.Version && plan.Again == nil && slices.Contains(r.Program.Inputs, plan.LastFn) {
		plan.Again = []string{plan.LastKey}
		tell(a.Name, "had failed on what %s gave, and calls that again", plan.LastFn)
	}
	return &plan
}

// Calls words a number of calls.
func Calls[N int | int64](count N) string {
	if count == 1 {
		return "1 call"
	}
	return fmt.Sprint(count, " calls")
}
