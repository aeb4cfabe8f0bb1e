package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/parser"
)

var formats = []string{"human", "compact", "json"}

// format is the value of --format.
type format string

func (f *format) String() string { return string(*f) }
func (f *format) Type() string   { return strings.Join(formats, "|") }

func (f *format) Set(text string) error {
	if !slices.Contains(formats, text) {
		return errors.New("want human, compact or json")
	}
	*f = format(text)
	return nil
}

// Reporter prints diagnostics as --format and --strict say. The zero value prints for a human.
type Reporter struct {
	format format
	strict bool
}

// AddFlags adds --format and --strict.
func (r *Reporter) AddFlags(cmd *cobra.Command) {
	r.format = "human"
	cmd.Flags().Var(&r.format, "format", "how to print diagnostics")
	cmd.Flags().BoolVar(&r.strict, "strict", false, "fail on warnings too")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
}

// Report prints diagnostics, and gives ErrReported if they fail the command.
func (r *Reporter) Report(w io.Writer, diagnostics []parser.Diagnostic) error {
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	var verdict error
	for i, d := range diagnostics {
		if !d.Warning || r.strict && !d.Info {
			verdict = ErrReported
		}
		// A failed write shows in Flush.
		switch r.format {
		case "json":
			_ = encoder.Encode(d)
		case "compact":
			_, _ = out.WriteString(strings.TrimRight(d.Compact(), "\n") + "\n")
		default:
			if i > 0 {
				_ = out.WriteByte('\n')
			}
			_, _ = out.WriteString(strings.TrimRight(d.Human(), "\n") + "\n")
		}
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return verdict
}
