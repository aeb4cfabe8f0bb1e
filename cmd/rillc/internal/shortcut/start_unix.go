//go:build unix

package shortcut

import (
	"os"
	"syscall"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
)

func init() {
	if binary, argv, ok := cache.Shortcut(os.Args[min(1, len(os.Args)):]); ok {
		_ = syscall.Exec(binary, argv, os.Environ())
	}
}
