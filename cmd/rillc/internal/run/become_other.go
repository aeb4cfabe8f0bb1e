//go:build !unix

package run

import (
	"os"
	"os/signal"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
)

// become runs the binary as a child, and ends with its status.
func become(binary string, argv []string) (started bool, err error) {
	child, err := os.StartProcess(binary, argv, &os.ProcAttr{Files: []*os.File{os.Stdin, os.Stdout, os.Stderr}})
	if err != nil {
		return false, err
	}
	// The console interrupts the child too, which has its defers to finish.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	state, err := child.Wait()
	if err != nil {
		return true, err
	}
	return true, cli.Exit(state.ExitCode())
}
