package codemode

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/rillc/rillc/runtime/internal/consent"
	"github.com/rillc/rillc/runtime/internal/core"
)

// Bounds on how much of a failed script's calls its client is shown.
const (
	maxCallsShown = 50
	maxCallShown  = 200
)

// witness sees each host call and each line of log of one script. Several goroutines may use it at once.
type witness struct {
	policy *policy
	// ask is nil if the client cannot be asked.
	ask consent.Asker
	// asking is held while a question is open, so that a person sees one at a time.
	asking sync.Mutex

	mu    sync.Mutex
	calls []string
	// refusal is why a call was refused, and no call is made after it. It fails the script also if that call was in
	// background work, whose halts end no run.
	refusal error
	lines   []string
	logged  int
}

// admit is the run's core.Approver.
func (w *witness) admit(ctx context.Context, name string, args []core.Value) error {
	name = strings.ReplaceAll(name, ".", "::") // The levels of a nested mount are written either way.
	call := name + "(" + argumentsText(args) + ")"
	if w.policy.covers(name) {
		w.asking.Lock()
		defer w.asking.Unlock()
		if err := w.askFor(ctx, name, call); err != nil {
			return err
		}
	}
	if len(call) > maxCallShown {
		call = strings.ToValidUTF8(call[:maxCallShown], "") + "…)"
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	err := w.barred(name)
	if err == nil {
		w.calls = append(w.calls, call)
	}
	return err
}

// barred gives the reason if the script may make no more calls. It needs mu.
func (w *witness) barred(name string) error {
	switch {
	case w.refusal != nil:
		return errors.New("an earlier call was refused")
	case len(w.calls) == maxHostCalls:
		return w.refuse(name, fmt.Errorf("a script may make at most %d calls", maxHostCalls))
	}
	return nil
}

// refuse notes the first refusal, and returns its reason. It needs mu.
func (w *witness) refuse(name string, reason error) error {
	w.refusal = cmp.Or(w.refusal, fmt.Errorf("%s was not approved: %w", name, reason))
	return reason
}

func (w *witness) askFor(ctx context.Context, name, call string) error {
	w.mu.Lock()
	err := w.barred(name)
	w.mu.Unlock()
	isApproved := false
	if err == nil && w.ask != nil {
		isApproved, err = w.ask(ctx, "Allow this call?\n"+call)
	}
	if isApproved || ctx.Err() != nil { // A question that a timeout has withdrawn is no refusal.
		return ctx.Err()
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.refuse(name, cmp.Or(err, errors.New("the person declined")))
}

func (w *witness) log(line string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	wasFull := w.logged > maxLog
	w.logged = min(w.logged+len(line)+1, maxLog+1)
	switch {
	case wasFull:
	case w.logged > maxLog:
		w.lines = append(w.lines, fmt.Sprintf("the script's log is cut off at %d bytes", maxLog))
	default:
		w.lines = append(w.lines, line)
	}
}

// conclude hands the script's log to the server's, and adds to a halt the calls that were made. The script's run
// has ended.
func (w *witness) conclude(t core.Thread, result core.Value, h *core.Halt) (core.Value, *core.Halt) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, line := range w.lines {
		if _, h := core.Log(t, core.ForeignString(line)); h != nil {
			return result, h
		}
	}
	switch {
	case h != nil:
		return result, failure(h.Code(), describeHalt(h)+"\n"+w.callsMade())
	case w.refusal != nil:
		return result, failure("FORBIDDEN", w.refusal.Error()+"\n"+w.callsMade())
	}
	return result, nil
}

func (w *witness) callsMade() string {
	if len(w.calls) == 0 {
		return "No call was made."
	}
	heading := "These calls were already made:"
	if len(w.calls) > maxCallsShown {
		heading = fmt.Sprintf("%d calls were already made, and these are the last:", len(w.calls))
	}
	return heading + "\n" + strings.Join(w.calls[max(0, len(w.calls)-maxCallsShown):], "\n")
}
