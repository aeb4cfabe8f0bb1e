// Package format is `rillc fmt`.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/files"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/format/layout"
	"github.com/rillc/rillc/parser"
)

// Command makes the subcommand.
func Command() *cobra.Command {
	var check bool
	cmd := &cobra.Command{
		Use:   "fmt [--check] [FILE|DIR|-]...",
		Short: "Lay scripts out in the one standard way",
		Long: "Format the scripts that are named, and the .rill files below the folders that are. With no argument,\n" +
			"that is the working directory. `-` formats standard input to standard output.\n\n" +
			"The exit status is 1 if a script has a syntax error, which leaves it as it is, or if --check lists a file.",
		ValidArgsFunction: cli.CompleteScripts,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				args = []string{"."}
			}
			r := &run{check: check, out: cmd.OutOrStdout()}
			paths, err := files.Scripts(args)
			failures := []error{err}
			for _, path := range paths {
				failures = append(failures, r.format(path))
			}
			verdict := new(cli.Reporter).Report(cmd.ErrOrStderr(), r.diagnostics)
			if r.listed {
				verdict = cli.ErrReported
			}
			return cmp.Or(errors.Join(failures...), verdict)
		},
	}
	cmd.Flags().BoolVar(&check, "check", false, "change nothing, and list the files that would change")
	return cmd
}

// run goes on past a file that fails, so that one call shows everything.
type run struct {
	check       bool
	out         io.Writer
	diagnostics []parser.Diagnostic
	listed      bool
}

func (r *run) format(path string) error {
	source, err := driver.Read(path)
	if err != nil {
		return err
	}
	script, diagnostics := parser.Parse(source.Name, source.Data)
	r.diagnostics = append(r.diagnostics, diagnostics...)
	if len(diagnostics) > 0 {
		return nil
	}
	text, err := layout.Format(script)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", source.Name, err)
	case path == "-" && !r.check:
		_, err = io.WriteString(r.out, text)
	case text == string(source.Data):
	case r.check:
		r.listed = true
		_, err = fmt.Fprintln(r.out, source.Name)
	default:
		err = files.Replace(path, []byte(text))
	}
	return err
}
