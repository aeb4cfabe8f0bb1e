package process

import (
	"os/exec"
	"strconv"
)

// Isolate makes the children of a command that has a context end with it.
func Isolate(cmd *exec.Cmd) {
	cmd.Cancel = func() error {
		return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run()
	}
}

// EndGroup does nothing: Windows keeps no link to the children of a process that has ended.
func EndGroup(*exec.Cmd) error { return nil }

// RunTied is cmd.Run. On Windows the command outlives a process that is killed.
func RunTied(cmd *exec.Cmd) error { return cmd.Run() }
