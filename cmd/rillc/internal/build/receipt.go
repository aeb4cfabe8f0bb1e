package build

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
)

// receipt spares a build whose binary is there already. It is a slot of the cache that watches
// the binary along with the sources, and holds the warnings to print again.
type receipt struct {
	slot   cache.Slot
	output string
}

// receipt gives nil for a build that has to be made each time: only the go command knows all
// that a host is built from.
func (b *builder) receipt(target *driver.Target, output string) *receipt {
	if b.emitGo != "" || target.IsProject() || len(b.options.Hosts) > 0 {
		return nil
	}
	goPath, err := toolchain.FindGo()
	if err != nil {
		return nil
	}
	if output, err = filepath.Abs(output); err != nil {
		return nil
	}
	key := slices.DeleteFunc(os.Environ(), func(setting string) bool { return !strings.HasPrefix(setting, "GO") })
	settings, _ := os.UserConfigDir()
	for _, path := range []string{goPath, os.Getenv("GOENV"), filepath.Join(settings, "go", "env")} {
		if info, err := os.Stat(path); err == nil {
			key = append(key, fmt.Sprint(path, info.Size(), info.ModTime().UnixNano()))
		}
	}
	slot, err := target.Slot(b.options, append(key, output, fmt.Sprint(b.reporter))...)
	if err != nil {
		return nil
	}
	return &receipt{slot, output}
}

// current gives the warnings of the build that made the binary, if nothing has changed since.
func (r *receipt) current() (warnings []byte, ok bool) {
	if r == nil {
		return nil, false
	}
	path, fresh := r.slot.Fresh()
	warnings, err := os.ReadFile(path)
	return warnings, fresh && err == nil
}

// keep records a build, by way of a path in its work folder. Failing to only costs the next one time.
func (r *receipt) keep(warnings []byte, scratch string, inputs *cache.Inputs) {
	if r == nil {
		return
	}
	if info, err := os.Stat(r.output); err == nil && info.Mode().IsRegular() && os.WriteFile(scratch, warnings, 0o666) == nil {
		inputs.Note(r.output)
		_, _ = r.slot.Store(scratch, inputs)
	}
}
