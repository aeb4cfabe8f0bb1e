package lint

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/check"
	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/suite"
	"github.com/rillc/rillc/parser"
)

// Extend is check.Extend.
func Extend(cmd *cobra.Command) check.Checker {
	fix := cmd.Flags().Bool("fix", false, "apply the fixes that are certain, and print what remains")
	return func(ctx context.Context, args []string, options driver.Options) ([]parser.Diagnostic, error) {
		if !*fix {
			return checkAll(ctx, args, options)
		}
		if slices.Contains(args, "-") {
			return nil, cli.Usage("--fix rewrites files, and cannot take standard input")
		}
		return fixAll(ctx, args, options, cmd.ErrOrStderr())
	}
}

func isTestFile(path string) bool { return strings.HasSuffix(path, suite.Suffix) }

// checkAll gives what the compiler and the rules find, as the configs have it.
func checkAll(ctx context.Context, args []string, options driver.Options) ([]parser.Diagnostic, error) {
	var found check.Found
	var errs []error
	if others := slices.DeleteFunc(slices.Clone(args), isTestFile); len(others) > 0 || len(args) == 0 {
		var err error
		found, err = check.Compile(ctx, others, options)
		errs = append(errs, err)
	}
	for _, path := range args {
		if isTestFile(path) {
			script, diagnostics, err := suite.Check(ctx, path, options)
			errs = append(errs, err)
			if err == nil {
				found.Scripts, found.Diagnostics = append(found.Scripts, script), append(found.Diagnostics, diagnostics...)
			}
		}
	}
	for _, script := range found.Scripts {
		found.Diagnostics = append(found.Diagnostics, Check(script)...)
	}
	return configured(found), errors.Join(errs...)
}

// configured drops repeats, and sorts the diagnostics of each file without changing the order of the files.
func configured(found check.Found) (kept []parser.Diagnostic) {
	configs, ofFile := map[string]Config{}, map[string]Config{}
	configOf := func(file *parser.File) Config {
		if _, known := ofFile[file.Name]; !known {
			path := ConfigFor(file.Name)
			if _, read := configs[path]; !read {
				config, faults := ReadConfig(path)
				configs[path], kept = config, append(kept, faults...)
			}
			ofFile[file.Name] = configs[path]
		}
		return ofFile[file.Name]
	}
	for _, script := range found.Scripts {
		configOf(script.File)
	}
	order, byFile := groupByFile(found.Diagnostics)
	for _, name := range order {
		parser.SortDiagnostics(byFile[name])
		seen := map[string]bool{}
		for _, d := range byFile[name] {
			on := !seen[d.Compact()]
			seen[d.Compact()] = true
			if on && d.File != nil {
				d, on = configOf(d.File).Apply(d)
			}
			if on {
				kept = append(kept, d)
			}
		}
	}
	return kept
}

func groupByFile(diagnostics []parser.Diagnostic) (order []string, byFile map[string][]parser.Diagnostic) {
	byFile = map[string][]parser.Diagnostic{}
	for _, d := range diagnostics {
		name := ""
		if d.File != nil {
			name = d.File.Name
		}
		if byFile[name] == nil {
			order = append(order, name)
		}
		byFile[name] = append(byFile[name], d)
	}
	return order, byFile
}

// fixAll checks and fixes until nothing more can be fixed, and gives what remains.
func fixAll(ctx context.Context, args []string, options driver.Options, notes io.Writer) ([]parser.Diagnostic, error) {
	counts, refusals := map[string]int{}, map[string]error{}
	diagnostics, err := checkAll(ctx, args, options)
	for range maxRounds {
		changed := false
		order, byFile := groupByFile(diagnostics)
		for _, name := range order {
			if name == "" || refusals[name] != nil {
				continue
			}
			count, refusal := fixFile(byFile[name])
			refusals[name] = refusal
			if refusal == nil && count > 0 {
				counts[name], changed = counts[name]+count, true
			}
		}
		if !changed || ctx.Err() != nil {
			break
		}
		diagnostics, err = checkAll(ctx, args, options)
	}
	for _, name := range slices.Sorted(maps.Keys(refusals)) {
		if err = errors.Join(err, refusals[name]); counts[name] > 0 {
			_, _ = fmt.Fprintf(notes, "%s: fixed %d\n", name, counts[name])
		}
	}
	return diagnostics, err
}
