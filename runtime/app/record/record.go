// Package record is what `rillc build --journal` adds to a binary: RILL_RECORD and RILL_REPLAY.
// Only generated code calls it. See docs/durable.md.
package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
)

const exitUsage = 2

// Secrets gives the values of the config's credentials, and of the variables that are named
// and set. It is nil for a binary without a config.
type Secrets func(names ...string) map[string]string

// Call makes the call of a served closure, and gives its result as JSON. It is nil for a binary that
// has no /runs routes.
type Call func(t core.Thread, service *app.Service, handler string, body []byte) (core.Value, *core.Halt)

// New returns the function for app.Config.Journal. It takes the run over if RILL_RECORD or RILL_REPLAY is set.
func New(secrets Secrets, call Call) func(*app.Invocation) (status int, taken bool) {
	return func(i *app.Invocation) (int, bool) {
		recordTo, replayFrom := os.Getenv("RILL_RECORD"), os.Getenv("RILL_REPLAY")
		// A program that the script starts must not write over the same file.
		_, _ = os.Unsetenv("RILL_RECORD"), os.Unsetenv("RILL_REPLAY")
		switch {
		case os.Getenv("RILL_RUN") != "" || os.Getenv("RILL_WORKER") != "":
			return refuse(errors.New("RILL_RUN and RILL_WORKER need a binary that was built with --durable"))
		case recordTo != "" && replayFrom != "":
			return refuse(errors.New("RILL_RECORD and RILL_REPLAY are both set; a run either records or replays"))
		case replayFrom != "":
			return replay(i, replayFrom, secrets, call), true
		case recordTo != "" && !i.WantsHelp():
			return record(i, recordTo, secrets), true
		}
		return 0, false
	}
}

func refuse(err error) (status int, taken bool) {
	app.Complain(err)
	return exitUsage, true
}

func record(i *app.Invocation, path string, secrets Secrets) int {
	command, atoms, err := i.Service().Command(i.Args())
	if err != nil {
		app.Complain(err)
		return exitUsage
	}
	ctx, options := i.Start(true)
	options.Atoms = atoms
	return i.Exit(i.WithHosts(options, func() int {
		file, err := journal.Create(path)
		if err != nil {
			return i.Print(app.Printout{}, nil, fmt.Errorf("RILL_RECORD: %w", err))
		}
		config := journal.Config{Write: file.Write, Secrets: journal.SecretsOf(secrets)}
		config.Start, _ = journal.MarshalJSON(start{Args: i.Args()})
		result, h, err := journal.Run(ctx, options, config, rendering(i, command))
		if err = errors.Join(err, file.Close()); err != nil {
			err = fmt.Errorf("the run was stopped, as RILL_RECORD cannot be written: %w", err)
		}
		return i.Print(result, h, err)
	}))
}

// start is what a binary keeps in journal.Header.Start, so that a replay needs no arguments. A store.Request has
// the same fields, so the journal of a durable run can be replayed too.
type start struct {
	Args    []string        `json:"args,omitempty"`
	Body    json.RawMessage `json:"body,omitempty"`
	Handler string          `json:"handler,omitempty"`
}

func replay(i *app.Invocation, path string, secrets Secrets, call Call) int {
	ctx, options := i.Start(false)
	fail := func(err error) int { return i.Exit(i.Print(app.Printout{}, nil, fmt.Errorf("RILL_REPLAY: %w", err))) }
	past, err := journal.ReadFile(path)
	if err != nil {
		return fail(err)
	}
	began := start{Args: i.Args()}
	config := journal.Config{Past: past, Secrets: journal.SecretsOf(secrets)}
	config.Warn = func(message string) { app.Complain(fmt.Errorf("warning: %s", message)) }
	recorded, err := past.Began(config.Secrets)
	if err != nil || len(began.Args) == 0 && recorded != nil && json.Unmarshal(recorded, &began) != nil {
		return fail(fmt.Errorf("%s is not the journal of a binary's run", path))
	}
	command, atoms, err := i.Service().Command(began.Args)
	switch {
	case began.Body != nil && call == nil:
		return fail(fmt.Errorf("%s is the journal of a request to a server; replay it with a binary that was built with --durable and --serve", path))
	case err != nil:
		return fail(err)
	case began.Body != nil:
		command = func(t core.Thread) (core.Value, *core.Halt) { return call(t, i.Service(), began.Handler, began.Body) }
	}
	options.Atoms = atoms
	return i.Exit(i.Print(journal.Run(ctx, options, config, rendering(i, command))))
}

func rendering(i *app.Invocation, command func(core.Thread) (core.Value, *core.Halt)) func(core.Thread) (app.Printout, *core.Halt) {
	return func(t core.Thread) (app.Printout, *core.Halt) {
		i.WatchMemory(t)
		result, h := command(t)
		if h != nil {
			return app.Printout{}, h
		}
		journal.NoteResult(t, result)
		return i.Render(t, result)
	}
}
