// Package test is `rillc test`. It builds a binary for each test file, and starts it for each test.
package test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/suite"
)

type tester struct {
	options  driver.Options
	reporter cli.Reporter
	pattern  *regexp.Regexp
	lcov     string
	live     bool
	record   bool
	cover    bool

	report   report
	coverage coverage
}

// Command makes the subcommand.
func Command() *cobra.Command {
	t := tester{options: driver.Options{Here: true}, coverage: coverage{}}
	cmd := &cobra.Command{
		Use:   "test [flags] [DIR|FILE]...",
		Short: "Run the tests of scripts",
		Long: "Run each top-level closure $test_… of each NAME_test.rill, in the folders and all below them.\n\n" +
			"A test sees the top-level variables of NAME.rill, and fails by halting. It reaches no mount unless --live or --record is given.\n" +
			"Its functions are test::equal, halts, run, logs, fake, calls, clock, sleep and context.\n\n" +
			"The exit status is 1 if a test fails or does not compile, and 2 for a wrong call or if there is no test file.",
		Example:           "  rillc test\n  rillc test --run refund --cover billing_test.rill",
		ValidArgsFunction: cli.CompleteScripts,
		RunE: func(cmd *cobra.Command, args []string) error {
			files, err := testFiles(args)
			if err != nil {
				return err
			}
			// Hosts that are only faked need no constructor, and may be a program's own.
			t.cover, t.options.CheckOnly = t.cover || t.lcov != "", !t.live && !t.record
			t.report.out, t.report.format = cmd.OutOrStdout(), cmd.Flag("format").Value.String()
			return cli.Interruptible(cmd.Context(), func(ctx context.Context) error { return t.test(ctx, files) })
		},
	}
	flags := cmd.Flags()
	flags.Func("run", "run only the tests whose names match this `regex`", func(text string) (err error) {
		t.pattern, err = regexp.Compile(text)
		return err
	})
	flags.BoolVar(&t.live, "live", false, "let calls that have no fake reach their mounts")
	flags.BoolVar(&t.record, "record", false, "do as --live, and keep what the mounts gave for later runs to replay")
	cmd.MarkFlagsMutuallyExclusive("live", "record")
	flags.BoolVar(&t.cover, "cover", false, "name the lines that no test ran")
	flags.StringVar(&t.lcov, "lcov", "", "do as --cover, and write the counts to this `file`")
	flags.BoolVarP(&t.report.verbose, "verbose", "v", false, "also show the tests that pass, and what they logged")
	cli.AddCompileFlags(cmd, &t.options)
	cli.AddLimitFlags(cmd, &t.options.Limits)
	t.reporter.AddFlags(cmd)
	cmd.Flag("format").Usage = "how to print results and diagnostics"
	cmd.Flag("timeout").Usage = "fail a test after this `duration` (default: the project's host.timeout, or 10m)"
	cmd.Flag("max-iterations").Usage = "the most `steps` of one loop or operator, or 0 for no limit"
	cmd.Flag("max-depth").Usage = "the deepest nesting of `calls`"
	cmd.Flag("max-size").Usage = "the largest string or collection, in `bytes`"
	return cmd
}

// test goes on past a file that does not build, so that one run shows everything.
func (t *tester) test(ctx context.Context, files []string) error {
	if t.lcov != "" && isSource(t.lcov) {
		return cli.Usage("--lcov names the file to write, and %s is source", t.lcov)
	}
	for _, file := range files {
		err := t.testFile(ctx, file)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			t.report.broken(file, err)
		}
	}
	if t.cover {
		t.report.covered(t.coverage.files())
	}
	verdict := t.report.end(t.pattern)
	if t.lcov != "" {
		if err := os.WriteFile(t.lcov, t.coverage.lcov(), 0o666); err != nil {
			return fmt.Errorf("--lcov: %w", err)
		}
	}
	return verdict
}

func (t *tester) testFile(ctx context.Context, file string) error {
	source, err := driver.Read(file)
	if err != nil {
		return err
	}
	s, err := suite.Open(source)
	if err != nil {
		return err
	}
	chosen := slices.DeleteFunc(slices.Clone(s.Tests), func(test suite.Test) bool { return t.pattern != nil && !t.pattern.MatchString(test.Name) })
	if len(chosen) == 0 && len(s.Tests) > 0 && !s.HasSyntaxError() {
		return nil
	}
	binary, err := t.binary(ctx, s)
	if err != nil {
		return err
	}
	var results []result
	for _, test := range chosen {
		r, err := t.execute(ctx, binary, s.Dir, file, test)
		if err != nil {
			return err
		}
		r.File = file
		if !r.noTest {
			t.report.test(r)
			results = append(results, r)
		}
	}
	if len(results) == 0 && (t.pattern == nil || len(s.Tests) == 0) {
		return errors.New("it has no test; write one as `|| { … } => $test_name`")
	}
	t.report.file(file, results)
	return nil
}

// binary builds a suite through the cache.
func (t *tester) binary(ctx context.Context, s *suite.Suite) (string, error) {
	mode := suite.Mode{Cover: t.cover, Linked: t.live || t.record}
	slot, err := s.Slot(t.options, fmt.Sprint(t.reporter, mode))
	if err != nil {
		return "", err
	}
	if binary, ok := slot.Fresh(); ok {
		return binary, nil
	}
	compiled, err := s.Compile(ctx, t.options)
	if err != nil {
		return "", err
	}
	defer compiled.Close()
	if err := t.reporter.Report(t.diagnosticsTo(), compiled.Diagnostics); err != nil {
		return "", err
	}
	binary, err := compiled.Build(ctx, mode)
	if err != nil {
		return "", err
	}
	return slot.Store(binary, &compiled.Inputs)
}

// diagnosticsTo keeps all JSON in one stream, for a program to read.
func (t *tester) diagnosticsTo() io.Writer {
	if t.report.format == formatJSON {
		return t.report.out
	}
	return os.Stderr
}
