package exec

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/process"
)

// isolate makes the command's children end with it. It refuses a batch file, which cannot be run without a
// shell.
func isolate(cmd *exec.Cmd) error {
	if kind := strings.ToLower(filepath.Ext(cmd.Path)); kind == ".bat" || kind == ".cmd" {
		return errors.New("a batch file runs in a shell, which would interpret its arguments")
	}
	process.Isolate(cmd)
	return cmd.Err
}

func exitCode(state *os.ProcessState) int { return state.ExitCode() }
