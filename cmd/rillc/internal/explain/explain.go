// Package explain is `rillc explain`. Its text is docs/errors.md, whose examples run as tests.
package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc"
	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/parser"
)

type entry struct{ id, cause, example, fix string }

// Command makes the subcommand.
func Command() *cobra.Command {
	return &cobra.Command{
		Use:     "explain [ID]",
		Short:   "Give the cause, an example and the fix of an error id or atom",
		Example: "  rillc explain RILL-R002\n  rillc explain TIMEOUT",
		Args:    cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return names(entries()), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := explain(entries(), args)
			if err == nil {
				_, err = fmt.Fprint(cmd.OutOrStdout(), text)
			}
			return err
		},
	}
}

func explain(all []entry, args []string) (string, error) {
	var out strings.Builder
	if len(args) == 0 {
		for _, e := range all {
			first, _, _ := strings.Cut(e.cause, ". ")
			fmt.Fprintf(&out, "%-16s %s\n", e.id, strings.TrimSuffix(first, "."))
		}
		return out.String(), nil
	}
	// R001 is both an atom and the end of an id, and only a # tells them apart.
	name := strings.ToUpper(args[0])
	bare := strings.Replace(strings.TrimPrefix(name, "#"), "RILL_", "RILL-", 1)
	for _, id := range []string{name, bare, "RILL-" + bare, "#" + bare} {
		if at := slices.IndexFunc(all, func(e entry) bool { return e.id == id }); at >= 0 {
			e := all[at]
			return fmt.Sprintf("%s: %s\n\nExample:\n\n    %s\n\n%s\n", e.id, e.cause, strings.ReplaceAll(e.example, "\n", "\n    "), e.fix), nil
		}
	}
	if meant := parser.Suggest(bare, names(all)); meant != "" && !strings.HasPrefix(meant, "RILL-") {
		return "", cli.Usage("there is no id or atom %s; did you mean %s?", args[0], meant)
	}
	return "", cli.Usage("there is no id or built-in atom %s; `rillc explain` lists them", args[0])
}

// names leaves out the #, which would start a comment in a shell.
func names(all []entry) []string {
	var ids []string
	for _, e := range all {
		ids = append(ids, strings.TrimPrefix(e.id, "#"))
	}
	return ids
}

func entries() []entry {
	page, _ := rillc.Source.ReadFile("docs/errors.md") // embedding it fails the build if it is missing
	var all []entry
	for _, section := range strings.Split(string(page), "\n## ")[1:] {
		id, rest, _ := strings.Cut(section, "\n")
		cause, rest, _ := strings.Cut(rest, "```")
		_, rest, _ = strings.Cut(rest, "\n")
		example, fix, _ := strings.Cut(rest, "\n```")
		all = append(all, entry{id, strings.TrimSpace(cause), example, strings.TrimSpace(fix)})
	}
	return all
}
