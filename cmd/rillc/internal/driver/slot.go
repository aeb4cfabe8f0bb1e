package driver

import (
	"fmt"
	"os"
	"runtime"
	"slices"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
)

// Slot is chosen by all that shapes the binary, and by more, but not by the files that the slot watches.
func (t *Target) Slot(options Options, more ...string) (cache.Slot, error) {
	store, err := cache.Locate()
	if err != nil {
		return cache.Slot{}, err
	}
	// A new rillc is a new file, which is quicker to see than what is in it.
	self, err := os.Executable()
	if err != nil {
		return cache.Slot{}, err
	}
	info, err := os.Stat(self)
	if err != nil {
		return cache.Slot{}, err
	}
	key := []string{self, fmt.Sprint(info.Size(), info.ModTime().UnixNano(), runtime.GOARCH), fmt.Sprint(options)}
	for _, name := range []string{"GOFLAGS", "GOWORK", "GOEXPERIMENT", "CGO_ENABLED"} {
		key = append(key, os.Getenv(name))
	}
	if t.IsProject() || len(options.Hosts) > 0 {
		dir, err := os.Getwd()
		if err != nil {
			return cache.Slot{}, err
		}
		key = append(key, dir)
	}
	return store.Slot(slices.Concat(key, more, t.key())...), nil
}
