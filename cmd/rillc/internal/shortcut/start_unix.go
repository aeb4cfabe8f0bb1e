//go:build unix

package shortcut

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
)

// If anything is amiss this does nothing, and `rillc run` then builds the script or says why not.
func init() {
	path, args, ok := Script()
	if !ok {
		return
	}
	// A pipe could not be read a second time.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return
	}
	data, err := cache.ReadFile(path)
	if err != nil {
		return
	}
	slot, err := Slot(path, data)
	if err != nil {
		return
	}
	if binary, fresh := slot.Fresh(); fresh {
		name := strings.TrimSuffix(filepath.Base(path), ".rill")
		_ = syscall.Exec(binary, append([]string{name}, args...), os.Environ())
	}
}
