// Package shortcut starts a cached script before the rest of rillc is initialised, which would
// take a fifth of the whole start. It must import little: Go initialises a package as soon as its
// imports are ready.
package shortcut

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
)

// Script gives the script and its arguments if the command line is `rillc [run] FILE.rill ARG...`,
// with nothing else that shapes the binary.
func Script() (path string, args []string, ok bool) {
	args = os.Args[1:]
	if len(args) > 0 && args[0] == "run" {
		args = args[1:]
	}
	if len(args) == 0 || strings.HasPrefix(args[0], "-") || filepath.Ext(args[0]) != ".rill" || os.Getenv("RILLC_NO_OPT") != "" {
		return "", nil, false
	}
	return args[0], args[1:], true
}

// Slot is where `rillc run` keeps the binary of such a script.
func Slot(path string, data []byte) (cache.Slot, error) {
	return cache.SlotOf("script", path, string(data))
}
