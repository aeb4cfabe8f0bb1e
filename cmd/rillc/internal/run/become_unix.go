//go:build unix

package run

import (
	"os"
	"syscall"
)

// become replaces this process, so signals and the exit status need no passing on.
func become(binary string, argv []string) (started bool, err error) {
	return false, syscall.Exec(binary, argv, os.Environ())
}
