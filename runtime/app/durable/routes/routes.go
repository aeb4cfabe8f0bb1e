// Package routes is linked into a binary that was built with both --durable and --serve. It has the /runs
// routes, and a worker that can call the served closures. Only generated code calls it.
package routes

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"time"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/app/durable"
	"github.com/rillc/rillc/runtime/app/durable/internal/runner"
	"github.com/rillc/rillc/runtime/app/serve"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
	"github.com/rillc/rillc/runtime/internal/store"
)

// defaultWorkers is how many runs a server takes at a time if RILL_WORKER does not say.
const defaultWorkers = 4

// New returns the extension that adds the routes to a server. Unless RILL_WORKER is 0, it also makes the server
// a worker.
func New(program runner.Program) serve.Extension {
	return func(s *serve.Server) (stop func(), err error) {
		count, err := runner.WorkerCount(0)
		if err != nil {
			return nil, err
		}
		address := runner.TakeAddress()
		r := &routes{program: program, server: s}
		if r.store, err = store.Open(context.Background(), address); err != nil {
			return nil, err
		}
		r.store.Secrets = program.Secrets
		r.add()
		if count == 0 {
			return r.store.Close, nil
		} else if count < 0 {
			count = defaultWorkers
		}
		stopWork, err := work(program, s, address, count)
		if err != nil {
			r.store.Close()
			return nil, err
		}
		return func() { stopWork(); r.store.Close() }, nil
	}
}

// Served returns the worker and the replay for a process that is started without RILL_SERVE. Both can still call
// the served closures.
func Served(project serve.Project, program runner.Program) durable.Served {
	worker := serve.Headless(project, func(s *serve.Server) (stop func(), err error) {
		count, err := runner.WorkerCount(1)
		if err != nil {
			return nil, err
		}
		return work(program, s, runner.TakeAddress(), count)
	})
	return durable.Served{Work: worker, Replay: func(t core.Thread, service *app.Service, handler string, body []byte) (core.Value, *core.Halt) {
		return serve.CallOnce(t, project, service, handler, body)
	}}
}

func work(program runner.Program, s *serve.Server, address store.Address, count int) (stop func(), err error) {
	r := &runner.Runner{Program: program, Service: s.Service(), Options: s.Options(), Server: served{s}}
	return r.Work(context.Background(), address, count)
}

// served adapts a serve.Server to runner.Server.
type served struct{ server *serve.Server }

func (s served) Call(t core.Thread, name string, body []byte) ([]byte, *core.Halt) {
	handler, failure := s.server.Handler(name)
	if failure != nil {
		return nil, core.Failure(failure.Code, failure.Message, "script", core.Value{}, nil)
	}
	return handler.Run(t, body)
}

func (s served) Report(h *core.Halt) json.RawMessage {
	data, _ := json.Marshal(s.server.Failure(h))
	return data
}

type routes struct {
	program runner.Program
	server  *serve.Server
	store   *store.Store
}

func (r *routes) add() {
	r.server.Handle("POST /runs", r.submit)
	r.server.Handle("POST /agents/{name}/runs", r.submit)
	r.server.Handle("GET /runs/{id}", func(w http.ResponseWriter, request *http.Request, _ []byte) {
		run, err := r.find(request.PathValue("id"))
		r.reply(w, http.StatusOK, run, err)
	})
	r.server.Handle("DELETE /runs/{id}", r.cancel)
	r.server.Handle("POST /runs/{id}/retry", r.retry)
	describe(r.server)
}

func (r *routes) submit(w http.ResponseWriter, request *http.Request, body []byte) {
	handler, failure := r.server.Handler(request.PathValue("name"))
	if failure == nil {
		failure = handler.Check(body)
	}
	if failure != nil {
		failure.Write(w)
		return
	}
	var fields map[string]json.RawMessage
	name := store.NewName()
	if json.Unmarshal(body, &fields) != nil || fields["id"] != nil && json.Unmarshal(fields["id"], &name) != nil || store.CheckName(name) != nil {
		(&serve.Failure{
			Status: http.StatusBadRequest, Code: core.CodeInvalidInput, Field: "id", Message: `"id" must be a string of 1 to 200 bytes of printable text`,
		}).Write(w)
		return
	}
	body, _ = json.Marshal(struct {
		Params  json.RawMessage `json:"params,omitempty"`
		Timeout json.RawMessage `json:"timeout,omitempty"`
	}{fields["params"], fields["timeout"]})
	run, isNew, err := r.store.Submit(r.program.Name, name, store.Request{Handler: handler.Name(), Body: body})
	status := http.StatusOK
	if isNew {
		status = http.StatusAccepted
	}
	if err == nil {
		w.Header().Set("Location", "/runs/"+url.PathEscape(name))
	}
	r.reply(w, status, run, err)
}

// find returns a run of this program. Another program's run is reported as missing, so that a client learns
// nothing of it.
func (r *routes) find(name string) (store.Run, error) {
	run, err := r.store.Get(name)
	if run.App != "" && run.App != r.program.Name {
		return run, &store.Refusal{Missing: true}
	}
	return run, err
}

func (r *routes) cancel(w http.ResponseWriter, request *http.Request, _ []byte) {
	run, err := r.find(request.PathValue("id"))
	if err == nil {
		run, err = r.store.Cancel(run.Name)
	}
	if err == nil && run.State != store.Cancelled {
		(&serve.Failure{Status: http.StatusConflict, Code: "CONFLICT", Message: "The run has " + string(run.State) + " already"}).Write(w)
		return
	}
	r.reply(w, http.StatusOK, run, err)
}

func (r *routes) retry(w http.ResponseWriter, request *http.Request, _ []byte) {
	run, err := r.find(request.PathValue("id"))
	var retry *store.Retry
	if err == nil {
		retry, err = runner.Retry(r.store, run, nil, nil)
	}
	switch refusal, refused := errors.AsType[*store.Refusal](err); {
	case err == nil:
		serve.WriteJSON(w, http.StatusAccepted, view{ID: run.Name, State: store.Queued, Created: run.Created.UTC(), Kept: &retry.Calls})
	case refused && !refusal.Missing:
		(&serve.Failure{Status: http.StatusConflict, Code: "CONFLICT", Message: "The run is " + string(run.State)}).Write(w)
	default:
		r.reply(w, http.StatusOK, run, err)
	}
}

// view is a run as a client sees it.
type view struct {
	ID       string          `json:"id"`
	State    store.State     `json:"state"`
	Created  time.Time       `json:"created"`
	Finished time.Time       `json:"finished,omitzero"`
	Result   json.RawMessage `json:"result,omitempty"`
	Error    string          `json:"error,omitempty"`
	Code     string          `json:"code,omitempty"`
	// LogID finds the halt in the log of the worker.
	LogID string `json:"log_id,omitempty"`
	// Kept is the number of calls that a retry keeps.
	Kept *int `json:"kept,omitempty"`
}

func (r *routes) reply(w http.ResponseWriter, status int, run store.Run, err error) {
	v := view{ID: run.Name, State: run.State, Created: run.Created.UTC(), Finished: run.Finished.UTC()}
	if err == nil && run.Outcome != nil {
		err = r.addOutcome(&v, run)
	}
	switch refusal, refused := errors.AsType[*store.Refusal](err); {
	case err == nil:
		serve.WriteJSON(w, status, v)
	case !refused:
		app.Complain(err)
		(&serve.Failure{Status: http.StatusServiceUnavailable, Code: "UNAVAILABLE", Message: "The store of runs has failed"}).Write(w)
	case refusal.Missing:
		(&serve.Failure{Status: http.StatusNotFound, Code: "NOT_FOUND", Message: "There is no such run"}).Write(w)
	default:
		(&serve.Failure{Status: http.StatusConflict, Code: "CONFLICT", Field: "id", Message: "Another request has a run with this id"}).Write(w)
	}
}

func (r *routes) addOutcome(v *view, run store.Run) error {
	result, err := runner.ResultOf(run, journal.SecretsOf(r.program.Secrets))
	switch {
	case err != nil:
	case result.Halt == nil:
		v.Result = result.JSON()
	default:
		failure := serve.Failure{Message: "Internal server error", Code: result.Halt.Code()}
		_ = json.Unmarshal(run.Outcome.Public, &failure) // A worker that cannot serve leaves none.
		v.Error, v.Code, v.LogID = failure.Message, failure.Code, failure.ID
	}
	return err
}
