// Package runner joins a store to a script. It executes each attempt of a durable run under a journal, and
// converts its result to and from the form that the store keeps.
package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
	"github.com/rillc/rillc/runtime/internal/store"
	"github.com/rillc/rillc/runtime/setup"
)

// Program identifies a binary to a store.
type Program struct {
	// Name is that of the script or the project, and Version a hash of its source.
	Name, Version string
	// Secrets gives the values of the config's credentials. It may be nil, and so may the Plan that it is of.
	Secrets func(names ...string) map[string]string
	Plan    *setup.Plan
	// Inputs names the functions that only read a script's input, and so cost nothing to call again.
	Inputs []string
}

// Runner has what the runs of one process share.
type Runner struct {
	Program Program
	Service *app.Service
	Options *core.Options
	// Single is set in a process that makes one run, and prints its outcome itself.
	Single *app.Invocation
	// Server is nil in a binary that cannot serve.
	Server Server
	// Announce has it say that a run begins. Progress is told of a single run's, and may be nil.
	Announce bool
	Progress func(journal.Tally)
}

// Server executes the runs whose requests are calls of served closures.
type Server interface {
	// Call calls a handler with the body of a request, and returns the result as JSON.
	Call(t core.Thread, handler string, body []byte) ([]byte, *core.Halt)
	// Report logs a halt, and gives what a client may know of it.
	Report(h *core.Halt) json.RawMessage
}

// TakeAddress returns the store's address. It also unsets RILL_RUN and RILL_WORKER, so that a rill binary which
// the script starts does not take this process's runs for its own.
func TakeAddress() store.Address {
	address := store.Locate("")
	for _, name := range []string{"RILL_RUN", "RILL_WORKER"} {
		_ = os.Unsetenv(name)
	}
	return address
}

// codeKilledWorkers is the atom of a run that was given up as it kills its workers.
const codeKilledWorkers = "RILL_X071"

// tell says something of a run on stderr.
func tell(name, format string, args ...any) {
	app.Complain(fmt.Errorf("run %q %s", name, fmt.Sprintf(format, args...)))
}

// Settings returns the hashes of the config, or nil.
func (p Program) Settings() map[string]string {
	if p.Plan == nil {
		return nil
	}
	return p.Plan.Settings()
}

// configure checks the journal of an attempt, and says what becomes of it.
func (r *Runner) configure(a store.Attempt) (config journal.Config, err error) {
	config = journal.Config{
		Write: a.Write, Resumable: true, Stop: a.Stopped, Drain: a.Draining,
		Secrets: journal.SecretsOf(r.Program.Secrets), Settings: r.Program.Settings(),
		Progress: func(tally journal.Tally) {
			a.Progress(tally)
			if r.Progress != nil {
				r.Progress(tally)
			}
		},
	}
	config.Start, _ = journal.MarshalJSON(a.Request)
	var tally journal.Tally
	if a.Past != nil {
		if config.Past, err = journal.Scan(a.Past); err != nil {
			return config, err
		}
		tally = config.Past.Tally
	}
	if tally.Calls < a.Recorded.Calls {
		return config, fmt.Errorf("the journal is damaged: its end is missing, as it has %d of %s", tally.Calls, Calls(a.Recorded.Calls))
	}
	config.Progress(tally)
	if config.Past == nil {
		return config, nil
	}
	if r.Program.Plan != nil {
		config.InMemory = r.Program.Plan.InMemory()
	}
	config.Retry = r.planOf(a, config.Past)
	if config.Retry != nil {
		tell(a.Name, "resumes as a retry, and keeps up to %s", Calls(config.Retry.Calls))
		config.Kept = func(calls int) { tell(a.Name, "has kept %s", Calls(calls)) }
	} else {
		tell(a.Name, "resumes after %s", Calls(tally.Calls))
	}
	if changed := config.Past.Changed(config.Settings); changed != nil {
		tell(a.Name, "was begun with another config, and keeps the answers that it got then; these have changed: %s", strings.Join(changed, ", "))
	}
	return config, nil
}

// Execute makes one attempt at a run. It replays the journal so far, goes on from there, and returns the outcome
// to store. It is a store.Execute.
func (r *Runner) Execute(a store.Attempt) (store.Outcome, error) {
	if a.Verdict != "" {
		return r.outcome(a, Result{Halt: core.Fatal(codeKilledWorkers, "the run kills its workers: %s", a.Verdict)}, nil), nil
	}
	config, err := r.configure(a)
	if err != nil {
		return store.Outcome{}, err
	}
	if config.Past == nil && r.Announce {
		tell(a.Name, "begins")
	}
	options := *r.Options
	if r.Single == nil {
		r.Service.NameRun(&options, a.Name)
	}
	body, err := r.body(a.Request, &options)
	if err != nil {
		return store.Outcome{}, err
	}
	ctx := a.Cancelled
	if limit := r.timeout(a.Request); limit > 0 {
		var release context.CancelFunc
		ctx, release = context.WithTimeoutCause(ctx, limit, errors.New("its bound is "+limit.String()))
		defer release()
	}
	var result Result
	_, h, err := journal.Run(ctx, &options, config, func(t core.Thread) (struct{}, *core.Halt) {
		if r.Single != nil {
			r.Single.WatchMemory(t)
		} else {
			defer r.Service.WatchMemory(t)()
		}
		return struct{}{}, body(t, &result)
	})
	if err != nil {
		return store.Outcome{}, err
	}
	result.Halt = h
	return r.outcome(a, result, config.Secrets), nil
}

// outcome returns a result as it is stored. A worker also logs its halt.
func (r *Runner) outcome(a store.Attempt, result Result, secrets *journal.Secrets) store.Outcome {
	outcome, h := result.outcome(secrets), result.Halt
	switch {
	case h == nil || r.Single != nil || a.Cancelled.Err() != nil:
	case r.Server != nil:
		outcome.Public = r.Server.Report(h)
		tell(a.Name, "has failed: %s", outcome.Public)
	default:
		r.Service.Report("error", "of run "+a.Name, h)
	}
	return outcome
}

// timeout is the bound on one attempt, or 0.
func (r *Runner) timeout(request store.Request) time.Duration {
	var body struct{ Timeout float64 }
	limit := r.Service.Timeout()
	if json.Unmarshal(request.Body, &body) == nil && body.Timeout > 0 {
		const longest = 1 << 62
		if own := time.Duration(min(body.Timeout*float64(time.Millisecond), longest)); limit == 0 || own < limit {
			return max(own, 1)
		}
	}
	return limit
}

func (r *Runner) body(request store.Request, options *core.Options) (func(core.Thread, *Result) *core.Halt, error) {
	if request.Body != nil {
		if r.Server == nil {
			return nil, errors.New("it is a call of a served closure, and this worker was built without --serve")
		}
		return func(t core.Thread, result *Result) *core.Halt {
			text, h := r.Server.Call(t, request.Handler, request.Body)
			result.Value, result.IsJSON = core.String(string(text)), true
			journal.NoteResult(t, result.Value)
			return h
		}, nil
	}
	command, atoms, err := r.Service.Command(request.Args)
	options.Atoms = atoms
	return func(t core.Thread, result *Result) *core.Halt {
		if err != nil {
			return core.Fatal(core.CodeMissingArgument, "%s", err)
		}
		v, h := command(t)
		if h != nil {
			return h
		}
		journal.NoteResult(t, v)
		return result.settle(t, v)
	}, nil
}
