// Package initialize is `rillc init`.
//
// rillc's module is not published, so init copies it into the user's, behind a replace directive.
// The copy's go.mod requires only what the runtime needs. The compiler's own requirements, and
// the extensions', are in a second file that only the launcher builds with. So they never reach
// the user's go.mod, and `go mod tidy` has nothing to download.
package initialize

import (
	"cmp"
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

// folder is where the copy goes, from the module's root.
const folder = "third_party/rillc"

// Command makes the subcommand.
func Command() *cobra.Command {
	return &cobra.Command{
		Use:   "init",
		Short: "Make `go tool rillc` and generated code work in this Go module",
		Long: "Copy rillc into " + folder + " of the Go module around the working directory, and name it in go.mod.\n" +
			"Commit both, and the module builds anywhere. Run it again to move to this version of rillc.",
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
			if err := initialize(root); err != nil {
				return err
			}
			advice := "Added " + folder + ", to be committed with go.mod and go.sum. In a Go file beside a script, write\n\n" +
				"\t//go:generate go tool rillc gen SCRIPT.rill\n\nand run `go generate ./...`."
			if _, err := os.Stat(filepath.Join(root, "vendor", "modules.txt")); err == nil {
				advice += " As this module has a vendor folder, run `go mod vendor` before and after."
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), advice)
			return err
		},
	}
}

func initialize(root string) error {
	source, err := newCopy()
	if err != nil {
		return err
	}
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

func editedGoMod(name string, source *sourceCopy) ([]byte, error) {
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
			return nil, fmt.Errorf("%s already takes rillc from %s; remove that replace directive to use a copy instead", name, r.New.Path)
		}
	}
	var errs []error
	if file.Go == nil || version.Compare("go"+file.Go.Version, "go"+source.goVersion) < 0 {
		errs = append(errs, file.AddGoStmt(source.goVersion))
	}
	require(file, embedded.Module, "v0.0.0", false)
	require(file, source.dependency.Path, source.dependency.Version, true)
	errs = append(errs, file.AddReplace(embedded.Module, "", "./"+folder, ""), file.AddTool(embedded.Module+"/"+launcherFolder))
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
