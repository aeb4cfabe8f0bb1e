// Package version is `rillc version`.
package version

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// language is the release of rill that rillc compiles.
const language = "0.20"

// Command makes the subcommand.
func Command() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the versions of rillc, of rill and of Go",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			own := "(devel)"
			if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
				own = info.Main.Version
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "rillc %s, for rill %s, built with %s %s/%s\n",
				own, language, runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return err
		},
	}
}
