package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/runtime/rt"
)

// AddHostFlag adds --host, which appends to hosts. A folder is relative to the working directory.
func AddHostFlag(cmd *cobra.Command, hosts *[]host.Spec) {
	cmd.Flags().Func("host", "bind a Go package or type, as `NAME=PACKAGE[.Type]` (repeatable)", func(text string) error {
		spec, err := host.ParseSpec(".", text)
		*hosts = append(*hosts, spec)
		return err
	})
}

// AddNoOptFlag adds --no-opt, whose default is RILLC_NO_OPT.
func AddNoOptFlag(cmd *cobra.Command, unoptimized *bool) {
	byDefault, _ := strconv.ParseBool(strings.ToLower(os.Getenv("RILLC_NO_OPT")))
	cmd.Flags().BoolVar(unoptimized, "no-opt", byDefault, "compile without optimising, as RILLC_NO_OPT=1 does")
}

// AddCompileFlags adds --host, --allow and --no-opt.
func AddCompileFlags(cmd *cobra.Command, options *driver.Options) {
	AddHostFlag(cmd, &options.Hosts)
	AddNoOptFlag(cmd, &options.Unoptimized)
	cmd.Flags().Func("allow", "grant a capability that needs no project: `stdio`", func(name string) error {
		if name != "stdio" {
			return errors.New("only stdio is granted by a flag; mount other extensions in rill-config.json")
		}
		options.Stdio = true
		return nil
	})
}

// AddProjectFlag adds --project.
func AddProjectFlag(cmd *cobra.Command, options *driver.Options) {
	cmd.Flags().StringVar(&options.Project, "project", "", "give a loose script the mounts, modules and context of the project in this `folder`")
}

// AddLimitFlags adds the flags that set a binary's defaults.
func AddLimitFlags(cmd *cobra.Command, limits *driver.Limits) {
	cmd.Flags().Func("timeout", "end a run after this `duration`, such as 30s (RILL_TIMEOUT overrides it)", func(text string) (err error) {
		if limits.Timeout, err = time.ParseDuration(text); err != nil || limits.Timeout <= 0 {
			return errors.New("want a positive duration with its unit, such as 500ms or 30s")
		}
		return nil
	})
	count := func(limit *int, name, usage, variable string) {
		cmd.Flags().Func(name, fmt.Sprintf("%s (%s overrides it)", usage, variable), func(text string) (err error) {
			if *limit, err = strconv.Atoi(text); err != nil || *limit <= 0 {
				return errors.New("want a positive whole number")
			}
			return nil
		})
	}
	cmd.Flags().Func("max-iterations", "the most `steps` of one loop or operator, or 0 for no limit (RILL_MAX_ITERATIONS overrides it)", func(text string) error {
		steps, err := strconv.Atoi(text)
		if err != nil || steps < 0 {
			return errors.New("want a whole number, or 0 for no limit")
		}
		limits.MaxIterations = cmp.Or(steps, rt.NoStepLimit)
		return nil
	})
	count(&limits.MaxDepth, "max-depth", "the deepest nesting of `calls`", "RILL_MAX_DEPTH")
	count(&limits.MaxSize, "max-size", "the largest string or collection, in `bytes`", "RILL_MAX_SIZE")
}

// CompleteScripts makes a shell offer .rill files and folders.
func CompleteScripts(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"rill"}, cobra.ShellCompDirectiveFilterFileExt
}
