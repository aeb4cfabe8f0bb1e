package random

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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

// outputs builds two or more scripts into one binary, and gives what each prints as JSON.
func outputs(t *testing.T, rillc string, scripts []string, flags ...string) []string {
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
	printed := make([]string, len(scripts))
	for i, script := range scripts {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
		cmd := exec.CommandContext(ctx, filepath.Join(folder, "app.exe"), fmt.Sprintf("s%d", i))
		cmd.Env = append(os.Environ(), "RILL_FORMAT=json")
		cmd.Stdin = strings.NewReader(StagesInput)
		out, _ := cmd.CombinedOutput() // a halt is an outcome like any other
		cancel()
		if !bytes.HasPrefix(out, []byte("{")) || bytes.Contains(out, []byte("internal error")) || !bytes.HasSuffix(out, []byte("}\n")) {
			t.Errorf("this script crashed or hung:\n%s\n%s", script, out)
		}
		printed[i] = string(out)
	}
	return printed
}
