//go:build unix

package cache

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

// Opening a pipe that has no writer would block, and reading one would use its content up.
func TestAPipeIsReadOnceAndIsNeverFresh(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "main.rill")
	must(t, syscall.Mkfifo(pipe, 0o600))
	go func() { _ = os.WriteFile(pipe, []byte("1"), 0o600) }()
	var in Inputs
	if data, err := in.Read(pipe); err != nil || string(data) != "1" {
		t.Fatalf("got %q, %v", data, err)
	}
	if !in.Changed() {
		t.Error("the pipe counts as unchanged")
	}
}
