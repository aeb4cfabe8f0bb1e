// Package runs implements `rillc runs`. It is the body of a separate program, which rillc builds when it is
// first needed, so that rillc itself does not link two databases. Only that program calls it.
package runs

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/app/durable/internal/runner"
	"github.com/rillc/rillc/runtime/internal/store"
)

// command is a command line that rillc has parsed.
type command struct {
	Verb, Store, App string
	Args             []string

	Name, Params, Handler string
	Lines                 bool
	State                 store.State
	Limit                 int
	JSON, Journal         bool
	OlderThan             time.Duration
	Again                 []string

	store *store.Store
	out   io.Writer // buffered, so its error comes at the end
}

// Main runs the command that rillc has passed as JSON in the last argument. It exits with status 1 after an
// error.
func Main() {
	out := bufio.NewWriter(os.Stdout)
	c := &command{out: out}
	err := json.Unmarshal([]byte(os.Args[len(os.Args)-1]), c)
	if err == nil {
		err = c.run()
	}
	if err = errors.Join(err, out.Flush()); err != nil {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			fmt.Fprintln(os.Stderr, "rillc:", line)
		}
		os.Exit(1)
	}
}

func (c *command) run() (err error) {
	address := store.Locate(c.Store)
	if c.Verb != "submit" && !address.Exists() {
		return fmt.Errorf("there is no store %s; name one with --store or RILL_STORE", address)
	}
	open := store.OpenExisting
	if c.Verb == "submit" {
		open = store.Open
	}
	c.store, err = open(context.Background(), address)
	if errors.Is(err, store.ErrNoTables) && (c.Verb == "list" || c.Verb == "prune") {
		fmt.Fprintf(os.Stderr, "rillc: %s has no runs, as none was ever kept in it\n", address)
		return nil
	} else if err != nil {
		return err
	}
	defer c.store.Close()
	return map[string]func() error{
		"submit": c.submit, "list": c.list, "show": c.show, "retry": c.retry, "cancel": c.cancel, "prune": c.prune,
	}[c.Verb]()
}

func (c *command) submit() error {
	if c.App == "" {
		switch apps, err := c.store.Apps(); {
		case err != nil:
			return err
		case len(apps) == 0:
			return errors.New("the store knows no program yet; start a worker first, or give the name of the script or project with --app")
		case len(apps) > 1:
			return fmt.Errorf("the store has the programs %s; choose one with --app", strings.Join(apps, ", "))
		default:
			c.App = apps[0]
		}
	}
	request := store.Request{Args: c.Args, Handler: c.Handler}
	if c.Params != "" {
		request.Body = json.RawMessage(`{"params":` + c.Params + "}")
	}
	if !c.Lines {
		return c.submitOne(c.Name, request)
	}
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, 1<<30)
	for number := 1; lines.Scan(); number++ {
		if lines.Text() == "" {
			continue
		}
		name := c.Name
		if name != "" {
			name = fmt.Sprintf("%s-%d", name, number)
		}
		request.Args = append(c.Args[:len(c.Args):len(c.Args)], lines.Text())
		if err := c.submitOne(name, request); err != nil {
			return err
		}
	}
	return lines.Err()
}

func (c *command) submitOne(name string, request store.Request) error {
	if name == "" {
		name = store.NewName()
	}
	if err := store.CheckName(name); err != nil {
		return err
	}
	if _, _, err := c.store.Submit(c.App, name, request); err != nil {
		return err
	}
	_, err := fmt.Fprintln(c.out, name)
	return err
}

func (c *command) retry() (failures error) {
	for _, name := range c.Args {
		failures = errors.Join(failures, c.retryOne(name))
	}
	return failures
}

func (c *command) retryOne(name string) error {
	run, err := c.store.Get(name)
	if err != nil {
		return err
	}
	retry, err := runner.Retry(c.store, run, c.Again, nil)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.out, "%s is queued again, with %s kept; a worker or RILL_RUN=%[1]s goes on with it\n", name, runner.Calls(retry.Calls))
	return err
}

func (c *command) cancel() (failures error) {
	for _, name := range c.Args {
		run, err := c.store.Cancel(name)
		if err == nil && run.State != store.Cancelled {
			err = fmt.Errorf("the run %q has %s already", name, run.State)
		}
		failures = errors.Join(failures, err)
	}
	return failures
}

func (c *command) prune() error {
	count, err := c.store.Prune(c.App, time.Now().Add(-c.OlderThan))
	_, _ = fmt.Fprintln(c.out, "runs deleted:", count)
	return err
}
