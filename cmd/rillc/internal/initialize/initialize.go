// Package initialize is `rillc init`.
//
// rillc's module is not published, so init copies it into the user's, behind a replace directive,
// unless this rillc shows that some proxy has it: it was itself installed as a version.
// The copy's go.mod requires only what the runtime needs, and the tested versions of the YAML and TOML
// modules, which `go mod tidy` takes once a script uses them. The compiler's own requirements,
// and the extensions', are in a second file that only the launcher builds with. So they never reach
// the user's go.mod, and `go mod tidy` has nothing to download.
package initialize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/version"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/mod/modfile"
	"golang.org/x/mod/semver"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
)

const (
	// folder is where the copy goes, from the module's root.
	folder = "third_party/rillc"
	// `go tool rillc` is the launcher for a copy, and the compiler itself for a required version.
	launcherTool = embedded.Module + "/" + launcherFolder
	compilerTool = embedded.Module + "/cmd/rillc"
)

// Command makes the subcommand.
func Command() *cobra.Command {
	var runtimeOnly bool
	cmd := &cobra.Command{
		Use:   "init [--runtime-only]",
		Short: "Make `go tool rillc` and generated code work in this Go module",
		Long: "Copy rillc into " + folder + " of the Go module around the working directory, and name it in go.mod.\n" +
			"Commit both, and the module builds anywhere. Run it again to move to this version of rillc.\n" +
			"A rillc that was installed as a version of its module copies nothing, and requires that version.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			here, err := filepath.Abs(".")
			if err != nil {
				return err
			}
			root := toolchain.ModuleRoot(here)
			if root == "" {
				return errors.New("there is no go.mod in or above this folder; run `go mod init NAME` first")
			}
			done, err := initialize(cmd.Context(), root, installedVersion(), runtimeOnly)
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), done)
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&runtimeOnly, "runtime-only", false, "add only what generated code imports, for a team that has rillc on its PATH")
	return cmd
}

// initialize requires the installed version of rillc, or copies rillc if that is "". It says what it did.
func initialize(ctx context.Context, root, installed string, runtimeOnly bool) (string, error) {
	theirs, err := readGoMod(filepath.Join(root, "go.mod"))
	if err != nil {
		return "", err
	}
	source, err := newCopy(runtimeOnly, theirs.Require)
	if err != nil {
		return "", err
	}
	work, err := findWorkspace(root)
	if err != nil {
		return "", err
	}
	report := "Added " + folder + ", to be committed with go.mod and go.sum."
	if installed == "" {
		err = addCopy(root, source)
	} else {
		report, err = "go.mod now requires rillc "+installed+".", requireVersion(ctx, root, installed, runtimeOnly)
	}
	if err != nil {
		return "", err
	}
	vendored, vendoring := root, "go mod vendor"
	if work != nil {
		changed, err := work.follow(root, installed == "")
		if err != nil {
			return "", err
		}
		vendored, vendoring = work.dir(), "go work vendor"
		if changed {
			report += " " + work.name + " has changed too."
		}
	}
	command := "go tool rillc"
	if runtimeOnly {
		command = "rillc"
	}
	report += " In a Go file beside a script, write\n\n\t//go:generate " + command + " gen --strict SCRIPT.rill\n\nand run `go generate ./...`."
	if _, err := os.Stat(filepath.Join(vendored, "vendor", "modules.txt")); err == nil {
		report += " As there is a vendor folder, run `" + vendoring + "` before and after."
	}
	return report, nil
}

func addCopy(root string, source *sourceCopy) error {
	goModName, goSumName := filepath.Join(root, "go.mod"), filepath.Join(root, "go.sum")
	goMod, err := editedGoMod(goModName, source)
	if err != nil {
		return err
	}
	goSum, err := os.ReadFile(goSumName)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	if err := source.install(filepath.Join(root, filepath.FromSlash(folder))); err != nil {
		return err
	}
	sums := slices.DeleteFunc(append(strings.Split(string(goSum), "\n"), source.sums...), func(line string) bool { return line == "" })
	slices.SortStableFunc(sums, func(a, b string) int { return cmp.Compare(moduleOf(a), moduleOf(b)) })
	seen := map[string]bool{}
	sums = slices.DeleteFunc(sums, func(line string) (twice bool) {
		twice, seen[line] = seen[line], true
		return twice
	})
	return errors.Join(os.WriteFile(goSumName, []byte(strings.Join(sums, "\n")+"\n"), 0o666), os.WriteFile(goModName, goMod, 0o666))
}

func moduleOf(sum string) string {
	module, _, _ := strings.Cut(sum, " ")
	return module
}

// readGoMod refuses a module that has rillc in some way that init did not make.
func readGoMod(name string) (*modfile.File, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	file, err := modfile.Parse(name, data, nil)
	if err != nil {
		return nil, err
	}
	if modfile.ModulePath(data) == embedded.Module {
		return nil, fmt.Errorf("%s is rillc's own", name)
	}
	for _, r := range file.Replace {
		if r.Old.Path == embedded.Module && r.New.Path != "./"+folder {
			return nil, fmt.Errorf("%s already takes rillc from %s; remove that replace directive first", name, r.New.Path)
		}
	}
	return file, nil
}

// older tells whether a go directive, which may be missing, is for an older version.
func older(directive *modfile.Go, than string) bool {
	return directive == nil || version.Compare("go"+directive.Version, "go"+than) < 0
}

// superseded tells whether a toolchain directive says no more than a go directive, which the go command objects to.
func superseded(directive *modfile.Toolchain, goVersion string) bool {
	return directive != nil && version.IsValid(directive.Name) && version.Compare(directive.Name, "go"+goVersion) <= 0
}

func editedGoMod(name string, source *sourceCopy) ([]byte, error) {
	file, err := readGoMod(name)
	if err != nil {
		return nil, err
	}
	var errs []error
	if older(file.Go, source.goVersion) {
		errs = append(errs, file.AddGoStmt(source.goVersion))
		if superseded(file.Toolchain, source.goVersion) {
			file.DropToolchainStmt()
		}
	}
	require(file, embedded.Module, "v0.0.0", false)
	require(file, source.dependency.Path, source.dependency.Version, true)
	errs = append(errs, file.AddReplace(embedded.Module, "", "./"+folder, ""), file.DropTool(compilerTool))
	if source.runtimeOnly {
		errs = append(errs, file.DropTool(launcherTool))
	} else {
		errs = append(errs, file.AddTool(launcherTool))
	}
	file.Cleanup()
	return modfile.Format(file.Syntax), errors.Join(errs...)
}

// require adds a requirement, or raises one.
func require(file *modfile.File, path, wanted string, indirect bool) {
	at := slices.IndexFunc(file.Require, func(r *modfile.Require) bool { return r.Mod.Path == path })
	if at < 0 {
		file.AddNewRequire(path, wanted, indirect)
	} else if semver.Compare(file.Require[at].Mod.Version, wanted) < 0 {
		_ = file.AddRequire(path, wanted) // it cannot fail
	}
	file.SetRequireSeparateIndirect(file.Require)
}
