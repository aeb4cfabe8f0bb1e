// Package durable is what `rillc build --durable` adds to a binary: runs that outlast their
// process. Only generated code calls it. See docs/durable.md.
package durable

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/app/durable/internal/runner"
	"github.com/rillc/rillc/runtime/app/record"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
	"github.com/rillc/rillc/runtime/internal/pipe"
	"github.com/rillc/rillc/runtime/internal/store"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// Program identifies a binary to a store, by its name and its version.
type Program = runner.Program

// Served has what a binary that was also built with --serve does differently. It is zero for any other binary.
type Served struct {
	// Work runs a worker that can call the served closures, and returns the exit status. It is used when
	// RILL_WORKER is set.
	Work   func(*app.Service) int
	Replay record.Call
}

// New returns the function for app.Config.Journal. It chooses by the environment whether the process records or
// replays a file, works on the store's queue, or makes one durable run.
func New(program Program, served Served) func(*app.Invocation) (status int, taken bool) {
	return func(i *app.Invocation) (int, bool) {
		name, isWorker := os.Getenv("RILL_RUN"), strings.TrimSpace(os.Getenv("RILL_WORKER")) != ""
		usesFile := os.Getenv("RILL_RECORD") != "" || os.Getenv("RILL_REPLAY") != ""
		var err error
		switch {
		case usesFile && (name != "" || isWorker):
			err = errors.New("RILL_RECORD and RILL_REPLAY do not go with RILL_RUN or RILL_WORKER; `rillc runs show --journal NAME` gives the journal of a durable run")
		case usesFile:
			return record.New(program.Secrets, served.Replay)(i)
		case isWorker && name != "":
			err = errors.New("RILL_WORKER and RILL_RUN are both set; a process takes either the queue's runs or one of its own")
		case isWorker && len(i.Args()) > 0:
			err = fmt.Errorf("unexpected argument %q: with RILL_WORKER set, arguments come with the queued runs", i.Args()[0])
		case isWorker && served.Work != nil:
			return served.Work(i.Service()), true
		case isWorker:
			return runWorker(program, i.Service()), true
		case i.WantsHelp():
			return 0, false
		case name == "":
			return runOne(program, i, store.NewName(), true), true
		default:
			if err = store.CheckName(name); err == nil {
				return runOne(program, i, name, false), true
			}
			err = fmt.Errorf("RILL_RUN: %w", err)
		}
		app.Complain(err)
		return exitUsage, true
	}
}

func runWorker(program Program, service *app.Service) int {
	count, err := runner.WorkerCount(1)
	if err == nil {
		_, err = runner.StopTimeout()
	}
	if err != nil {
		app.Complain(err)
		return exitUsage
	}
	pipe.FailWrites()
	stopping, release := signal.NotifyContext(context.Background(), syscall.SIGINT, syscall.SIGTERM)
	defer release()
	// A signal cancels the hosts' context only while they are being opened. If it did so later, the calls that
	// it cut off would be recorded as failures.
	opening, abort := context.WithCancel(context.Background())
	defer abort()
	opened := context.AfterFunc(stopping, abort)
	options, closeHosts, err := service.Open(opening, os.Stdout, func() {})
	if err == nil {
		opened()
		r := &runner.Runner{Program: program, Service: service, Options: options}
		var stop func()
		if stop, err = r.Work(stopping, runner.TakeAddress(), count); err == nil {
			<-stopping.Done()
			stop()
			release()
		}
		err = errors.Join(err, closeHosts())
	}
	if err != nil {
		app.Complain(err)
		return exitFailure
	}
	return 0
}

// runOne starts or resumes the named run and prints its outcome. A run that has finished is only printed,
// without opening the hosts. With announce, it first says how to resume the run.
func runOne(program Program, i *app.Invocation, name string, announce bool) int {
	if _, _, err := i.Service().Command(i.Args()); err != nil {
		app.Complain(err)
		return exitUsage
	}
	ctx, options := i.Start(false)
	fail := func(err error) int { return i.Print(app.Printout{}, nil, err) }
	worker, err := store.OpenWorker(ctx, runner.TakeAddress(), program.Name, program.Version, app.Complain)
	if err != nil {
		return i.Exit(fail(err))
	}
	worker.Secrets = program.Secrets
	r := &runner.Runner{Program: program, Service: i.Service(), Options: options, Single: i, Announce: !announce}
	request := store.Request{Args: i.Args()}
	run, found, err := find(r, worker, name, request)
	if err != nil || found && run.State.Finished() {
		worker.Close()
		if err != nil {
			return i.Exit(fail(err))
		}
		explainStored(program, run)
		return i.Exit(show(program, i, *options, run))
	}
	closed := false
	status := i.WithHosts(options, func() int {
		if announce {
			app.Complain(fmt.Errorf("if this run is stopped, RILL_RUN=%s goes on with it", name))
		}
		endProgress := showProgress(r)
		run, err := worker.Run(ctx, name, request, r.Execute)
		worker.Close()
		endProgress()
		closed = true
		switch {
		case ctx.Err() != nil:
			return fail(fmt.Errorf("run %q is stopped, as %w; RILL_RUN=%s goes on with it", name, context.Cause(ctx), name))
		case err != nil:
			return fail(err)
		}
		return show(program, i, *options, run)
	})
	if !closed {
		worker.Close()
	}
	return i.Exit(status)
}

// find looks a run up, and first lets it go on if it has failed for a cause that this start may have mended.
func find(r *runner.Runner, worker *store.Worker, name string, request store.Request) (_ store.Run, found bool, _ error) {
	if run, err := worker.Get(name); err == nil { // Find has the same error.
		if err := r.Reopen(&worker.Store, run, request); err != nil {
			return run, true, err
		}
	}
	return worker.Find(name, request)
}

// explainStored says that the script does not run now.
func explainStored(program Program, run store.Run) {
	finished := "had finished"
	if run.Version != program.Version {
		finished = "was finished by another version of the script"
	}
	switch run.State {
	case store.Completed:
		app.Complain(fmt.Errorf("run %q %s; this is its stored result", run.Name, finished))
	case store.Failed:
		app.Complain(fmt.Errorf("run %q %s; this is its stored failure, and `rillc runs retry %s` lets it go on", run.Name, finished, run.Name))
	}
}

// show prints how a run ended, as a binary without a store would have.
func show(program Program, i *app.Invocation, options core.Options, run store.Run) int {
	if run.Outcome == nil {
		return i.Print(app.Printout{}, core.Fatal(core.CodeDisposed, "the run %q was cancelled", run.Name), nil)
	}
	result, err := runner.ResultOf(run, journal.SecretsOf(program.Secrets))
	if err != nil {
		return i.Print(app.Printout{}, nil, err)
	}
	printout, h := core.Run(context.Background(), &options, func(t core.Thread) (app.Printout, *core.Halt) {
		return i.Render(t, result.AsValue())
	})
	return i.Print(printout, h, nil)
}
