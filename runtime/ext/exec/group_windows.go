package exec

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// isolate makes the command's children end with it.
func isolate(cmd *exec.Cmd) error {
	if kind := strings.ToLower(filepath.Ext(cmd.Path)); kind == ".bat" || kind == ".cmd" {
		return errors.New("a batch file runs in a shell, which would interpret its arguments")
	}
	cmd.Cancel = func() error {
		return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run()
	}
	return cmd.Err
}

// endGroup does nothing: Windows keeps no link to the children of a process that has ended.
func endGroup(*exec.Cmd) error { return nil }

func exitCode(state *os.ProcessState) int { return state.ExitCode() }
