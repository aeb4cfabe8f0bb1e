package testscripts

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/tools/txtar"
)

// TestNeovim has a real editor drive `rillc lsp`, set up by the lines that the manual gives.
func TestNeovim(t *testing.T) {
	t.Parallel()
	nvim, err := exec.LookPath("nvim")
	if err != nil && os.Getenv("RILLC_TEST_NO_SKIP") == "1" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("Neovim is not installed")
	}
	archive, err := txtar.ParseFile(filepath.Join("testdata", "editor", "neovim.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	files, err := txtar.FS(archive)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, nvim, "--headless", "--clean", "-n", "--cmd", "let g:do_filetype_lua = 1", "-c", "luafile session.lua", "-c", "cquit")
	cmd.Dir, cmd.Env = dir, shared.env
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}
