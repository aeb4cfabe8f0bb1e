package runs

import (
	"encoding/json"
	"fmt"
	"os"
	"text/tabwriter"
	"time"

	"github.com/rillc/rillc/runtime/app/durable/internal/runner"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
	"github.com/rillc/rillc/runtime/internal/store"
)

// view is a run as it is printed.
type view struct {
	Name     string      `json:"name"`
	App      string      `json:"app"`
	State    store.State `json:"state"`
	Version  string      `json:"version,omitempty"`
	Worker   string      `json:"worker,omitempty"`
	Created  time.Time   `json:"created"`
	Finished time.Time   `json:"finished,omitzero"`
	Problem  string      `json:"problem,omitempty"`
	Attempts int         `json:"attempts"`
	// The tally is absent if the journal is damaged.
	*journal.Tally
	Unattended bool            `json:"no_live_worker,omitempty"`
	Args       []string        `json:"args,omitempty"`
	Handler    string          `json:"handler,omitempty"`
	Body       json.RawMessage `json:"body,omitempty"`
	Result     json.RawMessage `json:"result,omitempty"`
	Error      string          `json:"error,omitempty"`
	Code       string          `json:"code,omitempty"`
	At         string          `json:"at,omitempty"`
}

func viewOf(run store.Run) view {
	return view{
		Name: run.Name, App: run.App, State: run.State, Version: run.Version, Worker: run.Worker, Problem: run.Problem,
		Attempts: run.Attempts, Tally: run.Tally, Unattended: run.Unattended,
		Created: run.Created.UTC(), Finished: run.Finished.UTC(), Args: run.Request.Args, Handler: run.Request.Handler, Body: run.Request.Body,
	}
}

// cost words the calls and the models' tokens.
func (v view) cost() (calls, tokens string) {
	if v.Tally == nil {
		return "?", "?"
	}
	return fmt.Sprint(v.Calls), fmt.Sprint(v.InputTokens + v.OutputTokens)
}

// note says why a run is not getting on, or is "".
func (v view) note() string {
	if v.Unattended {
		return "no live worker"
	} else if v.Problem != "" {
		return "cannot go on"
	}
	return ""
}

func (c *command) printJSON(v any) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(v)
}

func moment(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.RFC3339)
}

func (c *command) list() error {
	runs, err := c.store.List(c.App, c.State, c.Limit)
	if err == nil {
		err = c.store.Inspect(runs)
	}
	if err != nil {
		return err
	}
	if len(runs) == c.Limit && c.Limit > 0 {
		fmt.Fprintf(os.Stderr, "rillc: these are the newest %d runs; --limit 0 lists all\n", c.Limit)
	}
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	if !c.JSON {
		_, _ = fmt.Fprintln(table, "NAME\tSTATE\tAPP\tCREATED\tFINISHED\tCALLS\tTOKENS\tATTEMPTS\tNOTE")
	}
	for _, run := range runs {
		if v := viewOf(run); !c.JSON {
			calls, tokens := v.cost()
			_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%d\t%s\n",
				v.Name, v.State, v.App, moment(v.Created), moment(v.Finished), calls, tokens, v.Attempts, v.note())
		} else if err := c.printJSON(v); err != nil {
			return err
		}
	}
	return table.Flush()
}

func (c *command) show() error {
	run, err := c.store.Get(c.Args[0])
	if err != nil {
		return err
	}
	if c.Journal {
		return c.printJournal(run.Name)
	}
	inspected := []store.Run{run}
	if err := c.store.Inspect(inspected); err != nil {
		return err
	}
	v := viewOf(inspected[0])
	if run.Outcome != nil {
		result, err := runner.ResultOf(run, nil)
		if err != nil {
			return err
		}
		v.addResult(result)
	}
	if c.JSON {
		return c.printJSON(v)
	}
	args := ""
	if v.Args != nil {
		args = fmt.Sprintf("%q", v.Args)
	}
	calls, tokens := v.cost()
	if v.Tally != nil && tokens != "0" {
		tokens += fmt.Sprintf(" (%d in, %d out)", v.InputTokens, v.OutputTokens)
	}
	for _, row := range [][2]string{
		{"name", v.Name}, {"state", string(v.State)}, {"app", v.App}, {"version", v.Version}, {"worker", v.Worker},
		{"created", moment(v.Created)}, {"finished", moment(v.Finished)}, {"args", args}, {"handler", v.Handler}, {"body", string(v.Body)},
		{"attempts", fmt.Sprint(v.Attempts)}, {"calls", calls}, {"tokens", tokens}, {"note", v.note()},
		{"problem", v.Problem}, {"result", string(v.Result)}, {"code", v.Code}, {"error", v.Error}, {"at", v.At},
	} {
		if row[1] != "" {
			_, _ = fmt.Fprintf(c.out, "%-9s %s\n", row[0]+":", row[1])
		}
	}
	return nil
}

func (c *command) printJournal(name string) error {
	for line, err := range journal.Latest(c.store.Journal(name)) {
		if err == nil {
			_, err = c.out.Write(line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *view) addResult(result runner.Result) {
	h := result.Halt
	if h == nil {
		v.Result = result.JSON()
		return
	}
	v.Error, v.Code = h.Message(), h.Code()
	var origin *core.Site
	for _, frame := range h.Trace() {
		if origin == nil {
			origin = frame.Site
		}
	}
	v.At = origin.String()
}
