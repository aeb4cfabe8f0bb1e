//go:build unix

package process

import (
	"os/exec"
	"syscall"
)

// Isolate gives a command that has a context a process group, so that its children end with it.
func Isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return EndGroup(cmd) }
}

// EndGroup kills what is left of an isolated command.
func EndGroup(cmd *exec.Cmd) error {
	if cmd.Process == nil {
		return nil
	}
	return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
}
