package kvsqlite_test

import (
	"os"
	"path/filepath"
	"testing"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/kvsqlite"
	"github.com/rillc/rillc/runtime/rill"
)

// A script that release 0.1 compiled wrote testdata/v0.1.db. That file is never written again.
func TestAStoreOfTheReleaseOpensWhole(t *testing.T) {
	const config = `{"mounts": {
		"open": {"mode": %[1]q, "database": %[2]q, "table": "open"},
		"declared": {"mode": %[1]q, "database": %[2]q, "table": "declared", "schema": {
			"count": {"type": "number", "default": 0}, "user": {"type": "dict", "default": {"a": 1}}}}}}`
	stored := map[string]string{
		"text":     "Zoë 😀 <a href=\"x\">&</a>\n\ttab \\",
		"":         "",
		"ключ 'x'": "false",
		"numbers":  "list[0, -1.5, 0.30000000000000004, 1e-7, 9007199254740992, 1e+21]",
		"id":       "1234567890123456800",
		"holes":    `[1,null,"a"]`,
		"nested":   `{"a":{"b":[[],[1]]},"empty":{},"none":null}`,
	}
	for _, mode := range []string{"read", "read-write"} {
		dir, ctx := t.TempDir(), t.Context()
		x.Check(t, os.CopyFS(dir, os.DirFS("testdata")))
		e := x.Open(t, kvsqlite.New, config, mode, filepath.Join(dir, "v0.1.db"))
		if mode == "read-write" {
			x.Check(t, e.Set(ctx, "open", "added", rill.Number(1)))
			x.Call(e.Delete(ctx, "open", "added")).Gives(t, `true`)
		}
		x.Call(e.Keys(ctx, "open")).Gives(t, `["", "holes", "id", "nested", "numbers", "text", "ключ 'x'"]`)
		x.Call(e.GetAll(ctx, "declared")).Gives(t, `{"count": 3, "user": {"a": 1, "b": 2}}`)
		for key, want := range stored {
			value, err := e.Get(ctx, "open", key)
			x.Check(t, err)
			if asJSON, _ := value.MarshalJSON(); value.String() != want && string(asJSON) != want {
				t.Errorf("%s: key %q holds %s, want %s", mode, key, value, want)
			}
		}
	}
}
