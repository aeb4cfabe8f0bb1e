package kvsqlite_test

import (
	"context"
	"os"
	"runtime"
	"testing"
	"time"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/kvsqlite"
	"github.com/rillc/rillc/runtime/rill"
)

func TestAStoreInMemoryMakesNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	e := x.Open(t, kvsqlite.New, `{"mounts": {
		"a": {"mode": "read", "database": ":memory:", "table": "t"}, "b": {"mode": "write", "database": ":memory:", "table": "t"}}}`)
	x.Check(t, e.Set(t.Context(), "b", "k", rill.Number(1)))
	for wait := range 200 { // Some of these end in mid-write, which costs the connection.
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(wait)*time.Microsecond)
		_ = e.Set(ctx, "b", "other", rill.Number(2))
		cancel()
	}
	x.Call(e.Get(t.Context(), "a", "k")).Gives(t, `1`)
	x.Call(open(t, "read-write", ":memory:").Keys(t.Context(), "m")).Gives(t, `null`)
	if entries, err := os.ReadDir("."); err != nil || len(entries) > 0 {
		t.Errorf("got %v, %v", entries, err)
	}
}

func TestAFileNamedMemoryStillOpens(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no file can have that name")
	}
	file := formatOne(t)
	t.Chdir(t.TempDir())
	x.Check(t, os.Rename(file, ":memory:"))
	x.Call(open(t, "read-write", ":memory:").Get(t.Context(), "m", "name")).Gives(t, `"Zoë"`)
}
