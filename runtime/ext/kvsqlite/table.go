package kvsqlite

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/rill"
)

// format is the layout of the database, recorded in its table rillc_format. In format 1 a mount
// is a table of keys and JSON texts, and triggers keep its totals in rillc_usage.
const format = 1

// lockTimeout is how long a call waits for another process to finish its write.
const lockTimeout = 30 * time.Second

// layout creates a mount's table, and the triggers that keep its totals. It keeps an existing table with the
// same columns, so a store that another rill runtime wrote opens too.
const layout = `
CREATE TABLE IF NOT EXISTS rillc_format (version INTEGER NOT NULL);
INSERT INTO rillc_format SELECT 1 WHERE NOT EXISTS (SELECT * FROM rillc_format);
CREATE TABLE IF NOT EXISTS rillc_usage (name TEXT PRIMARY KEY COLLATE NOCASE, entries INTEGER NOT NULL, bytes INTEGER NOT NULL);
CREATE TABLE IF NOT EXISTS "{table}" (key TEXT PRIMARY KEY, value TEXT NOT NULL);
REPLACE INTO rillc_usage SELECT '{table}', count(key), total(octet_length(value)) FROM "{table}";
CREATE TRIGGER IF NOT EXISTS "rillc_insert_{table}" AFTER INSERT ON "{table}" BEGIN
	UPDATE rillc_usage SET entries = entries + 1, bytes = bytes + length(CAST(new.value AS BLOB)) WHERE name = '{table}';
END;
CREATE TRIGGER IF NOT EXISTS "rillc_update_{table}" AFTER UPDATE ON "{table}" BEGIN
	UPDATE rillc_usage SET bytes = bytes + length(CAST(new.value AS BLOB)) - length(CAST(old.value AS BLOB)) WHERE name = '{table}';
END;
CREATE TRIGGER IF NOT EXISTS "rillc_delete_{table}" AFTER DELETE ON "{table}" BEGIN
	UPDATE rillc_usage SET entries = entries - 1, bytes = bytes - length(CAST(old.value AS BLOB)) WHERE name = '{table}';
END;`

// table is the kv.Store of one mount.
type table struct {
	config.Table
	name         string
	maxStoreSize int64
	db           *sql.DB
	inMemory     bool
	// exists is set once the table is known to exist. A read-only mount cannot create it, and looks again at
	// each read until then.
	exists atomic.Bool
}

func (t *table) open(ctx context.Context, memory *memory) (err error) {
	var source string
	t.inMemory = isInMemory(t.Database)
	if t.inMemory {
		source, err = memory.source(ctx)
	} else {
		source, err = t.prepareFile()
	}
	if err == nil {
		t.db, err = sql.Open("sqlite", source)
	}
	if err != nil {
		return t.failed(err)
	}
	t.db.SetMaxOpenConns(1)
	if err := t.read(ctx, func(session) error { return nil }); err != nil || !t.Mode.Writes() {
		return err
	}
	t.exists.Store(true)
	if err := t.retry(ctx, func() error { return t.exec(ctx, t.db, "PRAGMA journal_mode = WAL") }); err != nil {
		return err
	}
	return t.write(ctx, func(tx session) error { return t.exec(ctx, tx, layout) })
}

// inspect refuses a newer format, and notes whether the table exists.
func (t *table) inspect(ctx context.Context, in session) error {
	if _, err := os.Stat(t.Database); !t.inMemory && errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	var versioned, exists bool
	const has = "EXISTS (SELECT * FROM sqlite_schema WHERE name = ? COLLATE NOCASE)"
	if err := in.QueryRowContext(ctx, "SELECT "+has+", "+has, "rillc_format", t.Table.Table).Scan(&versioned, &exists); err != nil {
		return err
	}
	if versioned {
		var version int
		if err := in.QueryRowContext(ctx, "SELECT max(version) FROM rillc_format").Scan(&version); err != nil {
			return err
		}
		if version > format {
			return call.Fail(call.Unavailable, "store_too_new",
				"the store of mount %s has format %d, and this program reads up to format %d; build it with a newer rillc", t.name, version, format)
		}
	}
	t.exists.Store(exists)
	return nil
}

// session is the database or a transaction in it.
type session interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// sql puts the table's name into a query. That is safe, because the config allows only letters, digits and _ in
// the name.
func (t *table) sql(query string) string { return strings.ReplaceAll(query, "{table}", t.Table.Table) }

func (t *table) exec(ctx context.Context, in session, query string, args ...any) error {
	_, err := in.ExecContext(ctx, t.sql(query), args...)
	return err
}

// read runs query, unless there is no table yet.
func (t *table) read(ctx context.Context, query func(session) error) error {
	attempt := func(in session) error {
		if !t.exists.Load() {
			if err := t.inspect(ctx, in); err != nil || !t.exists.Load() {
				return err
			}
		}
		return query(in)
	}
	return t.retry(ctx, func() error {
		err := attempt(t.db)
		if code := resultCode(err); !t.Mode.Writes() && (code == sqlite3.SQLITE_READONLY || code == sqlite3.SQLITE_CANTOPEN) {
			return t.readWithoutLocks(attempt, err)
		}
		return err
	})
}

// write runs change in a transaction that holds the write lock from its start, and is on the
// disk when it returns.
func (t *table) write(ctx context.Context, change func(session) error) error {
	return t.retry(ctx, func() error {
		tx, err := t.db.BeginTx(ctx, nil)
		if err != nil {
			return err
		}
		if err := change(tx); err != nil {
			_ = tx.Rollback() // The first error is the one to tell.
			return err
		}
		return tx.Commit()
	})
}

func (t *table) retry(ctx context.Context, attempt func() error) error {
	for start := time.Now(); ; time.Sleep(time.Millisecond) {
		err := attempt()
		if err == nil {
			return nil
		}
		if ctx.Err() != nil || resultCode(err) != sqlite3.SQLITE_BUSY || time.Since(start) > lockTimeout {
			return cmp.Or(ctx.Err(), t.failed(err))
		}
	}
}

func resultCode(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & 0xff
	}
	if errors.Is(err, errChanged) {
		return sqlite3.SQLITE_BUSY
	}
	return sqlite3.SQLITE_OK
}

func (t *table) failed(err error) error {
	if _, worded := errors.AsType[*rill.Error](err); worded {
		return err
	}
	kind, reason := "io_error", call.Cause(err).Error()
	switch resultCode(err) {
	case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB:
		kind = "store_corrupt"
	case sqlite3.SQLITE_BUSY:
		kind, reason = "store_locked", fmt.Sprintf("another process has held its lock for %v", lockTimeout)
	case sqlite3.SQLITE_CANTOPEN:
		reason = "its file cannot be opened"
	}
	return call.Fail(call.Unavailable, kind, "the store of mount %s failed: %s", t.name, reason)
}
