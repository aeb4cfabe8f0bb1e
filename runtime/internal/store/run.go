package store

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/dbos-inc/dbos-transact-golang/dbos"

	"github.com/rillc/rillc/runtime/internal/journal"
	"github.com/rillc/rillc/runtime/internal/jsontree"
)

const (
	// format is the version of Request and Outcome.
	format = 1
	// maskedFormat is that of a request which holds a secret. Release 0.2 refuses it.
	maskedFormat = 2
)

// The names that DBOS knows things by.
const (
	runWorkflow = "rill-run"
	runPrefix   = "run/"
	queuePrefix = "runs/"
)

// State is the stage that a run has reached.
type State string

// The states.
const (
	Queued    State = "queued"
	Running   State = "running"
	Completed State = "completed"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

var statuses = map[State][]dbos.WorkflowStatusType{
	Queued:    {dbos.WorkflowStatusEnqueued},
	Running:   {dbos.WorkflowStatusPending},
	Completed: {dbos.WorkflowStatusSuccess},
	Failed:    {dbos.WorkflowStatusError, dbos.WorkflowStatusMaxRecoveryAttemptsExceeded},
	Cancelled: {dbos.WorkflowStatusCancelled},
}

// Known tells whether s is one of the states.
func (s State) Known() bool { return statuses[s] != nil }

// Finished tells whether the run will never go on.
func (s State) Finished() bool { return s != Queued && s != Running }

// Request is what a run is asked to do: a command line, or else a call of a served closure.
type Request struct {
	Format int      `json:"format"`
	Args   []string `json:"args,omitempty"`
	// Body is as for POST /run.
	Body    json.RawMessage `json:"body,omitempty"`
	Handler string          `json:"handler,omitempty"`
	// Masked stands for all the rest in the store, if that holds a secret.
	Masked json.RawMessage `json:"masked,omitempty"`
	// unset names the secrets in it that have no value in this process.
	unset []string
}

func (r Request) text() string {
	r.Format = format
	data, _ := journal.MarshalJSON(r) // Its Body has been checked.
	return string(data)
}

// pack returns a request as it is stored.
func (s *Store) pack(r Request) string {
	masked := journal.SecretsOf(s.Secrets).MaskJSON([]byte(r.text()))
	if masked == nil {
		return r.text()
	}
	data, _ := json.Marshal(Request{Format: maskedFormat, Masked: masked})
	return string(data)
}

// request reads what a run is asked to do. A retry may have replaced the input of its workflow.
func (s *Store) request(run Run, input any) (r Request, err error) {
	if run.marks.Request != "" {
		input = run.marks.Request
	}
	if err := unpack(run.Name, "request", input, maskedFormat, &r); err != nil || r.Masked == nil {
		return r, err
	}
	data, unset, err := journal.SecretsOf(s.Secrets).UnmaskJSON(r.Masked)
	r = Request{unset: unset}
	if err == nil && unset != nil {
		_ = json.Unmarshal(data, &r) // The name of a secret that was a number is no JSON.
		return r, nil
	}
	return r, unpack(run.Name, "request", string(data), format, &r)
}

// Same reports whether two requests are equal, apart from the layout and the order of keys in their bodies.
// Numbers are compared by their digits.
func (r Request) Same(other Request) bool {
	these, err := jsontree.Parse([]byte(r.text()))
	those, otherErr := jsontree.Parse([]byte(other.text()))
	return err == nil && otherErr == nil && reflect.DeepEqual(these, those)
}

// Outcome is how a run ended. Its values are encoded by journal.Encode.
type Outcome struct {
	Format int `json:"format"`
	// Chunks is set if the result is a stream. Value is then its resolution.
	Chunks json.RawMessage `json:"chunks,omitempty"`
	Value  json.RawMessage `json:"value,omitempty"`
	// IsJSON is set if Value is a string that holds the result as JSON.
	IsJSON bool            `json:"is_json,omitempty"`
	Halt   json.RawMessage `json:"halt,omitempty"`
	// Public is what a client of the server may know of the halt.
	Public  json.RawMessage `json:"public,omitempty"`
	Secrets []string        `json:"secrets,omitempty"`
}

// Run is what the store knows of a run.
type Run struct {
	Name, App string
	State     State
	// Version is that of the script that began it, or "".
	Version string
	// Worker is the process that took it last, or "".
	Worker            string
	Created, Finished time.Time
	// Problem says why its worker could not go on with it, or is "".
	Problem string
	// Attempts counts the times that a worker has taken it.
	Attempts int
	// Tally may be nil or a second old, and Unattended is not set, until Inspect has seen the run.
	Tally *journal.Tally
	// Unattended is set if the run has not finished, and no live worker has it or would take it.
	Unattended bool

	// Request and Outcome are filled in by Get, but not by List. Outcome is nil unless the run has completed or
	// failed.
	Request Request
	Outcome *Outcome

	status dbos.WorkflowStatus
	marks  marks
}

// Refusal is an error that the request caused, and not a failure of the store.
type Refusal struct {
	// Missing is set if there is no such run. Otherwise an existing run conflicts with the request.
	Missing bool
	Message string
}

func (r *Refusal) Error() string { return r.Message }

// NewName gives a name that no run has.
func NewName() string {
	return time.Now().UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:10])
}

// CheckName refuses what cannot be a run's name.
func CheckName(name string) error {
	if name == "" || len(name) > 200 || !utf8.ValidString(name) || strings.ContainsFunc(name, func(c rune) bool { return !unicode.IsPrint(c) }) {
		return errors.New("the name of a run must be 1 to 200 bytes of printable text")
	}
	return nil
}

func runOf(status dbos.WorkflowStatus) Run {
	run := Run{
		Name: strings.TrimPrefix(status.ID, runPrefix), App: status.ApplicationName, State: Running, Version: status.ApplicationVersion,
		Created: status.CreatedAt, Finished: status.CompletedAt, status: status, marks: marksOf(status),
	}
	run.Attempts, run.Tally = run.marks.Earlier+status.Attempts, run.marks.Tally
	if run.Version == noVersion {
		run.Version = ""
	}
	for state, those := range statuses {
		if slices.Contains(those, status.Status) {
			run.State = state
		}
	}
	if run.State != Queued && run.Version != "" {
		run.Worker = status.ExecutorID
	}
	if !run.State.Finished() && run.marks.Cancelled {
		run.State = Cancelled
	}
	if !run.State.Finished() {
		run.Problem = run.marks.Problem
	}
	return run
}

// list gives workflows without their inputs and outputs, unless an option asks for them.
func (s *Store) list(limit time.Duration, workflow string, options ...dbos.ListWorkflowsOption) ([]dbos.WorkflowStatus, error) {
	ctx, cancel := s.bounded(limit)
	defer cancel()
	found, err := dbos.ListWorkflows(ctx, append([]dbos.ListWorkflowsOption{
		dbos.WithFilterName(workflow), dbos.WithFilterLoadInput(false), dbos.WithFilterLoadOutput(false),
	}, options...)...)
	return found, s.failed(err)
}

// Get returns a run of any program, with its request and its outcome.
func (s *Store) Get(name string) (Run, error) {
	var found []dbos.WorkflowStatus
	if CheckName(name) == nil {
		var err error
		found, err = s.list(requestTime, runWorkflow,
			dbos.WithFilterWorkflowIDs(runPrefix+name), dbos.WithFilterLoadInput(true), dbos.WithFilterLoadOutput(true))
		if err != nil {
			return Run{}, err
		}
	}
	if len(found) == 0 {
		return Run{}, &Refusal{Missing: true, Message: fmt.Sprintf("there is no run %q", name)}
	}
	run := runOf(found[0])
	var err error
	run.Request, err = s.request(run, found[0].Input)
	if err == nil && (run.State == Completed || run.State == Failed) {
		run.Outcome = new(Outcome)
		err = unpack(name, "outcome", found[0].Output, format, run.Outcome)
	}
	return run, err
}

// unpack decodes a stored Request or Outcome. It refuses a newer format before it reads anything else.
func unpack(name, what string, stored any, newest int, into any) error {
	text, _ := stored.(string)
	var head struct{ Format int }
	if err := json.Unmarshal([]byte(text), &head); err == nil && head.Format > newest {
		return fmt.Errorf("the %s of run %q has format %d, and this binary reads up to %d; use a newer rillc", what, name, head.Format, newest)
	}
	if head.Format < 1 || json.Unmarshal([]byte(text), into) != nil {
		return fmt.Errorf("the %s of run %q is damaged", what, name)
	}
	return nil
}
