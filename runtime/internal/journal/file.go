package journal

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
)

// File is a journal that is being written to a file.
type File struct{ file *os.File }

// Create makes a file that only its owner may read, as it will hold all that the hosts give.
func Create(path string) (File, error) {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_TRUNC, 0o600)
	if err != nil {
		return File{}, err
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		_ = file.Chmod(0o600) // A file that was there has kept its mode, and some file systems have none.
	}
	return File{file}, nil
}

// Write appends lines to the file. It is meant for Config.Write.
func (f File) Write(lines []byte) error {
	_, err := f.file.Write(lines)
	return err
}

// Close closes the file.
func (f File) Close() error { return f.file.Close() }

// ReadFile checks the journal in a file. Its errors name the file.
func ReadFile(path string) (*Past, error) {
	info, err := os.Stat(path)
	source := fileSource(path)
	if err != nil || !info.Mode().IsRegular() {
		// A pipe can be read only once.
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		source = func(yield func([]byte, error) bool) { yield(data, nil) }
	}
	past, err := Scan(source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return past, nil
}

func fileSource(path string) Source {
	return func(yield func([]byte, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(nil, err)
			return
		}
		defer func() { _ = file.Close() }()
		for lines := bufio.NewReaderSize(file, 64<<10); ; {
			line, err := lines.ReadBytes('\n')
			if errors.Is(err, io.EOF) {
				yield(line, nil)
				return
			}
			if !yield(line, err) {
				return
			}
		}
	}
}
