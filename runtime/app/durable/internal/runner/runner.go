// Package runner joins a store to a script. It executes each attempt of a durable run under a journal, and
// converts its result to and from the form that the store keeps.
package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
	"github.com/rillc/rillc/runtime/internal/store"
)

// Program identifies a binary to a store.
type Program struct {
	// Name is that of the script or the project, and Version a hash of its source.
	Name, Version string
	// Secrets gives the values of the config's variables. It may be nil.
	Secrets func(names ...string) map[string]string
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

// WorkerCount reads RILL_WORKER, and gives -1 if that is not set.
func WorkerCount(least int) (int, error) {
	const most = 10_000
	text := strings.TrimSpace(os.Getenv("RILL_WORKER"))
	if text == "" {
		return -1, nil
	}
	count, err := strconv.Atoi(text)
	if err != nil || count < least || count > most {
		return 0, fmt.Errorf("RILL_WORKER is %q, but must be a number of runs from %d to %d", text, least, most)
	}
	return count, nil
}

// Work takes runs from the queue, until stop is called.
func (r *Runner) Work(ctx context.Context, address store.Address, count int) (stop func(), _ error) {
	worker, err := store.OpenWorker(ctx, address, r.Program.Name, r.Program.Version, app.Complain)
	if err != nil {
		return nil, err
	}
	if err := worker.Work(count, r.Execute); err != nil {
		worker.Close()
		return nil, err
	}
	app.Complain(fmt.Errorf("taking the runs of %s from %s, %d at a time", r.Program.Name, address, count))
	return worker.Close, nil
}

// Execute makes one attempt at a run. It replays the journal so far, goes on from there, and returns the outcome
// to store. It is a store.Execute.
func (r *Runner) Execute(a store.Attempt) (store.Outcome, error) {
	config := journal.Config{Write: a.Write, Resumable: true, Stop: a.Stopped, Secrets: journal.SecretsOf(r.Program.Secrets)}
	config.Start, _ = json.Marshal(a.Request)
	if len(a.Past) > 0 {
		var err error
		if config.Past, err = journal.Read(a.Past); err != nil {
			return store.Outcome{}, err
		}
	}
	options := *r.Options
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
	outcome := result.outcome(config.Secrets)
	switch {
	case h == nil || r.Single != nil || a.Cancelled.Err() != nil:
	case r.Server != nil:
		outcome.Public = r.Server.Report(h)
	default:
		r.Service.Report("error", "of run "+a.Name, h)
	}
	return outcome, nil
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
