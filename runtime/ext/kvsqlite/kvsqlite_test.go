package kvsqlite_test

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/kvsqlite"
	"github.com/rillc/rillc/runtime/rill"
)

const (
	oneMount = `{"mounts": {"m": {"mode": %q, "database": %q, "table": "state"}}}`
	limited  = `{"maxStoreSize": 20, "mounts": {"m": {"mode": "read-write", "database": %q, "table": "order", "maxEntries": 3, "maxValueSize": 12}}}`
	declared = `{"mounts": {"m": {"mode": "read-write", "database": %q, "table": "t", "schema": {
		"count": {"type": "number", "default": 0, "description": "runs"}, "user": {"type": "dict", "default": {"a": 1}}}}}}`
)

func newFile(t *testing.T) string {
	return filepath.Join(t.TempDir(), "new #folder 100%", x.Secret+".db")
}

func open(t *testing.T, mode, file string) *kvsqlite.Extension {
	t.Helper()
	return x.Open(t, kvsqlite.New, oneMount, mode, file)
}

func TestKeysAndValues(t *testing.T) {
	e, ctx := open(t, "read-write", newFile(t)), t.Context()
	const odd = `'); DROP TABLE state; -- {table}`
	x.Call(e.Get(ctx, "m", "a")).Gives(t, `""`)
	x.Call(e.GetOr(ctx, "m", "a", rill.Number(7))).Gives(t, `7`)
	x.Check(t, e.Set(ctx, "m", odd, x.Value(`[1e21, 0.1, "é\u0000", false, {"k": []}]`)))
	x.Call(e.Get(ctx, "m", odd)).Gives(t, `[1e21, 0.1, "é\u0000", false, {"k": []}]`)
	x.Do(e.Merge(ctx, "m", odd, nil)).Fails(t, "INVALID_INPUT type_mismatch")
	x.Check(t, e.Merge(ctx, "m", "a", x.Fields(`{"x": 1, "y": 1}`)))
	x.Check(t, e.Merge(ctx, "m", "a", x.Fields(`{"y": 2}`)))
	x.Call(e.Keys(ctx, "m")).Gives(t, `["`+odd+`", "a"]`)
	x.Call(e.Delete(ctx, "m", odd)).Gives(t, `true`)
	x.Call(e.Delete(ctx, "m", odd)).Gives(t, `false`)
	x.Call(e.Call(ctx, "getAll", rill.String("m"))).Gives(t, `{"a": {"x": 1, "y": 2}}`)
	x.Check(t, e.Clear(ctx, "m"))
	x.Call(e.Has(ctx, "m", "a")).Gives(t, `false`)
	x.Do(e.Set(ctx, "m", "a", rill.List(rill.Time(time.Now())))).Fails(t, "INVALID_INPUT unsupported_value")
	x.Call(e.Get(ctx, "other", "a")).Fails(t, "INVALID_INPUT mount_not_found")
	x.Check(t, e.Close())
	x.Call(e.Get(ctx, "m", "a")).Fails(t, "DISPOSED extension_disposed")
}

func TestASchema(t *testing.T) {
	e, ctx := x.Open(t, kvsqlite.New, declared, newFile(t)), t.Context()
	x.Check(t, e.Set(ctx, "m", "count", rill.Number(2)))
	x.Check(t, e.Merge(ctx, "m", "user", x.Fields(`{"b": 2}`)))
	x.Call(e.GetAll(ctx, "m")).Gives(t, `{"count": 2, "user": {"a": 1, "b": 2}}`)
	x.Do(e.Set(ctx, "m", "count", rill.String("2"))).Fails(t, "INVALID_INPUT type_mismatch")
	x.Do(e.Set(ctx, "m", "other", rill.Number(2))).Fails(t, "INVALID_INPUT key_not_declared")
	x.Call(e.Get(ctx, "m", "other")).Fails(t, "INVALID_INPUT key_not_declared")
	x.Check(t, e.Clear(ctx, "m"))
	x.Call(e.Get(ctx, "m", "count")).Gives(t, `0`)
	x.Call(e.Schema("m")).Gives(t, `[{"key": "count", "type": "number", "description": "runs"}, {"key": "user", "type": "dict", "description": ""}]`)
	x.Call(e.Mounts(), nil).Gives(t, `[{"name": "m", "mode": "read-write", "schema": "declared", "max_entries": 10000, "max_value_size": 102400}]`)
}

func TestLimits(t *testing.T) {
	e, ctx := x.Open(t, kvsqlite.New, limited, newFile(t)), t.Context()
	set := func(key, text string) error { return e.Set(ctx, "m", key, rill.String(text)) }
	x.Do(set("a", "12345678901")).Fails(t, "INVALID_INPUT value_too_large")
	x.Check(t, set("a", "ééééé"))
	x.Do(set("b", "1234567")).Fails(t, "INVALID_INPUT store_too_large")
	x.Check(t, errors.Join(set("a", ""), set("b", "1234567"), set("c", ""), set("c", "1")))
	x.Do(set("d", "")).Fails(t, "INVALID_INPUT entry_limit_exceeded")
	x.Call(e.Delete(ctx, "m", "b")).Gives(t, `true`)
	x.Check(t, set("d", "1234567890"))
	x.Check(t, errors.Join(e.Clear(ctx, "m"), set("e", "1234567890")))
}

func TestASizeIsThatOfPlainJSON(t *testing.T) {
	e := x.Open(t, kvsqlite.New, limited, newFile(t))
	x.Check(t, e.Set(t.Context(), "m", "k", rill.String("<a>&<b>\u2028")))
}

func TestIntegersAndNilsComeBack(t *testing.T) {
	const id = "1234567890123456789"
	e := x.Open(t, kvsqlite.New, `{"mounts": {"m": {"mode": "read-write", "database": %q, "table": "t", "schema": {
		"k": {"type": "dict", "default": {"first": %s}}}}}}`, newFile(t), id)
	x.Check(t, e.Merge(t.Context(), "m", "k", map[string]rill.Value{"ids": x.Value(`[-` + id + `, null]`), "none": rill.Nil()}))
	value, err := e.Get(t.Context(), "m", "k")
	x.Check(t, err)
	if got, err := value.MarshalJSON(); string(got) != `{"first":`+id+`,"ids":[-`+id+`,null],"none":null}` {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestModesHold(t *testing.T) {
	file, ctx := newFile(t), t.Context()
	reader := open(t, "read", file)
	x.Call(reader.Has(ctx, "m", "k")).Gives(t, `false`)
	for _, outcome := range []x.Outcome{
		x.Do(reader.Set(ctx, "m", "k", rill.Number(1))), x.Do(reader.Merge(ctx, "m", "k", nil)), x.Call(reader.Delete(ctx, "m", "k")), x.Do(reader.Clear(ctx, "m")),
	} {
		outcome.Fails(t, "INVALID_INPUT read_only")
	}
	if _, err := os.Stat(filepath.Dir(file)); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("reading created the store: %v", err)
	}
	writer := open(t, "write", file)
	x.Check(t, writer.Set(ctx, "m", "k", rill.Number(1)))
	x.Call(writer.Get(ctx, "m", "k")).Fails(t, "INVALID_INPUT write_only")
	x.Call(reader.Get(ctx, "m", "k")).Gives(t, `1`)
}

// formatOne copies a store that the first release wrote. That file must never be written again.
func formatOne(t *testing.T) string {
	dir := t.TempDir()
	x.Check(t, os.CopyFS(dir, os.DirFS("testdata")))
	return filepath.Join(dir, "format1.db")
}

func connect(t *testing.T, file, statements string) *sql.DB {
	db, err := sql.Open("sqlite", file)
	x.Check(t, err)
	t.Cleanup(func() { x.Check(t, db.Close()) })
	_, err = db.ExecContext(t.Context(), statements)
	x.Check(t, err)
	return db
}

func TestFormatOneOpens(t *testing.T) {
	for _, mode := range []string{"read", "read-write"} {
		x.Call(open(t, mode, formatOne(t)).GetAll(t.Context(), "m")).Gives(t, `{"count": 1.5, "name": "Zoë", "user": {"admin": true, "tags": ["a", "b"]}}`)
	}
}

func TestANewerFormatIsRefusedAndLeftAlone(t *testing.T) {
	file := newFile(t)
	x.Check(t, open(t, "write", file).Close())
	x.Check(t, connect(t, file, "UPDATE rillc_format SET version = 2 WHERE version = 1").Close())
	before, err := os.ReadFile(file)
	x.Check(t, err)
	for _, mode := range []string{"read", "read-write"} {
		_, err := kvsqlite.New(fmt.Appendf(nil, oneMount, mode, file))
		if err == nil || !strings.HasPrefix(err.Error(), "mounts.m.database: the store of mount m has format 2") {
			t.Errorf("got %v", err)
		}
	}
	if after, err := os.ReadFile(file); err != nil || !bytes.Equal(before, after) {
		t.Errorf("the store changed: %v", err)
	}
}

func TestOtherFiles(t *testing.T) {
	file := filepath.Join(t.TempDir(), x.Secret)
	connect(t, file, `CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL); INSERT INTO state VALUES ('good', '[1]'), ('bad', '{')`)
	e := open(t, "read-write", file)
	x.Call(e.Get(t.Context(), "m", "good")).Gives(t, `[1]`)
	x.Call(e.Get(t.Context(), "m", "bad")).Fails(t, "UNAVAILABLE store_corrupt")

	x.Check(t, os.WriteFile(file+".txt", bytes.Repeat([]byte("text "), 200), 0o600))
	if _, err := kvsqlite.New(fmt.Appendf(nil, oneMount, "write", file+".txt")); err == nil || !strings.Contains(err.Error(), "not a database") || strings.Contains(err.Error(), x.Secret) {
		t.Errorf("got %v", err)
	}
}

func TestWaitingForALockCanBeCancelled(t *testing.T) {
	file := newFile(t)
	e := open(t, "read-write", file)
	holder := connect(t, file, "BEGIN IMMEDIATE")
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := e.Set(ctx, "m", "k", rill.Number(1)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	x.Check(t, holder.Close())
	x.Check(t, e.Set(t.Context(), "m", "k", rill.Number(1)))
}

// TestMain runs the tests, or else merges fields into a store if a test has started this binary as a child.
func TestMain(m *testing.M) {
	args := x.ChildArgs()
	if args == nil {
		os.Exit(m.Run())
	}
	e, err := kvsqlite.New(fmt.Appendf(nil, oneMount, "read-write", args[0]))
	if err != nil {
		log.Fatal(err)
	}
	x.Merge(e.Merge, args[1], args[2])
}

func TestEveryWriteThatReturnedSurvivesAKill(t *testing.T) {
	file := newFile(t)
	written := x.MergeUntilKilled(t, file)
	x.Call(open(t, "read", file).Get(t.Context(), "m", "shared")).Has(t, written, 55)
}

func TestProcessesShareAStore(t *testing.T) {
	file := newFile(t)
	written := x.MergeAtOnce(t, file, 50, "a", "b", "c")
	x.Call(open(t, "read", file).Get(t.Context(), "m", "shared")).Has(t, written, 150)
}
