package test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/files"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/suite"
)

// testFiles gives the test files that the command line names, each once.
func testFiles(paths []string) ([]string, error) {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	var all []string
	for _, path := range paths {
		found, err := testFilesAt(path)
		if err != nil {
			return nil, err
		}
		for _, file := range found {
			if !slices.Contains(all, file) {
				all = append(all, file)
			}
		}
	}
	return all, nil
}

func testFilesAt(path string) ([]string, error) {
	// A folder includes those below it anyway, but Go's users write it so.
	path = filepath.Clean(path)
	if filepath.Base(path) == "..." || filepath.Base(path) == project.FileName {
		path = filepath.Dir(path)
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, &driver.ReadError{Path: path, Cause: errors.Unwrap(err)}
	case info.IsDir():
		return testFilesBelow(path)
	case strings.HasSuffix(path, suite.Suffix):
		return []string{path}, nil
	}
	file := strings.TrimSuffix(path, filepath.Ext(path)) + suite.Suffix
	if _, err := os.Stat(file); err != nil {
		return nil, cli.Usage("%s has no tests: there is no %s", path, file)
	}
	return []string{file}, nil
}

func testFilesBelow(dir string) ([]string, error) {
	scripts, err := files.Scripts([]string{dir})
	scripts = slices.DeleteFunc(scripts, func(path string) bool { return !strings.HasSuffix(path, suite.Suffix) })
	if err == nil && len(scripts) == 0 {
		err = cli.Usage("there is no NAME%s in or below %s", suite.Suffix, dir)
	}
	return scripts, err
}

func isSource(path string) bool {
	return strings.HasSuffix(path, ".rill") || filepath.Base(path) == project.FileName
}
