// Package files finds and rewrites the scripts that the commands work on.
package files

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
)

// Scripts puts the .rill files below each folder in that folder's place. It enters no hidden folder
// and none that holds other people's code. With an error, it still gives what it found.
func Scripts(paths []string) ([]string, error) {
	var found []string
	var errs []error
	for _, root := range paths {
		if info, err := os.Stat(root); root == "-" || err != nil || !info.IsDir() {
			found = append(found, root)
			continue
		}
		_ = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
			path := filepath.Join(root, name)
			switch hidden := name != "." && strings.HasPrefix(filepath.Base(name), "."); {
			case err != nil:
				errs = append(errs, &driver.ReadError{Path: path, Cause: cause(err)})
			case entry.IsDir() && (hidden || entry.Name() == "node_modules" || entry.Name() == "vendor"):
				return fs.SkipDir
			case entry.Type().IsRegular() && !hidden && filepath.Ext(name) == ".rill":
				found = append(found, path)
			}
			return nil
		})
	}
	return found, errors.Join(errs...)
}

// Replace gives a file new contents in one step. It keeps the file's mode, and a link stays a link.
func Replace(path string, data []byte) error {
	if err := replace(path, data); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

func replace(path string, data []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is not a regular file")
	case info.Mode().Perm()&0o222 == 0:
		return errors.New("it is read-only")
	}
	fresh, err := os.CreateTemp(filepath.Dir(path), ".rillc-")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(fresh.Name()) }()
	_, err = fresh.Write(data)
	if err := errors.Join(err, fresh.Chmod(info.Mode().Perm()), fresh.Sync(), fresh.Close()); err != nil {
		return err
	}
	return os.Rename(fresh.Name(), path)
}

// cause leaves out a path that the user did not write.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
