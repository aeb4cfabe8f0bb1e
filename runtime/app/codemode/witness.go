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
	"github.com/rillc/rillc/runtime/internal/lib/json"
)

// maxShownToApprove bounds the text of an argument. Nobody is asked to approve what cannot be shown.
const maxShownToApprove = 1 << 20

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
	arguments, isWhole := argumentsText(ctx, args)
	call := name + "(" + arguments + ")"
	if w.policy.covers(name) {
		w.asking.Lock()
		defer w.asking.Unlock()
		if err := w.askFor(ctx, name, call, isWhole); err != nil {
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

// argumentsText writes the arguments of a call as JSON, or else as they interpolate. It does so in a run of its own,
// since a value whose parts are shared can have a text of any size.
func argumentsText(ctx context.Context, args []core.Value) (_ string, isWhole bool) {
	var texts []string
	isWhole = true
	for _, arg := range args {
		if arg.Is(core.KindUnset) {
			continue
		}
		text, h := core.Run(ctx, &core.Options{MaxSize: maxShownToApprove}, func(t core.Thread) (core.Value, *core.Halt) {
			text, h := json.ServiceJSON(t, arg)
			if h != nil && h.Catchable() {
				return core.Format(t, arg)
			}
			return text, h
		})
		if h != nil {
			text, isWhole = core.String("…"), false
		}
		texts = append(texts, text.Text())
	}
	return strings.Join(texts, ", "), isWhole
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

func (w *witness) askFor(ctx context.Context, name, call string, isWhole bool) error {
	w.mu.Lock()
	err := w.barred(name)
	w.mu.Unlock()
	if err == nil && !isWhole {
		err = fmt.Errorf("an argument has more than the %d bytes that a person can be shown", maxShownToApprove)
	}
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
