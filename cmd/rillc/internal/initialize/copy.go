package initialize

import (
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
)

const (
	launcherSource = "cmd/rillc/internal/initialize/launcher/main.go"
	// launcherFolder ends in rillc, which is what `go tool` knows it by.
	launcherFolder = "tool/rillc"
	compilerMod    = "compiler.mod"
	readmeName     = "README.md"
	readme         = "This is a copy of rillc, made by `rillc init`. Do not edit it: the next `rillc init` replaces it.\n"
)

// sourceCopy is rillc's module as it goes into a user's.
type sourceCopy struct {
	files       []embedded.File
	runtimeOnly bool
	goVersion   string
	// dependency is the runtime's, and sums its lines of go.sum.
	dependency module.Version
	sums       []string
}

// parsers are the modules behind toml::parse and yaml::parse. The runtime stands on parts of them that may change
// from one version to the next.
var parsers = []string{"github.com/pelletier/go-toml/v2", "go.yaml.in/yaml/v4"}

// newCopy makes the copy for a module that has these requirements.
func newCopy(runtimeOnly bool, theirs []*modfile.Require) (*sourceCopy, error) {
	files, err := embedded.Files(".")
	if err != nil {
		return nil, err
	}
	c, named := &sourceCopy{runtimeOnly: runtimeOnly}, map[string][]byte{}
	for _, file := range files {
		named[file.Name] = file.Data
		if file.Name != "go.mod" {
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
	for _, r := range full.Require {
		// A module that has an older version for its own use would not build until it took this one.
		isOlder := func(their *modfile.Require) bool {
			return their.Mod.Path == r.Mod.Path && semver.Compare(their.Mod.Version, r.Mod.Version) < 0
		}
		if slices.Contains(parsers, r.Mod.Path) && !slices.ContainsFunc(theirs, isOlder) {
			slim = fmt.Appendf(slim, "require %s %s\n", r.Mod.Path, r.Mod.Version)
		}
	}
	own := []embedded.File{{Name: "go.mod", Data: slim}, {Name: readmeName, Data: []byte(readme)}}
	if runtimeOnly {
		needed, err := runtimeFiles(files)
		c.files = slices.Concat(own, needed, []embedded.File{{Name: "LICENSE", Data: named["LICENSE"]}})
		return c, err
	}
	c.files = append(slices.Concat(c.files, own),
		embedded.File{Name: compilerMod, Data: named["go.mod"]},
		embedded.File{Name: "compiler.json", Data: []byte(`{"Replace": {"go.mod": "` + compilerMod + `"}}` + "\n")},
		embedded.File{Name: launcherFolder + "/main.go", Data: named[launcherSource]})
	return c, nil
}

// runtimeFiles gives the packages that generated code may import, which are runtime/rt and those below
// it, and the packages that they import in turn.
func runtimeFiles(files []embedded.File) ([]embedded.File, error) {
	var needed []embedded.File
	seen := map[string]bool{}
	add := func(dir string) {
		if seen[dir] {
			return
		}
		seen[dir] = true
		for _, file := range files {
			if path.Dir(file.Name) == dir {
				needed = append(needed, file)
			}
		}
	}
	for _, file := range files {
		if strings.HasPrefix(file.Name, "runtime/rt/") {
			add(path.Dir(file.Name))
		}
	}
	for i := 0; i < len(needed); i++ {
		if path.Ext(needed[i].Name) != ".go" {
			continue
		}
		head, err := parser.ParseFile(token.NewFileSet(), needed[i].Name, needed[i].Data, parser.ImportsOnly)
		if err != nil {
			return nil, err
		}
		for _, spec := range head.Imports {
			if dir, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), embedded.Module+"/"); ours {
				add(dir)
			}
		}
	}
	return needed, nil
}

// isCopy tells whether init made a folder.
func isCopy(dir string) bool {
	text, _ := os.ReadFile(filepath.Join(dir, readmeName))
	_, err := os.Stat(filepath.Join(dir, compilerMod))
	return err == nil || strings.HasPrefix(string(text), strings.TrimSpace(readme))
}

// install puts the copy in place of an earlier one, which stays if that fails.
func (c *sourceCopy) install(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	if len(entries) > 0 && !isCopy(dir) {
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
