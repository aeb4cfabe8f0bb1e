// Package check is `rillc check`.
package check

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/parser"
)

// Checker gives the diagnostics of a command line's paths, even with an error.
type Checker func(ctx context.Context, args []string, options driver.Options) ([]parser.Diagnostic, error)

// Extend adds flags to the command, and gives the Checker that it is to use. It is nil in a rillc
// without the tools.
var Extend func(*cobra.Command) Checker

// Command makes the subcommand.
func Command() *cobra.Command {
	options := driver.Options{CheckOnly: true}
	var reporter cli.Reporter
	check := Checker(compilerAlone)
	cmd := &cobra.Command{
		Use:   "check [flags] FILE|DIR...",
		Short: "Print the errors and warnings of scripts, without building",
		Long: "Print the errors and warnings of scripts and projects, without building. A folder that is no project is searched.\n\n" +
			"The exit status is 0 if there is no error, 1 if there is, and 2 for a wrong call or a file that cannot be read.",
		ValidArgsFunction: cli.CompleteScripts,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 && !driver.InProject() {
				return cli.Usage("name a script or a project's folder")
			}
			return cli.Interruptible(cmd.Context(), func(ctx context.Context) error {
				paths, unread := search(args, Extend != nil)
				if len(paths) == 0 && len(args) > 0 {
					return unread
				}
				diagnostics, failure := check(ctx, paths, options)
				verdict := reporter.Report(cmd.OutOrStdout(), diagnostics)
				failure = errors.Join(unread, failure)
				if failure != nil {
					return failure
				}
				return verdict
			})
		},
	}
	cli.AddCompileFlags(cmd, &options)
	cli.AddProjectFlag(cmd, &options)
	reporter.AddFlags(cmd)
	if Extend != nil {
		check = Extend(cmd)
	}
	return cmd
}

func compilerAlone(ctx context.Context, args []string, options driver.Options) ([]parser.Diagnostic, error) {
	found, err := Compile(ctx, args, options)
	return found.Diagnostics, err
}

// Found is what the compiler says of some paths, and the scripts and modules that it parsed.
type Found struct {
	Diagnostics []parser.Diagnostic
	Scripts     []*parser.Script
}

// Compile goes on past a file that cannot be read, so that one run shows everything.
func Compile(ctx context.Context, args []string, options driver.Options) (Found, error) {
	opened, err := driver.Open(args)
	var targets []*driver.Target
	for _, target := range opened {
		targets = append(targets, target.ByGenerateLine()...)
	}
	failures := []error{err}
	var found Found
	for _, target := range targets {
		compiled, err := driver.Compile(ctx, target, options)
		if err != nil {
			failures = append(failures, err)
			continue
		}
		found.Diagnostics, found.Scripts = append(found.Diagnostics, compiled.Diagnostics...), append(found.Scripts, compiled.Parsed...)
		compiled.Close()
	}
	return found, errors.Join(failures...)
}
