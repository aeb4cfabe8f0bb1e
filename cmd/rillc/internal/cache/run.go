package cache

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// Slot holds the latest binary for one way of calling `rillc run`, or the receipt of a build.
// It is a record, whose fields
// are divided by NUL: the binary's name and size, then the path and state of each input.
type Slot struct {
	cache Cache
	key   string
}

// Slot finds the slot for a key, which has all that shapes the binary but the content of files.
func (c Cache) Slot(key ...string) Slot { return Slot{c, digest(key...)} }

// SlotOf is Cache.Slot in the user's cache, for this very rillc and Go's settings.
func SlotOf(key ...string) (Slot, error) {
	store, err := Locate()
	if err != nil {
		return Slot{}, err
	}
	// A new rillc is a new file, which is quicker to see than what is in it.
	self, err := os.Executable()
	if err != nil {
		return Slot{}, err
	}
	info, err := os.Stat(self)
	if err != nil {
		return Slot{}, err
	}
	own := []string{self, fmt.Sprint(info.Size(), info.ModTime().UnixNano(), runtime.GOARCH)}
	for _, name := range []string{"GOFLAGS", "GOWORK", "GOEXPERIMENT", "CGO_ENABLED"} {
		own = append(own, os.Getenv(name))
	}
	return store.Slot(append(own, key...)...), nil
}

func (s Slot) path(name string) string { return filepath.Join(string(s.cache), runArea, name) }

func (s Slot) recordPath() string { return s.path(s.key + ".inputs") }

func (s Slot) record() []string {
	data, _ := os.ReadFile(s.recordPath())
	return strings.Split(string(data), "\x00")
}

// binaryName depends on every field of the inputs, so a damaged record names no binary.
func (s Slot) binaryName(inputs []string) string {
	name := digest(s.key, digest(inputs...))
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return name
}

// Fresh gives the slot's binary, if it is whole and none of its inputs has changed.
func (s Slot) Fresh() (binary string, ok bool) {
	fields := s.record()
	if len(fields)%2 != 0 || fields[0] != s.binaryName(fields[2:]) {
		return "", false
	}
	for i := 2; i < len(fields); i += 2 {
		if state(fields[i]) != fields[i+1] {
			return "", false
		}
	}
	binary = s.path(fields[0])
	if info, err := os.Stat(binary); err != nil || strconv.FormatInt(info.Size(), 10) != fields[1] {
		return "", false
	}
	markUsed(binary)
	markUsed(s.recordPath())
	return binary, true
}

// Store moves a binary from a WorkDir into the slot, and gives its new path. The binary that it
// replaces is left for Prune, as another run may be about to start it.
func (s Slot) Store(built string, in *Inputs) (string, error) {
	var inputs []string
	for _, path := range slices.Sorted(maps.Keys(in.states)) {
		inputs = append(inputs, path, in.states[path])
	}
	info, err := os.Stat(built)
	if err != nil {
		return "", err
	}
	name := s.binaryName(inputs)
	fields := append([]string{name, strconv.FormatInt(info.Size(), 10)}, inputs...)
	if _, err := s.cache.area(runArea); err != nil {
		return "", err
	}
	if err := os.Rename(built, s.path(name)); err != nil {
		return "", unusable(err)
	}
	if err := os.WriteFile(built, []byte(strings.Join(fields, "\x00")), 0o666); err != nil {
		return "", unusable(err)
	}
	return s.path(name), unusable(os.Rename(built, s.recordPath()))
}
