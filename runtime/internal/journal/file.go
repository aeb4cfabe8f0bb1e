package journal

import (
	"fmt"
	"os"
)

// File is a journal that is being written to a file.
type File struct{ file *os.File }

// Create makes a file that only its owner may read, as it will hold all that the hosts give.
func Create(path string) (File, error) {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_TRUNC, 0o600)
	return File{file}, err
}

// Write appends lines to the file. It is meant for Config.Write.
func (f File) Write(lines []byte) error {
	_, err := f.file.Write(lines)
	return err
}

// Close closes the file.
func (f File) Close() error { return f.file.Close() }

// ReadFile reads and checks the journal in a file. Its errors name the file.
func ReadFile(path string) (*Past, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	past, err := Read(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return past, nil
}
