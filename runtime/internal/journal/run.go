package journal

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Code is the atom of the halts of a journal.
const Code = "RILL_X070"

// Config says what a run does with a journal. With a Past and no Write it is a replay, which
// makes no host call and waits for nothing.
type Config struct {
	// Past is the journal so far, to be replayed or resumed. It is nil for a new run.
	Past *Past
	// Write adds whole lines to the journal. An error stops the run. It is never called twice at once.
	Write func(lines []byte) error
	// Start goes into the header of a new journal.
	Start   json.RawMessage
	Secrets *Secrets
	// Settings has a hash of each part of the config, for Past.Changed.
	Settings map[string]string
	// InMemory names the mounts whose state is lost with their process.
	InMemory []string
	// Retry, if it is set, begins a new round after the Past. Kept is then told at last how many calls were kept.
	Retry *Retry
	Kept  func(calls int)
	// Progress is told the run's tally after each write. It may be nil.
	Progress func(Tally)
	// Resumable is set if the run may be stopped and go on in another process.
	Resumable bool
	// Stop ends the run where it is, with no deferred calls and no entry. It may be nil.
	Stop context.Context
	// Drain ends it likewise, once the calls under way are recorded. It may be nil.
	Drain context.Context
	// Warn is told if a replay may differ from the recorded run in a way that does not change its outcome. It may be nil.
	Warn func(message string)
	// Wrap puts another hook in front of the journal's. It may be nil.
	Wrap func(core.Hook) core.Hook
}

// journal is the core.Director and the core.Hook of one run. Only the run's current task touches it, except for
// the fields under mu.
type journal struct {
	config      Config
	sequence    *core.Sequence
	hostOptions *core.Options
	writer      *writer // nil in a replay

	// hashed are the secrets that are masked in hashes, which stay those of the header.
	hashed *Secrets

	past *Past
	window
	retry recollection

	// waiting has the places that wait for an entry, by key.
	waiting map[string]*awaited
	// unstarted has the waits whose work outside the run has not begun. It begins once the run is live.
	unstarted  []*awaited
	references []*reference
	given      map[string][]int // the indexes of each call's references, by its key
	members    map[string]core.Value

	pace      pace
	wakesFan  bool // the latest interruption wakes a dormant fan
	witness   witness
	inference inference

	// hosts is the context of the host calls, and ends with the run. If the run was stopped early, its cause
	// says why.
	hosts     context.Context
	stop      context.CancelCauseFunc
	failure   *core.Halt // set once the script has diverged from the journal
	abandoned bool
	// outdated is set until the first event is added to a journal of format 1.
	outdated bool

	mu      sync.Mutex
	events  []event
	arrived chan struct{}
	proxies map[core.Value]int
}

// Run runs body under a journal: it records, replays or resumes, as the config says. It changes the options, so
// no other run may share them. A halt is the script's own outcome, and an error says why the run was stopped
// before its end.
func Run[T any](ctx context.Context, options *core.Options, config Config, body func(core.Thread) (T, *core.Halt)) (result T, _ *core.Halt, _ error) {
	if config.Drain == nil {
		config.Drain = context.Background()
	}
	j := &journal{
		config: config, past: config.Past, waiting: map[string]*awaited{}, arrived: make(chan struct{}, 1),
		proxies: map[core.Value]int{}, members: map[string]core.Value{},
		given: map[string][]int{},
	}
	j.hosts, j.stop = context.WithCancelCause(context.WithoutCancel(ctx))
	defer j.stop(nil)
	closePast, err := j.open(options)
	if err != nil {
		return result, nil, err
	}
	defer closePast()
	defer context.AfterFunc(config.Drain, j.wake)()
	defer j.follow(ctx)()
	options.Hook = j
	if config.Wrap != nil {
		options.Hook = config.Wrap(j)
	}
	j.watchOutput(options)
	j.pace.beginSlice()
	outcome, h := core.RunSequence(ctx, options, j, body)
	if v, ok := any(outcome).(core.Value); ok {
		j.witness.result = &v
	}
	if h = j.finish(h); h != nil || j.hosts.Err() != nil {
		return result, h, context.Cause(j.hosts)
	}
	return outcome, nil, nil
}

// follow turns the end of the run's context into a cancel event, so that it is recorded. A replay takes no new
// events, so it just stops. So does any run once Config.Stop ends.
func (j *journal) follow(ctx context.Context) (unfollow func()) {
	uncancel := context.AfterFunc(ctx, func() {
		h := core.Interrupted(ctx)
		if j.writer == nil {
			j.stop(fmt.Errorf("the replay was stopped: %s", h.Message()))
			return
		}
		j.post(event{entry: &entry{Kind: kindCancel, Fn: h.Code(), Value: marshal(h.Message())}})
	})
	stop := j.config.Stop
	if stop == nil {
		return func() { uncancel() }
	}
	unstop := context.AfterFunc(stop, func() { j.stop(context.Cause(stop)) })
	return func() { uncancel(); unstop() }
}

// locate gives the journal's failure a place in the script. That halt is made without a trace, and gains one as
// it unwinds, so this looks for it in h and among the halts that h suppressed.
func (j *journal) locate(h *core.Halt) {
	if h == nil || j.failure == nil || j.failure.Trace()[0].Site != nil {
		return
	}
	if h.Code() == Code {
		parts := h.Parts()
		parts.Suppressed = nil
		j.failure = parts.Halt()
	}
	for _, later := range h.Suppressed() {
		j.locate(later)
	}
}

func (j *journal) finish(h *core.Halt) *core.Halt {
	for len(j.upcoming) > 0 && j.upcoming[0].Kind == kindSwitch {
		j.takePast()
	}
	j.checkOutcome(h)
	if len(j.upcoming) > 0 && (h == nil || j.wasInterrupted()) {
		j.diverge("the script has ended, but the journal goes on with %s", j.upcoming[0])
	}
	if j.writer != nil {
		if !j.config.Resumable && !j.broken() {
			j.writer.add(&entry{Kind: kindFinish})
		}
		j.writer.close()
	}
	if j.config.Kept != nil && j.config.Retry != nil && !j.broken() {
		j.config.Kept(j.retry.kept)
	}
	for _, left := range j.waiting {
		if left.drop != nil {
			left.drop()
		}
	}
	j.locate(h)
	if j.failure != nil && j.config.Resumable {
		// The right binary may yet finish the run, so this is not its outcome.
		j.stop(errors.New(strings.TrimPrefix(j.failure.Trace()[0].Site.String()+": "+j.failure.Message(), ": ")))
	}
	switch {
	case j.hosts.Err() != nil:
		return nil
	case j.failure != nil:
		return j.failure
	}
	return h
}

// Begin implements core.Director.
func (j *journal) Begin(s *core.Sequence) { j.sequence = s }

// live tells whether the run has caught up, so that what it asks for happens for real.
func (j *journal) live() bool { return j.writer != nil && len(j.upcoming) == 0 }

// broken reports whether the run has diverged or was stopped. It must have no further effect from then on.
func (j *journal) broken() bool { return j.failure != nil || j.hosts.Err() != nil }

// diverge records that the script does not follow the journal, and returns the halt. The run is abandoned at its
// next poll or wait.
func (j *journal) diverge(format string, args ...any) *core.Halt {
	if !j.broken() {
		if j.wasInterrupted() {
			format += interruptedNote
		}
		j.failure = core.Fatal(Code, format, args...)
		return j.failure
	}
	return j.refusal()
}

// refusal returns the halt for any request that a broken run makes.
func (j *journal) refusal() *core.Halt { return core.Fatal(core.CodeDisposed, "the run was stopped") }

// abandon ends every wait, so that the run unwinds.
func (j *journal) abandon() {
	if !j.abandoned {
		j.abandoned = true
		j.sequence.Abandon()
	}
	for _, waiter := range j.waiting {
		waiter.wait.End()
	}
}
