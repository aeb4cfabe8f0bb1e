package journal

import (
	"crypto/sha256"
	"encoding/hex"
	stdhash "hash"
	"hash/crc32"

	"github.com/rillc/rillc/runtime/internal/core"
)

// A task that is interrupted in the middle of a stretch stops somewhat earlier or later in a replay. A script can tell
// only by what the task did there without a mark: the captures and deferred calls of code that was compiled without
// such marks, or what it read of a variable that a stream or a callback shares. The replay is a possible run either way, but may not be the recorded one.
//
// So from the first interruption on, entries also hold a hash of what the run has logged, and at last of its outcome.
// With the hashes of the hosts' arguments, that covers what the run shows, and a replay that differs is refused. A run
// that was never interrupted has no such hashes, so it can still be replayed after a `log` was added to its script.

// interruptedNote ends the message of a divergence that an interruption may have caused.
const interruptedNote = "; the recorded run was interrupted while it computed, and unless the script has changed, " +
	"what it does depends on how far that computing had come, which a journal does not hold"

// witness hashes what the run shows.
type witness struct {
	secrets  *Secrets
	watching bool
	// masked and plain are the hashes with and without masked secrets. They are nil until there is something to hash.
	masked, plain stdhash.Hash
	unordered     uint32
	result        *core.Value
}

// shown is the hash of what a run has shown.
type shown struct {
	hash
	// Unordered is the sum of the lines' checksums. A resumed run does not print them again, so it may differ in their
	// order, as it does where this build runs as a plain loop a fan whose items overlapped.
	Unordered uint32 `json:"unordered"`
}

// isWitnessed tells whether an entry has a hash of what was shown before it. Those are the entries at which every task
// has come to a wait or to its end, however it was interrupted on the way.
func isWitnessed(e *entry) bool { return e.At == "" && !e.Inferred && !isExchanged(e) }

func isExchanged(e *entry) bool { return e.Kind == kindNow || e.Kind == kindReturn }

func (w *witness) add(v core.Value) {
	if !w.watching {
		return
	}
	if w.masked == nil {
		w.masked, w.plain = sha256.New(), sha256.New()
	}
	for sum, secrets := range map[stdhash.Hash]*Secrets{w.masked: w.secrets, w.plain: nil} {
		e := encoder{secrets: secrets, forHash: true}
		e.foreign = e.describe
		data, _ := e.encode(v) // A value that is too large to encode adds only its line break.
		sum.Write(append(data, '\n'))
		if sum == w.masked {
			w.unordered += crc32.ChecksumIEEE(data)
		}
	}
}

// take returns the hash of what was shown since it was last called, or nil if nothing was.
func (w *witness) take() *shown {
	if w.masked == nil {
		return nil
	}
	taken := &shown{hash{Args: hex.EncodeToString(w.masked.Sum(nil)[:16])}, w.unordered}
	plain := hex.EncodeToString(w.plain.Sum(nil)[:16])
	if plain != taken.Args {
		taken.Plain = plain[:plainDigits]
	}
	w.masked, w.plain, w.unordered = nil, nil, 0
	return taken
}

func (w *witness) agrees(recorded *shown, inOrder bool) bool {
	taken := w.take()
	if taken == nil || recorded == nil {
		return taken == recorded
	}
	return taken.fits(recorded.hash) || !inOrder && taken.Unordered == recorded.Unordered
}

// NoteResult tells the journal of a thread's run what the script's result is. A body that returns something else than
// that value to Run calls it.
func NoteResult(t core.Thread, result core.Value) {
	if j, ok := core.FollowerOf(t).(*journal); ok {
		j.witness.result = &result
	}
}

// checkOutcome records or checks how a run that was interrupted has ended.
func (j *journal) checkOutcome(h *core.Halt) {
	if !j.witness.watching {
		return
	}
	if h != nil {
		j.witness.add(core.Tuple(core.String(h.Code()), core.String(h.Message())))
	} else if j.witness.result != nil {
		j.witness.add(core.List([]core.Value{*j.witness.result}))
	}
	j.exchange(&entry{Kind: kindOutcome})
}

// watchOutput witnesses the run's log lines and reports. It drops those of a resumed run until it has caught up,
// since the earlier attempt printed them, and those of a broken run.
func (j *journal) watchOutput(options *core.Options) {
	log, report := options.Log, options.Report
	silent := func() bool { return j.broken() || j.writer != nil && !j.live() }
	options.Log = func(line string) {
		j.output(func() {
			j.witness.add(core.String(line))
			if log != nil && !silent() {
				log(line)
			}
		})
	}
	options.Report = func(h *core.Halt) {
		j.locate(h)
		if !core.PassOutput(j.sequence) {
			return
		}
		j.output(func() {
			j.witness.add(core.Tuple(core.String(h.Code()), core.String(h.Message())))
			if report != nil && !silent() {
				report(h)
			}
		})
	}
}

func (j *journal) output(write func()) {
	if !j.holdBack(write) {
		write()
	}
}
