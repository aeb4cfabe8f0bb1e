package cache

import (
	"os"
	"strings"
	"sync"
)

// Inputs records the files that a binary is built from. It is safe for concurrent use, and the
// zero value is ready.
type Inputs struct {
	mu     sync.Mutex
	states map[string]string
}

// Read reads a file, and records what it held or that it could not be read.
func (in *Inputs) Read(path string) ([]byte, error) {
	data, err := ReadFile(path)
	if err != nil {
		in.Note(path)
		return nil, err
	}
	in.record(path, digest(string(data)))
	return data, nil
}

// Note records a file's content, the names in a folder, or that there is neither.
func (in *Inputs) Note(path string) { in.record(path, state(path)) }

// Changed tells whether a file differs from its record, and brings the records up to date.
func (in *Inputs) Changed() (changed bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	for path, recorded := range in.states {
		in.states[path] = state(path)
		changed = changed || in.states[path] != recorded
	}
	return changed
}

// Add takes over the records of others.
func (in *Inputs) Add(others *Inputs) {
	others.mu.Lock()
	defer others.mu.Unlock()
	for path, recorded := range others.states {
		in.record(path, recorded)
	}
}

func (in *Inputs) record(path, state string) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.states == nil {
		in.states = map[string]string{}
	}
	in.states[path] = state
}

// state sums up what is at a path now, in a text that changes whenever a build from it could differ.
func state(path string) string {
	if dir, suffix, isSearch := strings.Cut(path, searchMark); isSearch {
		paths, _ := find(dir, suffix) // A folder that cannot be read has none.
		return digest(paths...)
	}
	// Reading a pipe or a device could block, never end, or use its content up.
	if info, err := os.Stat(path); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return "special"
	}
	if data, err := os.ReadFile(path); err == nil {
		return digest(string(data))
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return "absent"
	}
	// Only what the go command might compile counts, so a script's output does not.
	names := []string{"folder"}
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".go") || strings.HasSuffix(entry.Name(), ".s") {
			names = append(names, entry.Name())
		}
	}
	return digest(names...)
}
