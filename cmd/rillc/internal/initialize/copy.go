package initialize

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
)

const (
	launcherSource = "cmd/rillc/internal/initialize/launcher/main.go"
	// launcherFolder ends in rillc, which is what `go tool` knows it by.
	launcherFolder = "tool/rillc"
	compilerMod    = "compiler.mod"
	readme         = "This is a copy of rillc, made by `rillc init`. Do not edit it: the next `rillc init` replaces it.\n"
)

// sourceCopy is rillc's module as it goes into a user's.
type sourceCopy struct {
	files     []embedded.File
	goVersion string
	// dependency is the runtime's, and sums its lines of go.sum.
	dependency module.Version
	sums       []string
}

func newCopy() (*sourceCopy, error) {
	files, err := embedded.Files(".")
	if err != nil {
		return nil, err
	}
	c, named := &sourceCopy{}, map[string][]byte{}
	for _, file := range files {
		if named[file.Name] = file.Data; file.Name != "go.mod" {
			c.files = append(c.files, file)
		}
	}
	full, err := modfile.Parse("go.mod", named["go.mod"], nil)
	if err != nil {
		return nil, err
	}
	c.goVersion = full.Go.Version
	for _, r := range full.Require {
		if r.Mod.Path == toolchain.CoreDependency {
			c.dependency = r.Mod
		}
	}
	for line := range strings.Lines(string(named["go.sum"])) {
		if strings.HasPrefix(line, c.dependency.Path+" "+c.dependency.Version) {
			c.sums = append(c.sums, strings.TrimSpace(line))
		}
	}
	slim := fmt.Appendf(nil, "module %s\n\ngo %s\n\nrequire %s %s\n", embedded.Module, c.goVersion, c.dependency.Path, c.dependency.Version)
	c.files = append(c.files,
		embedded.File{Name: "go.mod", Data: slim},
		embedded.File{Name: compilerMod, Data: named["go.mod"]},
		embedded.File{Name: "compiler.json", Data: []byte(`{"Replace": {"go.mod": "` + compilerMod + `"}}` + "\n")},
		embedded.File{Name: launcherFolder + "/main.go", Data: named[launcherSource]},
		embedded.File{Name: "README.md", Data: []byte(readme)})
	return c, nil
}

// install puts the copy in place of an earlier one, which stays if that fails.
func (c *sourceCopy) install(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	if _, err := os.Stat(filepath.Join(dir, compilerMod)); err != nil && len(entries) > 0 {
		return fmt.Errorf("%s holds something that `rillc init` did not put there; move it away", dir)
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o777); err != nil {
		return err
	}
	work, err := os.MkdirTemp(filepath.Dir(dir), ".rillc-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	fresh, old := filepath.Join(work, "fresh"), filepath.Join(work, "old")
	if err := embedded.Write(fresh, c.files); err != nil {
		return err
	}
	if err := os.Rename(dir, old); err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	if err := os.Rename(fresh, dir); err != nil {
		_ = os.Rename(old, dir)
		return err
	}
	return nil
}
