package toolchain

import (
	"crypto/rand"
	"debug/buildinfo"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Install moves a binary to path in one step, so what was there stays until all is in place.
func Install(binary, path string) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	err := install(binary, path)
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func install(binary, path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return copyFile(path, binary) // a device, such as /dev/null, must not be replaced
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if os.Rename(binary, path) == nil {
		return nil
	}
	// The cache is on another file system.
	beside := filepath.Join(filepath.Dir(path), ".rillc-"+rand.Text())
	defer func() { _ = os.Remove(beside) }()
	if err := copyFile(beside, binary); err != nil {
		return err
	}
	return os.Rename(beside, path)
}

func copyFile(to, from string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	target, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o777)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}

// isOurBinary tells whether rillc built the file. One that was cut short is refused too, as
// its table of sections is gone.
func isOurBinary(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	info, err := buildinfo.ReadFile(path)
	return err == nil && strings.HasSuffix(info.Path, mainName)
}
