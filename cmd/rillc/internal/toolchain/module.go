package toolchain

import (
	"encoding/json"
	"fmt"
	"go/version"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	// Installing rillc has to download CoreDependency, so that no build needs the network for it.
	_ "github.com/dlclark/regexp2/v2/syntax"
	"golang.org/x/mod/modfile"

	"github.com/rillc/rillc"
	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
)

// mainName ends the path of every main module.
const mainName = "rillc-binary"

// CoreDependency is the one module that the runtime needs outside its extensions.
const CoreDependency = "github.com/dlclark/regexp2/v2"

// Package is the Go package of a host.
type Package struct {
	// Path is an import path, or a folder that is absolute or starts with a dot.
	Path string
	// From is the folder in which Path was written.
	From string
}

// PackageError says why one of Options.Packages cannot be imported.
type PackageError struct {
	Index int
	Cause error
}

func (e *PackageError) Error() string { return e.Cause.Error() }

// Options says what a Module has to see.
type Options struct {
	Packages []Package
	// Extended is set if the binary links a part of the runtime that needs other modules, as an extension does.
	Extended bool
	// Evaluates is set if the binary links the compiler and the evaluator. It needs Extended.
	Evaluates bool
	// Env is added to the go command's environment.
	Env []string
	// Inputs records the files that were read.
	Inputs *cache.Inputs
}

// Module is the main module of one build.
type Module struct {
	// Dir is its folder, which Close removes.
	Dir string
	// ImportPaths has the import path of each of Options.Packages.
	ImportPaths []string

	options                             Options
	goPath, goVersion, runtime, overlay string
	// local gives the folder of each of the user's modules.
	local map[string]string
	// absent gives a go.mod for each folder that has to be a module and has none.
	absent   map[string][]byte
	required map[string]string
	replaced map[moduleVersion]moduleVersion
	excluded []moduleVersion
	godebug  []*modfile.Godebug
	sums     []byte
}

// NewModule lays out a main module that can import the runtime and the hosts.
func NewModule(options Options) (*Module, error) {
	m := &Module{
		options: options, local: map[string]string{}, absent: map[string][]byte{},
		required: map[string]string{}, replaced: map[moduleVersion]moduleVersion{},
	}
	var err error
	if m.goPath, err = FindGo(); err != nil {
		return nil, err
	}
	ours, err := ourGoMod()
	if err != nil {
		return nil, err
	}
	m.goVersion = ours.Go.Version
	for i, pkg := range options.Packages {
		importPath, err := m.addPackage(pkg)
		if err != nil {
			return nil, &PackageError{i, err}
		}
		m.ImportPaths = append(m.ImportPaths, importPath)
	}
	store, err := cache.Locate()
	if err != nil {
		return nil, err
	}
	if err := m.addRuntime(store, ours); err != nil {
		return nil, err
	}
	if m.Dir, err = store.WorkDir(); err != nil {
		return nil, err
	}
	store.Prune()
	if err := m.write(); err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// Close removes the module.
func (m *Module) Close() { _ = os.RemoveAll(m.Dir) }

// addRuntime lays the runtime out as a module that requires nothing, and requires here only
// what this build can need. Otherwise the go command would want the go.mod of every extension's
// dependencies, which installing rillc does not download.
func (m *Module) addRuntime(store cache.Cache, ours *modfile.File) error {
	goSum, err := rillc.Source.ReadFile("go.sum")
	if err != nil {
		return err
	}
	m.sums = append(m.sums, goSum...)
	folders := []string{"runtime"}
	if m.options.Evaluates {
		folders = append(folders, "parser", "ir", "internal")
	}
	var files []embedded.File
	for _, folder := range folders {
		more, err := embedded.Files(folder)
		if err != nil {
			return err
		}
		files = append(files, more...)
	}
	extended := m.options.Extended || slices.ContainsFunc(m.ImportPaths, isExtension)
	for _, r := range ours.Require {
		if extended || r.Mod.Path == CoreDependency {
			m.require(r.Mod)
		}
	}
	m.runtime, err = store.Lay(append(files, embedded.File{Name: "go.mod", Data: bareGoMod(embedded.Module, ours.Go.Version)}))
	// Generated code fits this runtime and no other, whatever copy the user's module has. Only a
	// host in a checkout of rillc itself has to bring its own.
	if !slices.ContainsFunc(m.ImportPaths, m.inCheckout) {
		m.useFolder(embedded.Module, m.runtime)
	}
	return err
}

func ourGoMod() (*modfile.File, error) {
	data, err := rillc.Source.ReadFile("go.mod")
	if err != nil {
		return nil, err
	}
	return modfile.Parse("go.mod", data, nil)
}

func (m *Module) inCheckout(importPath string) bool {
	return m.local[embedded.Module] != "" && strings.HasPrefix(importPath, embedded.Module+"/") && !isExtension(importPath)
}

func isExtension(importPath string) bool {
	return strings.HasPrefix(importPath, embedded.Module+"/runtime/ext/")
}

func bareGoMod(modulePath, goVersion string) []byte {
	return []byte("module " + modfile.AutoQuote(modulePath) + "\n\ngo " + goVersion + "\n")
}

func (m *Module) needGo(directive *modfile.Go) {
	if directive != nil && version.Compare("go"+directive.Version, "go"+m.goVersion) > 0 {
		m.goVersion = directive.Version
	}
}

// path is inside the parent of the deepest internal package, which lets the module import it.
func (m *Module) path() string {
	parent := ""
	for _, importPath := range m.ImportPaths {
		if at := strings.LastIndex(importPath+"/", "/internal/"); at > len(parent) {
			parent = importPath[:at]
		}
	}
	return path.Join(parent, mainName)
}

func (m *Module) write() error {
	goMod, err := m.goMod()
	if err != nil {
		return err
	}
	files := []embedded.File{{Name: "go.mod", Data: goMod}, {Name: "go.sum", Data: m.sums}}
	if len(m.absent) > 0 {
		overlay := struct{ Replace map[string]string }{map[string]string{}}
		for dir, data := range m.absent {
			name := fmt.Sprintf("overlay%d.mod", len(files))
			files = append(files, embedded.File{Name: name, Data: data})
			overlay.Replace[filepath.Join(dir, "go.mod")] = filepath.Join(m.Dir, name)
		}
		data, err := json.Marshal(overlay)
		if err != nil {
			return err
		}
		files = append(files, embedded.File{Name: "overlay.json", Data: data})
		m.overlay = filepath.Join(m.Dir, "overlay.json")
	}
	return embedded.Write(m.Dir, files)
}
