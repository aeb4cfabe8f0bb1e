// Package embedded gives the parts of rillc's own source that its commands write out.
package embedded

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rillc/rillc"
)

// Module is the path of rillc's module.
const Module = "github.com/rillc/rillc"

// The tools for writing scripts play no part in a build, so they are never written out.
const (
	toolsFile   = "cmd/rillc/tools.go"
	toolsFolder = "cmd/rillc/internal/tools"
)

// testRuntime is linked only by `rillc test`, so a copy of the whole module leaves it out too.
const testRuntime = "runtime/testrun"

// File is one file of the module.
type File struct {
	// Name is slash-separated, and starts at the module's root.
	Name string
	Data []byte
}

// Files gives a file, or those below a folder, in order and without tests or tools. "." is all.
func Files(root string) ([]File, error) {
	var files []File
	err := fs.WalkDir(rillc.Source, root, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata" || name == toolsFolder || name == testRuntime && root == ".":
			return fs.SkipDir
		case entry.IsDir() || strings.HasSuffix(name, "_test.go") || name == toolsFile:
			return nil
		}
		data, err := rillc.Source.ReadFile(name)
		files = append(files, File{name, data})
		return err
	})
	return files, err
}

// Write puts files below dir, and makes the folders they need.
func Write(dir string, files []File) error {
	for _, file := range files {
		path := filepath.Join(dir, filepath.FromSlash(file.Name))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, file.Data, 0o666); err != nil {
			return err
		}
	}
	return nil
}
