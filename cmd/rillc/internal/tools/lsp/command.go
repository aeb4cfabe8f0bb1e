// Package lsp is `rillc lsp`: the Language Server Protocol over package analysis.
//
// One goroutine handles the messages in their order. Diagnostics are worked out only while no
// message waits, so fast typing costs one analysis and not one for each key.
package lsp

import (
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
)

// Command makes the subcommand.
func Command() *cobra.Command {
	var flags driver.Options
	cmd := &cobra.Command{
		Use:   "lsp [flags]",
		Short: "Serve an editor, by the Language Server Protocol on standard input and output",
		Long: "Serve an editor, by the Language Server Protocol on standard input and output.\n\n" +
			"A script gets the hosts of the go:generate line or the project that it belongs to, and those of --host.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return cli.Interruptible(cmd.Context(), func(ctx context.Context) error {
				return serve(ctx, struct {
					io.ReadCloser
					io.Writer
				}{os.Stdin, os.Stdout}, flags)
			})
		},
	}
	cli.AddHostFlag(cmd, &flags.Hosts)
	// Many editors add these. The server ends with its input, so it need not watch the editor's process.
	cmd.Flags().Bool("stdio", true, "")
	cmd.Flags().String("clientProcessId", "", "")
	_ = cmd.Flags().MarkHidden("stdio")
	_ = cmd.Flags().MarkHidden("clientProcessId")
	return cmd
}
