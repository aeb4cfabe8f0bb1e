// Package runs is `rillc runs`. It reads the command line, and leaves the work to a program that it
// builds once from runtime/app/durable/runs: the databases would slow every start of rillc.
package runs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/run"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
)

// command has the fields of the type of that name in runtime/app/durable/runs.
type command struct {
	Verb, Store, App string
	Args             []string

	Name, Params, Handler string
	Lines                 bool
	State                 string
	Limit                 int
	JSON, Journal         bool
	OlderThan             time.Duration
	Again                 []string
}

var states = []string{"queued", "running", "completed", "failed", "cancelled"}

// Command makes the subcommand.
func Command() *cobra.Command {
	c := new(command)
	group := &cobra.Command{
		Use:   "runs",
		Short: "Submit, list, show, retry, cancel and prune durable runs",
		Long:  "Submit, list, show, retry, cancel and prune the runs of binaries that were built with --durable.",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return cli.Usage("say what to do: submit, list, show, retry, cancel or prune")
		},
	}
	group.PersistentFlags().StringVar(&c.Store, "store", "", "a SQLite `file` or a postgres:// URL (default: $RILL_STORE, or rill-runs.db)")
	add := func(use, short string, args cobra.PositionalArgs) *cobra.Command {
		cmd := &cobra.Command{Use: use, Short: short, Args: args, ValidArgsFunction: cobra.NoFileCompletions, RunE: c.run}
		group.AddCommand(cmd)
		return cmd
	}
	const appUsage = "the `name` of the script or project"

	submit := add("submit [flags] [--] [ARG...]", "Queue a run with these arguments, and print its name", cobra.ArbitraryArgs)
	submit.Example = "  rillc runs submit --name march -- --month 3\n  ls docs | rillc runs submit --lines"
	submit.Flags().StringVar(&c.App, "app", "", appUsage+" (default: the only one that the store knows)")
	submit.Flags().StringVar(&c.Name, "name", "", "the run's `name`; a second submit of it queues nothing")
	submit.Flags().BoolVar(&c.Lines, "lines", false, "queue a run for each line of standard input, which is its last argument")
	submit.Flags().StringVar(&c.Params, "params", "", "call a served closure with this `JSON` object, as POST /runs does")
	submit.Flags().StringVar(&c.Handler, "handler", "", "the `closure` that --params is for (default: the first)")

	list := add("list", "List runs, newest first", cobra.NoArgs)
	list.Flags().StringVar(&c.App, "app", "", appUsage)
	list.Flags().StringVar(&c.State, "state", "", "only runs in this `state`: "+strings.Join(states, ", "))
	list.Flags().IntVar(&c.Limit, "limit", 0, "the most runs to list, or 0 for all")
	list.Flags().BoolVar(&c.JSON, "json", false, "print a line of JSON for each")

	show := add("show NAME", "Show a run's state, and its result", cobra.ExactArgs(1))
	show.Flags().BoolVar(&c.JSON, "json", false, "print JSON")
	show.Flags().BoolVar(&c.Journal, "journal", false, "print the run's journal, for RILL_REPLAY")

	retry := add("retry NAME...", "Let failed runs go on, and keep the calls that they have made", cobra.MinimumNArgs(1))
	retry.Example = "  rillc runs retry monday\n  rillc runs retry monday --again fs::read"
	retry.Flags().StringArrayVar(&c.Again, "again", nil, "make the calls of this `function` or mount again, or the call with this key")

	add("cancel NAME...", "Cancel runs", cobra.MinimumNArgs(1))

	prune := add("prune", "Delete finished runs and their journals", cobra.NoArgs)
	prune.Flags().StringVar(&c.App, "app", "", appUsage)
	c.OlderThan = 7 * day
	prune.Flags().Var((*age)(&c.OlderThan), "older-than", "only runs that finished at least this `long` ago, such as 30d or 12h; 0 is all")
	return group
}

const day = 24 * time.Hour

// age is a flag's duration, which may start with a number of days.
type age time.Duration

func (*age) Type() string { return "duration" }

func (a *age) String() string { return fmt.Sprintf("%gd", float64(*a)/float64(day)) }

func (a *age) Set(text string) error {
	const mostDays = 50_000
	count, rest, hasDays := strings.Cut(text, "d")
	if !hasDays {
		count, rest = "0", text
	} else if rest == "" {
		rest = "0"
	}
	days, daysErr := strconv.ParseFloat(count, 64)
	more, err := time.ParseDuration(rest)
	if inRange := math.Abs(days) <= mostDays; daysErr != nil || err != nil || !inRange {
		return errors.New("it must be a duration such as 7d, 36h or 1d12h")
	}
	*a = age(time.Duration(days*float64(day)) + more)
	return nil
}

func (c *command) check() error {
	var object map[string]json.RawMessage
	switch {
	case c.State != "" && !slices.Contains(states, c.State):
		return cli.Usage("--state is %q, but must be one of: %s", c.State, strings.Join(states, ", "))
	case c.Limit < 0 || c.OlderThan < 0:
		return cli.Usage("--limit and --older-than cannot be negative")
	case c.Params == "" && c.Handler != "":
		return cli.Usage("--handler needs --params")
	case c.Params == "":
	case json.Unmarshal([]byte(c.Params), &object) != nil || object == nil:
		return cli.Usage("--params must be a JSON object")
	case len(c.Args) > 0 || c.Lines:
		return cli.Usage("a run has either --params or arguments")
	}
	return nil
}

func (c *command) run(cmd *cobra.Command, args []string) error {
	c.Verb, c.Args = cmd.Name(), args
	if err := c.check(); err != nil {
		return err
	}
	request, err := json.Marshal(c)
	if err != nil {
		return err
	}
	slot, err := driver.Text("runs", program).Slot(driver.Options{}, "the program of rillc runs")
	if err != nil {
		return err
	}
	return run.Through(cmd.Context(), slot, []string{"rillc", string(request)}, func(ctx context.Context) (string, error) { return build(ctx, slot) })
}

var program = fmt.Sprintf("package main\n\nimport %q\n\nfunc main() { runs.Main() }\n", embedded.Module+"/runtime/app/durable/runs")

func build(ctx context.Context, slot cache.Slot) (string, error) {
	var inputs cache.Inputs
	module, err := toolchain.NewModule(toolchain.Options{
		Extended: true, Inputs: &inputs, Env: []string{"GOOS=" + runtime.GOOS, "GOARCH=" + runtime.GOARCH},
	})
	if err != nil {
		return "", err
	}
	defer module.Close()
	binary, err := module.Build(ctx, []embedded.File{{Name: toolchain.FileName("main"), Data: []byte(program)}}, "")
	if err != nil {
		return "", err
	}
	return slot.Store(binary, &inputs)
}
