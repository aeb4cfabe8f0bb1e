// Package build is `rillc build`.
package build

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
)

type builder struct {
	explains       bool
	options        driver.Options
	reporter       cli.Reporter
	output, emitGo string
}

// Command makes the subcommand.
func Command() *cobra.Command {
	var b builder
	cmd := &cobra.Command{
		Use:   "build [flags] FILE... | [DIR]",
		Short: "Compile scripts or a project to a static native binary",
		Long: "Compile scripts, or the project in DIR, to a static native binary for GOOS and GOARCH.\n\n" +
			"With several scripts, the binary's first argument names the one to run.",
		Example:           "  rillc build -o app report.rill\n  GOOS=darwin GOARCH=arm64 rillc build ./project",
		ValidArgsFunction: cli.CompleteScripts,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 && !driver.InProject() {
				return cli.Usage("name a script or a project's folder; there is no rill-config.json here")
			}
			targets, err := driver.Open(args)
			if err != nil {
				return err
			}
			if len(targets) > 1 {
				return cli.Usage("a project is a binary of its own; name one folder, or only scripts")
			}
			if err := b.checkCodeMode(targets[0]); err != nil {
				return err
			}
			work := b.build
			if cmd.Flags().Changed("dump-ir") {
				work = b.dump
			} else if b.explains {
				work = b.explain
			}
			return cli.Interruptible(cmd.Context(), func(ctx context.Context) error { return work(ctx, targets[0]) })
		},
	}
	cmd.Flags().StringVarP(&b.output, "output", "o", "", "the binary's `path`, or its folder (default: the name of the script or project)")
	cmd.Flags().StringVar(&b.emitGo, "emit-go", "", "also write the generated Go to this `folder`")
	cmd.Flags().BoolVar(&b.options.Serve, "serve", false, "make a binary that also serves HTTP and MCP when RILL_SERVE is set")
	cmd.Flags().BoolVar(&b.options.CodeMode, "code-mode", false, "make a server that checks and runs its clients' scripts over the project's mounts")
	cmd.Flags().StringVar(&b.options.DumpIR, "dump-ir", "", "print the compiler's IR after this `pass`, and build nothing")
	cmd.Flags().BoolVar(&b.explains, "explain-layout", false, "print which collections stay boxed or are copied, and why, and build nothing")
	cmd.Flags().BoolVar(&b.options.Journal, "journal", false, "make a binary that records a run to RILL_RECORD, and replays one from RILL_REPLAY")
	cmd.Flags().BoolVar(&b.options.Durable, "durable", false, "make a binary whose runs are kept in RILL_STORE, and go on after a crash")
	cli.AddCompileFlags(cmd, &b.options)
	cli.AddLimitFlags(cmd, &b.options.Limits)
	b.reporter.AddFlags(cmd)
	return cmd
}

// checkCodeMode refuses what does not go with --code-mode, and turns on what that needs.
func (b *builder) checkCodeMode(target *driver.Target) error {
	switch {
	case !b.options.CodeMode:
		return nil
	case !target.IsProject():
		return cli.Usage("--code-mode takes the folder of a project, whose rill-config.json has the mounts to offer")
	case b.options.Journal || b.options.Durable:
		return cli.Usage("--code-mode does not go with --journal or --durable")
	}
	b.options.Serve = true
	return nil
}

func (b *builder) build(ctx context.Context, target *driver.Target) error {
	output, err := outputPath(b.output, target)
	if err != nil {
		return err
	}
	receipt := b.receipt(target, output)
	if warnings, ok := receipt.current(); ok {
		_, err := os.Stderr.Write(warnings)
		return err
	}
	compiled, err := driver.Compile(ctx, target, b.options)
	if err != nil {
		return err
	}
	defer compiled.Close()
	var warnings bytes.Buffer
	if err := b.reporter.Report(io.MultiWriter(os.Stderr, &warnings), compiled.Diagnostics); err != nil {
		return err
	}
	if b.emitGo != "" {
		if err := compiled.EmitGo(b.emitGo); err != nil {
			return err
		}
	}
	binary, err := compiled.Build(ctx, output)
	if err != nil {
		return err
	}
	if err := toolchain.Install(binary, output); err != nil {
		return err
	}
	receipt.keep(warnings.Bytes(), binary+".receipt", &compiled.Inputs)
	return nil
}

func outputPath(flag string, target *driver.Target) (string, error) {
	path := flag
	if flag == "" || isFolder(flag) || os.IsPathSeparator(flag[len(flag)-1]) {
		path = filepath.Join(flag, target.Name())
		if cmp.Or(os.Getenv("GOOS"), runtime.GOOS) == "windows" {
			path += ".exe"
		}
		// A project is mostly named as its folder is.
		if target.Reads(filepath.Join(path, project.FileName)) {
			path = filepath.Join(path, target.Name())
		}
	}
	if isFolder(path) {
		return "", cli.Usage("the binary would be %s, which is a folder; name it with -o", path)
	}
	if strings.HasSuffix(path, ".rill") || target.Reads(path) {
		return "", cli.Usage("the binary would be %s, which is source; name it with -o", path)
	}
	return path, nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
