//go:build unix

package exec

import (
	"os"
	"os/exec"
	"syscall"

	"github.com/rillc/rillc/runtime/ext/internal/process"
)

func isolate(cmd *exec.Cmd) error {
	process.Isolate(cmd)
	return cmd.Err
}

// exitCode is 128 and the signal's number for a process that a signal ended, as in a shell.
func exitCode(state *os.ProcessState) int {
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return 128 + int(status.Signal())
	}
	return state.ExitCode()
}
