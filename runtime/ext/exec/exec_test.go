//go:build unix

package exec_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/rillc/rillc/runtime/ext/exec"
	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
)

// run calls the one command of a config, with the arguments in a JSON list.
func run(t *testing.T, command, args string) x.Outcome {
	t.Helper()
	e := x.Open(t, exec.New, `{"commands": {"c": %s}}`, command)
	return x.Call(e.Call(t.Context(), "c", x.Value(args).Items()...))
}

func TestArgumentsStayText(t *testing.T) {
	run(t, `{"binary": "printf"}`, `[["<%s>", "a b", "$(id)", "; ls", "*", "x\ny", "", 1.5, true]]`).
		Gives(t, `{"stdout": "<a b><$(id)><; ls><*><x\ny><><1.5><true>", "stderr": "", "exit_code": 0}`)
}

func TestStatusesAndStdin(t *testing.T) {
	run(t, `{"binary": "sh"}`, `[["-c", "echo no >&2; exit 3"]]`).Gives(t, `{"stdout": "", "stderr": "no\n", "exit_code": 3}`)
	run(t, `{"binary": "sh"}`, `[["-c", "kill -9 $$"]]`).Gives(t, `{"stdout": "", "stderr": "", "exit_code": 137}`)
	run(t, `{"binary": "cat", "stdin": true}`, `[[], "in"]`).Gives(t, `{"stdout": "in", "stderr": "", "exit_code": 0}`)
	run(t, `{"binary": "cat"}`, `[]`).Gives(t, `{"stdout": "", "stderr": "", "exit_code": 0}`)
}

func TestTheEnvironmentIsInheritedOnlyWhenAsked(t *testing.T) {
	t.Setenv("OURS", "ours")
	run(t, `{"binary": "env"}`, `[]`).Gives(t, fmt.Sprintf(`{"stdout": %q, "stderr": "", "exit_code": 0}`, "PATH="+os.Getenv("PATH")+"\n"))
	run(t, `{"binary": "env", "env": {"PATH": "/given"}}`, `[]`).Gives(t, `{"stdout": "PATH=/given\n", "stderr": "", "exit_code": 0}`)
	e := x.Open(t, exec.New, `{"inheritEnv": true, "commands": {"sh": {"binary": "sh", "cwd": "/", "env": {"GIVEN": "given"}, "description": "d"}}}`)
	x.Call(e.Call(t.Context(), "sh", x.Value(`["-c", "echo $OURS $GIVEN $(pwd)"]`))).Gives(t, `{"stdout": "ours given /\n", "stderr": "", "exit_code": 0}`)
	x.Call(e.Commands(), nil).Gives(t, `[{"name": "sh", "description": "d"}]`)
}

func TestRefusals(t *testing.T) {
	const blocking = `{"binary": "echo", "blockedArgs": ["--out", "-T"]}`
	for _, test := range []struct{ command, args, want string }{
		{`{"binary": "echo", "allowedArgs": ["a"]}`, `[["a", "` + x.Secret + `"]]`, "INVALID_INPUT arg_not_allowed"},
		{`{"binary": "echo", "allowedArgs": []}`, `[["a"]]`, "INVALID_INPUT arg_not_allowed"},
		{blocking, `[["--out"]]`, "INVALID_INPUT arg_blocked"},
		{blocking, `[["--out=f"]]`, "INVALID_INPUT arg_blocked"},
		{blocking, `[["-Tf"]]`, "INVALID_INPUT arg_blocked"},
		{blocking, `[["a\u0000b"]]`, "INVALID_INPUT invalid_argument"},
		{blocking, `[[], "in"]`, "INVALID_INPUT stdin_not_supported"},
		{blocking, `["a"]`, "RILL_R001"},
		{blocking, `[[{}]]`, "RILL_R001"},
		{blocking, `[[], "", 1]`, "RILL_R045"},
		{`{"binary": "` + x.Secret + `"}`, `[]`, "INVALID_INPUT binary_not_found"},
		{`{"binary": "/` + x.Secret + `"}`, `[]`, "INVALID_INPUT binary_not_found"},
		{`{"binary": "echo", "cwd": "` + x.Secret + `"}`, `[]`, "INVALID_INPUT cwd_not_found"},
		{`{"binary": "yes", "maxBuffer": 100}`, `[]`, "INVALID_INPUT output_too_large"},
		{`{"binary": "echo", "maxBuffer": 3}`, `[["abc"]]`, "INVALID_INPUT output_too_large"},
		{`{"binary": "sleep", "timeout": 20}`, `[["600"]]`, "TIMEOUT command_timeout"},
	} {
		run(t, test.command, test.args).Fails(t, test.want)
	}
	run(t, blocking, `[["--outer"]]`).Gives(t, `{"stdout": "--outer\n", "stderr": "", "exit_code": 0}`)
}

func TestCancellingEndsTheCommandsChildren(t *testing.T) {
	dir := t.TempDir()
	x.Check(t, syscall.Mkfifo(filepath.Join(dir, "pipe"), 0o600))
	e := x.Open(t, exec.New, `{"inheritEnv": true, "commands": {"sh": {"binary": "sh", "cwd": %q}}}`, dir)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ended := make(chan error)
	go func() {
		_, err := e.Call(ctx, "sh", x.Value(`["-c", "sleep 3600 > pipe & wait"]`))
		ended <- err
	}()
	pipe, err := os.Open(filepath.Join(dir, "pipe")) // Opens once the child has started.
	x.Check(t, err)
	cancel()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	_, err = io.ReadAll(pipe) // Ends once the child has.
	x.Check(t, errors.Join(err, pipe.Close()))
}
