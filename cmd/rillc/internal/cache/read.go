package cache

import (
	"errors"
	"io"
	"os"
)

// maxFile is far above what the parser accepts. It is here for files without an end.
const maxFile = 64 << 20

// ReadAll is io.ReadAll with a bound.
func ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFile+1))
	if len(data) > maxFile {
		return nil, errors.New("it is larger than 64 MiB")
	}
	return data, err
}

// ReadFile is os.ReadFile with a bound.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return ReadAll(file)
}
