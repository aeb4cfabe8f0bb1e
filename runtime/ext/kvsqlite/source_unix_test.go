//go:build unix

package kvsqlite_test

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/rill"
)

// withoutWriting runs a check while this process cannot write in a folder.
func withoutWriting(t *testing.T, dir string, check func()) {
	x.Check(t, os.Chmod(dir, 0o555))
	defer func() { x.Check(t, os.Chmod(dir, 0o755)) }()
	if os.Geteuid() == 0 { // Root may write anywhere.
		const nobody = 65534
		x.Check(t, os.Chmod(filepath.Dir(dir), 0o755))
		if err := syscall.Seteuid(nobody); err != nil {
			t.Skipf("root cannot give up its rights: %v", err)
		}
		defer func() { x.Check(t, syscall.Seteuid(0)) }()
	}
	check()
}

func TestAReadMountNeedsNoWritableFolder(t *testing.T) {
	file, ctx := formatOne(t), t.Context()
	dir := filepath.Dir(file)
	var count func() x.Outcome
	withoutWriting(t, dir, func() {
		reader := open(t, "read", file)
		count = func() x.Outcome { return x.Call(reader.Get(ctx, "m", "count")) }
		count().Gives(t, `1.5`)
	})

	writer := open(t, "write", file)
	x.Check(t, writer.Set(ctx, "m", "count", rill.Number(2)))
	x.Check(t, writer.Close())
	withoutWriting(t, dir, func() { count().Gives(t, `2`) })

	x.Check(t, open(t, "write", file).Set(ctx, "m", "count", rill.Number(3)))
	withoutWriting(t, dir, func() { count().Gives(t, `3`) })
}
