// Rillc compiles rill scripts to native binaries and to Go source. See docs/cli.md.
package main

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/build"
	"github.com/rillc/rillc/cmd/rillc/internal/check"
	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/explain"
	"github.com/rillc/rillc/cmd/rillc/internal/gen"
	"github.com/rillc/rillc/cmd/rillc/internal/initialize"
	"github.com/rillc/rillc/cmd/rillc/internal/run"
	"github.com/rillc/rillc/cmd/rillc/internal/version"
)

// tools is filled in by tools.go, which the copy that `rillc init` makes does not have.
var tools []func() *cobra.Command

func main() {
	root := &cobra.Command{
		Use:   "rillc",
		Short: "Compile rill scripts to native binaries and to Go",
		Long:  "Compile rill scripts to native binaries and to Go.\n\n`rillc FILE [ARG...]` is short for `rillc run FILE [ARG...]`.",
	}
	root.AddCommand(run.Command(), run.EvalCommand())
	// A cached script starts in a few milliseconds, of which the other commands would be a good part.
	if len(os.Args) < 2 || !surelyRuns(os.Args[1]) {
		cli.PrepareToCompile()
		addCommands(root)
	}
	root.SetArgs(withCommand(root, os.Args[1:]))
	os.Exit(cli.Execute(root))
}

// surelyRuns tells whether a first argument is `run`, `eval` or a path that no command is named like.
func surelyRuns(first string) bool {
	return first == "run" || first == "eval" || strings.ContainsAny(first, `./\`) && !strings.HasPrefix(first, "-")
}

func addCommands(root *cobra.Command) {
	root.AddCommand(
		build.Command(),
		check.Command(),
		explain.Command(),
		gen.Command(),
		initialize.Command(),
		version.Command(),
	)
	for _, command := range tools {
		root.AddCommand(command())
	}
}

// withCommand spells out the command that `rillc FILE` and `rillc --version` stand for.
func withCommand(root *cobra.Command, args []string) []string {
	if len(args) == 0 {
		return args
	}
	first := args[0]
	named := func(c *cobra.Command) bool { return c.Name() == first }
	switch {
	case first == "--version":
		return []string{"version"}
	case slices.Contains([]string{"help", "completion", "-h", "--help"}, first), slices.ContainsFunc(root.Commands(), named):
		return args
	}
	// A bare word that is no file is more likely a mistyped command.
	if _, err := os.Stat(first); err != nil && !strings.ContainsAny(first, `./\`) && !strings.HasPrefix(first, "-") {
		return args
	}
	return append([]string{"run"}, args...)
}
