package random

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func command(t *testing.T, folder, name string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir = folder
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out[max(0, len(out)-4000):])
	}
}

// buildRillc gives the command as the tree has it.
func buildRillc(t *testing.T) string {
	t.Helper()
	rillc := filepath.Join(t.TempDir(), "rillc.exe")
	command(t, ".", "go", "build", "-ldflags=-s -w", "-o", rillc, "../../cmd/rillc")
	// Scripts get the runtime that tests its own invariants.
	t.Setenv("GOFLAGS", os.Getenv("GOFLAGS")+" -tags=rillcheck")
	if os.Getenv("RILLC_CACHE") == "" {
		t.Setenv("RILLC_CACHE", t.TempDir())
	}
	return rillc
}

// A run is the arguments and the further environment that a script is run with.
type run struct{ args, env []string }

// outputs builds two or more scripts into one binary, and gives what each prints as JSON.
func outputs(t *testing.T, rillc string, scripts []string, flags ...string) []string {
	t.Helper()
	return outputsOfRuns(t, rillc, scripts, []run{{}}, flags...)
}

// outputsOfRuns gives the output of each run of the first script, then of the second, and so on.
func outputsOfRuns(t *testing.T, rillc string, scripts []string, runs []run, flags ...string) []string {
	t.Helper()
	folder := t.TempDir()
	defer func() { _ = os.RemoveAll(folder) }() // a long run makes thousands
	args := append([]string{"build", "-o", "app.exe"}, flags...)
	for i, script := range scripts {
		args = append(args, fmt.Sprintf("s%d.rill", i))
		if err := os.WriteFile(filepath.Join(folder, args[len(args)-1]), []byte(script), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	command(t, folder, rillc, args...)
	var printed []string
	for i, script := range scripts {
		for _, r := range runs {
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
			cmd := exec.CommandContext(ctx, filepath.Join(folder, "app.exe"), append([]string{fmt.Sprintf("s%d", i)}, r.args...)...)
			cmd.Env = append(append(os.Environ(), "RILL_FORMAT=json"), r.env...)
			cmd.Stdin = strings.NewReader(StagesInput)
			out, _ := cmd.CombinedOutput() // a halt is an outcome like any other
			cancel()
			if !bytes.HasPrefix(out, []byte("{")) || bytes.Contains(out, []byte("internal error")) || !bytes.HasSuffix(out, []byte("}\n")) {
				t.Errorf("this script crashed or hung in the run %v:\n%s\n%s", r, script, out)
			}
			printed = append(printed, string(out))
		}
	}
	return printed
}

// interpreted gives what the i-th script of a batch prints on the evaluator, without the compiler's warnings.
func interpreted(t *testing.T, rillc string, i int, script string, r run, flags []string) string {
	t.Helper()
	folder, name := t.TempDir(), fmt.Sprintf("s%d.rill", i)
	if err := os.WriteFile(filepath.Join(folder, name), []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, rillc, slices.Concat([]string{"run", "--interpret", "--format=json"}, flags, []string{name}, r.args)...)
	cmd.Dir, cmd.Env = folder, append(append(os.Environ(), "RILL_FORMAT=json"), r.env...)
	out, _ := cmd.CombinedOutput() // a halt is an outcome like any other
	printed := string(out)
	for strings.HasPrefix(printed, `{"file":`) {
		_, printed, _ = strings.Cut(printed, "\n")
	}
	return printed
}
