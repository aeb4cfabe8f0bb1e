// Package serve is `rillc serve`, which builds with --serve, runs the binary, and builds again when a file changes.
package serve

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
)

const (
	// defaultAddress has the port of upstream's agent server.
	defaultAddress = "127.0.0.1:3000"
	// pollTime is how often the sources are read. Reading them needs no care for how an editor saves.
	pollTime = 300 * time.Millisecond
)

type watcher struct {
	options       driver.Options
	reporter      cli.Reporter
	path, address string
	// inputs only grow, so that a file is still watched after a build that failed before reading it.
	inputs cache.Inputs
}

// Command makes the subcommand.
func Command() *cobra.Command {
	w := watcher{options: driver.Options{Here: true, Serve: true}}
	cmd := &cobra.Command{
		Use:   "serve [flags] [DIR|FILE] [ADDRESS]",
		Short: "Serve a project or a script over HTTP and MCP, and rebuild it when it changes",
		Long: "Serve a project or a script over HTTP and MCP, and rebuild it when a file changes.\n\n" +
			"ADDRESS is a host and a port, or mcp for MCP over stdio. The default is RILL_SERVE, or else " + defaultAddress + ".\n" +
			"To deploy, use `rillc build --serve`.",
		Example:           "  rillc serve ./project\n  rillc serve tools.rill 127.0.0.1:8080\n  rillc serve tools.rill mcp",
		Args:              cobra.MaximumNArgs(2),
		ValidArgsFunction: cli.CompleteScripts,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 && !driver.InProject() {
				return cli.Usage("name a script or a project's folder; there is no rill-config.json here")
			}
			w.path, w.address = ".", os.Getenv("RILL_SERVE")
			if len(args) > 0 {
				w.path = args[0]
			}
			if len(args) > 1 {
				w.address = args[1]
			}
			if w.address == "" {
				w.address = defaultAddress
			}
			if w.path == "-" {
				return cli.Usage("a served script has to be in a file")
			}
			return w.serve(cmd.Context())
		},
	}
	cli.AddCompileFlags(cmd, &w.options)
	cli.AddLimitFlags(cmd, &w.options.Limits)
	w.reporter.AddFlags(cmd)
	return cmd
}

// serve ends if the first build or the first server fails. After that, a fault waits for the next change.
func (w *watcher) serve(ctx context.Context) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	current, err := w.build(ctx)
	if ctx.Err() != nil && err != nil {
		return nil
	}
	if err != nil {
		return err
	}
	defer func() { current.close() }()
	if err := current.start(w.address); err != nil {
		return err
	}
	ended, isFirst, poll := current.ended, true, time.Tick(pollTime)
	if w.address == "mcp" {
		poll = nil // The client's session would not outlive the process.
	}
	for {
		select {
		case <-ctx.Done():
			return current.finish()
		case <-ended:
			if isFirst || ctx.Err() != nil {
				return current.status()
			}
			ended = nil
			say("the server has ended; waiting for a change")
		case <-poll:
			if !w.inputs.Changed() {
				continue
			}
			next := w.rebuild(ctx)
			if next == nil {
				continue
			}
			current.replace()
			current.close()
			w.address = current.announced.orElse(w.address) // so that port 0 picks only once
			current = next
			if ctx.Err() != nil {
				return nil
			}
			if err := current.start(w.address); err != nil {
				return err
			}
			ended, isFirst = current.ended, false
		}
	}
}

func say(text string) { fmt.Fprintln(os.Stderr, "rillc:", text) }

func (w *watcher) rebuild(ctx context.Context) *server {
	say("a file has changed; building again")
	next, err := w.build(ctx)
	if err != nil && ctx.Err() == nil {
		if !errors.Is(err, cli.ErrReported) {
			say(err.Error())
		}
		say("the build failed, so the server stays as it was")
	}
	return next
}

func (w *watcher) build(ctx context.Context) (*server, error) {
	file := w.path
	if info, err := os.Stat(file); err == nil && info.IsDir() {
		file = filepath.Join(file, project.FileName)
	}
	w.inputs.Note(file)
	w.inputs.Note(filepath.Join(filepath.Dir(file), ".env"))
	targets, err := driver.Open([]string{w.path})
	if err != nil {
		return nil, err
	}
	compiled, err := driver.Compile(ctx, targets[0], w.options)
	if err != nil {
		return nil, err
	}
	w.inputs.Add(&compiled.Inputs)
	built := &server{name: targets[0].Name(), close: compiled.Close}
	if err = w.reporter.Report(os.Stderr, compiled.Diagnostics); err == nil {
		built.binary, err = compiled.Build(ctx, "")
	}
	if err != nil {
		compiled.Close()
		return nil, err
	}
	return built, nil
}
