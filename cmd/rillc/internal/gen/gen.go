// Package gen is `rillc gen`.
package gen

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/ir/host"
)

type options struct {
	hosts, types       []host.Spec
	output, pkg, name  string
	check, unoptimized bool
	reporter           cli.Reporter
}

// Command makes the subcommand.
func Command() *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   "gen [flags] FILE...",
		Short: "Write Go source for scripts, for go:generate",
		Long: "Write pricing_rill.go beside pricing.rill, in the folder's package. It has RunPricing, which runs the\n" +
			"script, and LoadPricing, whose result has a typed method for each closure with typed parameters.",
		Example:           "  //go:generate go tool rillc gen --strict --host app=.Service pricing.rill",
		ValidArgsFunction: cli.CompleteScripts,
		RunE: func(cmd *cobra.Command, scripts []string) error {
			if err := o.validate(scripts); err != nil {
				return err
			}
			return cli.Interruptible(cmd.Context(), func(ctx context.Context) error {
				g := &generator{options: o, stderr: cmd.ErrOrStderr(), loaded: map[string]*goSide{}}
				var failures []error
				for _, script := range scripts {
					failures = append(failures, g.generate(ctx, script))
				}
				// Diagnostics that are printed already must not hide the other failures.
				if rest := slices.DeleteFunc(slices.Clone(failures), func(err error) bool { return err == nil || err == cli.ErrReported }); len(rest) > 0 {
					failures = rest
				}
				return errors.Join(failures...)
			})
		},
	}
	cmd.Flags().StringVarP(&o.output, "output", "o", "", "write this `file`, for one script")
	cmd.Flags().StringVar(&o.pkg, "package", "", "the Go package's `name`, for a folder that has no Go file yet")
	cmd.Flags().StringVar(&o.name, "name", "", "the `Stem` of RunStem, LoadStem and StemScript, for one script")
	cmd.Flags().BoolVar(&o.check, "check", false, "write nothing, and fail if the output is out of date")
	cli.AddHostFlag(cmd, &o.hosts)
	cmd.Flags().Func("type", "give the script a Go type as $NAME, for its methods to take and return, as `NAME=PACKAGE.Type` (repeatable)", func(text string) error {
		spec, err := host.ParseTypeSpec(".", text)
		o.types = append(o.types, spec)
		return err
	})
	// RILLC_NO_OPT does not apply: what is committed must not depend on the environment.
	cmd.Flags().BoolVar(&o.unoptimized, "no-opt", false, "compile without optimising")
	o.reporter.AddFlags(cmd)
	return cmd
}

func (o *options) validate(scripts []string) error {
	switch {
	case len(scripts) == 0 || slices.Contains(scripts, "-"):
		return cli.Usage("name a script's file")
	case len(scripts) > 1 && o.output+o.name != "":
		return cli.Usage("-o and --name go with one script")
	case o.output != "" && filepath.Ext(o.output) != ".go":
		return cli.Usage("-o names a file that ends in .go")
	case o.pkg != "" && (!token.IsIdentifier(o.pkg) || o.pkg == "_"):
		return cli.Usage("--package %s: Go has no such package name", o.pkg)
	case o.name != "" && (!token.IsIdentifier(o.name) || !token.IsExported(o.name) || strings.Contains(o.name, "_")):
		return cli.Usage("--name takes letters and digits that start with a capital, such as Pricing")
	}
	sources := map[string]string{}
	for _, script := range scripts {
		output := o.outputOf(script)
		if other, twice := sources[output]; twice && filepath.Clean(other) != filepath.Clean(script) {
			return fmt.Errorf("%s and %s would both become %s; give one of them its own command, with -o and --name", other, script, output)
		}
		sources[output] = script
	}
	return nil
}

func stem(script string) string { return strings.TrimSuffix(filepath.Base(script), ".rill") }

var oddInFileName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[^\pL\pN_-]+`) })

// outputOf avoids the names that the go command skips, refuses or reads a platform from.
func (o *options) outputOf(script string) string {
	if o.output != "" {
		return o.output
	}
	name := oddInFileName().ReplaceAllString(stem(script), "_") + "_rill.go"
	return filepath.Join(filepath.Dir(script), strings.TrimLeft(name, "_-"))
}
