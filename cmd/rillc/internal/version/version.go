// Package version is `rillc version`.
package version

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/runtime/release"
)

// Command makes the subcommand.
func Command() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the versions of rillc, of rill, of Go and of the time zones",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "rillc %s, for rill %s, built with %s %s/%s, with the time zones of %s\n",
				release.Version, release.Language, runtime.Version(), runtime.GOOS, runtime.GOARCH, release.Zones)
			return err
		},
	}
}
