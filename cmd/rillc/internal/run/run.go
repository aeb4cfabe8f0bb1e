// Package run is `rillc run` and `rillc eval`, which build through a cache and then become the binary, or else
// run the script on the evaluator.
package run

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
	"github.com/rillc/rillc/runtime/app"
)

type runner struct {
	options  driver.Options
	reporter cli.Reporter
	// prefersEvaluator is set if a script is built only when it cannot be interpreted.
	prefersEvaluator bool
}

// Command makes `rillc run`.
func Command() *cobra.Command {
	r := runner{options: driver.Options{Here: true}}
	cmd := &cobra.Command{
		Use:   "run [flags] FILE|DIR|- [ARG...]",
		Short: "Build a script or a project through a cache, and run it",
		Long: "Build a script, the project in DIR, or standard input through a cache, and run it.\n\n" +
			"Everything after the script is handed to it.",
		ValidArgsFunction: cli.CompleteScripts,
		RunE: func(cmd *cobra.Command, args []string) error {
			// Standard input is new each time, and `rillc run` alone is the start of every other line.
			if len(args) == 0 {
				if !driver.InProject() {
					return cli.Usage("name a script, a project's folder, or - for standard input")
				}
				args = []string{"."}
			}
			targets, err := driver.Open(args[:1])
			if err != nil {
				return err
			}
			if targets[0].IsProject() && r.options.Project != "" {
				return cli.Usage("--project is for a loose script, and %s is a project", args[0])
			}
			return r.run(cmd.Context(), targets[0], args[1:])
		},
	}
	r.addFlags(cmd)
	return cmd
}

// EvalCommand makes `rillc eval`.
func EvalCommand() *cobra.Command {
	r := runner{options: driver.Options{Here: true}, prefersEvaluator: true}
	cmd := &cobra.Command{
		Use:                "eval [flags] SOURCE [ARG...]",
		Short:              "Run rill source that is given as text",
		Example:            "  rillc eval 'list[1, 2, 3] -> seq({ $ * 2 })'",
		DisableFlagParsing: true,
		ValidArgsFunction:  cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			args, err := parseEvalFlags(cmd, args)
			if err != nil {
				return cli.Usage("%w", err)
			}
			if help, _ := cmd.Flags().GetBool("help"); help {
				return cmd.Help()
			}
			if len(args) == 0 {
				return cli.Usage("give the source to run, as in: rillc eval '1 + 2'")
			}
			return r.run(cmd.Context(), driver.Text("<eval>", args[0]), args[1:])
		},
	}
	r.addFlags(cmd)
	return cmd
}

// parseEvalFlags lets source start with a minus sign, or with the dashes of frontmatter.
func parseEvalFlags(cmd *cobra.Command, args []string) ([]string, error) {
	end := slices.IndexFunc(args, func(arg string) bool {
		return strings.HasPrefix(arg, "---") || strings.HasPrefix(arg, "-") && !strings.HasPrefix(arg, "--") && arg != "-h"
	})
	if end < 0 {
		end = len(args)
	}
	err := cmd.Flags().Parse(args[:end])
	return append(cmd.Flags().Args(), args[end:]...), err
}

func (r *runner) addFlags(cmd *cobra.Command) {
	cmd.Flags().SetInterspersed(false)
	cli.AddCompileFlags(cmd, &r.options)
	cli.AddProjectFlag(cmd, &r.options)
	cli.AddLimitFlags(cmd, &r.options.Limits)
	r.reporter.AddFlags(cmd)
	cmd.Flags().BoolVar(&r.options.Interpret, "interpret", false, "run on the evaluator, which builds nothing and needs no Go toolchain")
}

func (r *runner) run(ctx context.Context, target *driver.Target, args []string) error {
	argv := append([]string{target.Name()}, args...)
	if r.options.Interpret || r.prefersEvaluator {
		if err := r.interpret(ctx, target, argv); r.options.Interpret || !errors.Is(err, driver.ErrNeedsBuild) {
			return err
		}
	}
	slot, err := target.Slot(r.options, fmt.Sprint(r.reporter))
	if err != nil {
		return err
	}
	var toolchainErr error
	err = Through(ctx, slot, argv, func(ctx context.Context) (string, error) {
		if _, toolchainErr = toolchain.FindGo(); toolchainErr != nil {
			return "", toolchainErr
		}
		return r.build(ctx, target, slot)
	})
	if toolchainErr == nil {
		return err
	}
	if err = r.interpret(ctx, target, argv); errors.Is(err, driver.ErrNeedsBuild) {
		return fmt.Errorf("%w; %w", err, toolchainErr)
	}
	return err
}

// interpret runs a target in this process, as its binary would run. It returns only if the script cannot start.
func (r *runner) interpret(ctx context.Context, target *driver.Target, argv []string) error {
	options := r.options
	options.Interpret = true
	cli.PrepareToCompile()
	compiled, err := driver.Compile(ctx, target, options)
	if err != nil {
		return err
	}
	if err := r.reporter.Report(os.Stderr, compiled.Diagnostics); err != nil {
		return err
	}
	config, err := compiled.Interpreted()
	if err != nil {
		return err
	}
	cli.FinishCompiling()
	os.Args = argv
	app.Main(config)
	return nil
}

// Through becomes the binary of a slot. If that is not fresh, build first stores it there.
func Through(ctx context.Context, slot cache.Slot, argv []string, build func(context.Context) (string, error)) error {
	if binary, ok := slot.Fresh(); ok {
		// One that does not start is damaged, and is built again.
		if started, err := become(binary, argv); started {
			return err
		}
	}
	cli.PrepareToCompile()
	var binary string
	err := cli.Interruptible(ctx, func(ctx context.Context) (err error) {
		binary, err = build(ctx)
		return err
	})
	if err != nil {
		return err
	}
	started, err := become(binary, argv)
	if !started {
		return fmt.Errorf("cannot start %s: %w; set RILLC_CACHE to a folder that programs may run from", binary, err)
	}
	return err
}

func (r *runner) build(ctx context.Context, target *driver.Target, slot cache.Slot) (string, error) {
	compiled, err := driver.Compile(ctx, target, r.options)
	if err != nil {
		return "", err
	}
	defer compiled.Close()
	if err := r.reporter.Report(os.Stderr, compiled.Diagnostics); err != nil {
		return "", err
	}
	binary, err := compiled.Build(ctx, "")
	if err != nil {
		return "", err
	}
	return slot.Store(binary, &compiled.Inputs)
}
