// This program is `go tool rillc` in a module that `rillc init` has prepared. It builds the
// compiler from the copy in that module, through the go command's cache, and runs it.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"

	// These keep all that generated code may import through `go mod tidy` and `go mod vendor`.
	_ "github.com/rillc/rillc/runtime/rt/backtrack"
	_ "github.com/rillc/rillc/runtime/rt/bind"
	_ "github.com/rillc/rillc/runtime/rt/csv"
	_ "github.com/rillc/rillc/runtime/rt/escape"
	_ "github.com/rillc/rillc/runtime/rt/prose"
	_ "github.com/rillc/rillc/runtime/rt/regex"
	_ "github.com/rillc/rillc/runtime/rt/zones"
)

func main() {
	err := launch()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		os.Exit(max(exit.ExitCode(), 1))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "rillc:", err)
		os.Exit(1)
	}
}

func launch() error {
	dir, err := ask(exec.Command("go", "list", "-m", "-f", "{{with .Replace}}{{.Dir}}{{end}}", "github.com/rillc/rillc"))
	if err != nil {
		return err
	}
	// The overlay puts the compiler's requirements in the place of the copy's go.mod.
	build := exec.Command("go", "tool", "-overlay=compiler.json", "-n", "rillc")
	build.Dir, build.Env = dir, append(os.Environ(), "GOWORK=off", "GOFLAGS=-mod=readonly -trimpath", "PWD="+dir)
	compiler, err := ask(build)
	if err != nil {
		return err
	}

	cmd := exec.Command(compiler, os.Args[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if err := cmd.Start(); err != nil {
		return err
	}
	go func() { _ = cmd.Process.Signal(<-signals) }()
	return cmd.Wait()
}

func ask(cmd *exec.Cmd) (string, error) {
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	return strings.TrimSpace(string(out)), err
}
