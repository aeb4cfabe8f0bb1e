// Package repl is `rillc repl`, which runs each entry on the evaluator and keeps the variables between them.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/internal/machine"
	"github.com/rillc/rillc/internal/machine/optional"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/rt"
)

type repl struct {
	limits    driver.Limits
	reporter  cli.Reporter
	variables *variables
	session   *app.Session
	entries   int
}

// Command makes the subcommand.
func Command() *cobra.Command {
	r := repl{variables: newVariables()}
	cmd := &cobra.Command{
		Use:   "repl [flags]",
		Short: "Try rill line by line",
		Long: "Read entries from standard input, run each, and print its result.\n\n" +
			"Variables stay from one entry to the next. Ctrl-C stops an entry, and Ctrl-D leaves.",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(cmd *cobra.Command, _ []string) error { return r.run(cmd.Context()) },
	}
	cli.AddLimitFlags(cmd, &r.limits)
	r.reporter.AddFlags(cmd)
	return cmd
}

func (r *repl) run(ctx context.Context) (err error) {
	cli.FinishCompiling()
	r.session, err = app.NewSession(app.Config{
		Timeout: r.limits.Timeout, MaxIterations: r.limits.MaxIterations, MaxDepth: r.limits.MaxDepth, MaxSize: r.limits.MaxSize,
	})
	if err != nil {
		return cli.Usage("%w", err)
	}
	input := newInput(r.variables.names)
	for {
		entry, readErr := readEntry(input)
		if err := driver.Protect(func() error { return r.evaluate(ctx, entry, input.isTerminal()) }); err != nil && !errors.Is(err, cli.ErrReported) {
			fmt.Fprintln(os.Stderr, "rillc:", err)
		}
		if errors.Is(readErr, io.EOF) {
			return nil
		}
		if readErr != nil {
			return readErr
		}
	}
}

// readEntry reads lines until they are a whole entry. With an error, it gives those that it has.
func readEntry(input lineReader) (entry []byte, _ error) {
	for {
		line, err := input.readLine(entry != nil)
		if errors.Is(err, errInterrupted) {
			return nil, nil
		}
		entry = append(entry, line...)
		if err != nil || !parser.IsUnfinished(entry) {
			return entry, err
		}
	}
}

func (r *repl) evaluate(ctx context.Context, entry []byte, isInteractive bool) error {
	script, diagnostics := parser.Parse(fmt.Sprintf("<entry %d>", r.entries+1), entry)
	if len(script.Statements)+len(diagnostics) == 0 {
		return nil
	}
	r.entries++
	var program *ir.Program
	if len(diagnostics) == 0 {
		program, diagnostics = compile.Script(script, ir.Config{
			Session: r.variables.session(), Evaluated: true, TakesClosures: true,
			MissingHost: func(string) string { return "the REPL has no hosts; put the code in a file, for `rillc run`" },
		})
	}
	if err := r.reporter.Report(os.Stderr, diagnostics); err != nil {
		return err
	}
	translated, err := machine.Translate(program, machine.Links{Hosts: r.variables.links(), Optional: optional.Function})
	if err != nil {
		return err
	}
	if isInteractive {
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, os.Interrupt)
		defer stop()
	}
	r.session.Run(ctx, app.Script{
		Atoms: program.Atoms,
		Run: func(t rt.Thread, input rt.Value) (rt.Value, *rt.Halt) {
			return translated.Run(t, new(machine.Env), input)
		},
	})
	return nil
}
