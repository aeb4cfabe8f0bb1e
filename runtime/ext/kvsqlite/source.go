package kvsqlite

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// shortWait is SQLite's own wait for a lock. It cannot be cancelled, so retry repeats it.
const shortWait = "busy_timeout(50)"

func fileSource(path string, options url.Values) string {
	source := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: options.Encode()}
	return source.String()
}

// prepareFile gives what opens the mount's file, and makes its folder if it may be written.
func (t *table) prepareFile() (source string, err error) {
	if t.Database, err = filepath.Abs(t.Database); err != nil {
		return "", err
	}
	if !t.Mode.Writes() {
		return fileSource(t.Database, url.Values{"mode": {"ro"}, "_pragma": {shortWait}}), nil
	}
	options := url.Values{"_txlock": {"immediate"}, "_pragma": {shortWait, "synchronous(FULL)"}}
	return fileSource(t.Database, options), os.MkdirAll(filepath.Dir(t.Database), 0o777)
}

// meansMemory is false where a file is named :memory:, as the first release kept such a store in one.
func meansMemory(database string) bool {
	if database != ":memory:" {
		return false
	}
	_, err := os.Stat(database)
	return err != nil
}

// memory is the one database that an extension's :memory: mounts share.
type memory struct {
	name string
	// keeper holds it open, as a mount replaces its connection after a cancelled call.
	keeper *sql.DB
}

func (m *memory) source(ctx context.Context) (_ string, err error) {
	if m.keeper == nil {
		m.name = fileSource(rand.Text(), url.Values{"vfs": {"memdb"}, "_txlock": {"immediate"}, "_pragma": {shortWait}})
		if m.keeper, err = sql.Open("sqlite", m.name); err == nil {
			err = m.keeper.PingContext(ctx)
		}
	}
	return m.name, err
}

func (m *memory) close() error {
	if m.keeper == nil {
		return nil
	}
	return m.keeper.Close()
}

var errChanged = errors.New("the store changed while it was read")

// readAtRest reads a store beside which SQLite cannot make its lock files. Without locks that is
// right only while no process writes, so the answer counts only if the file has stayed as it was.
// It gives the refusal of the ordinary read if there is a log, which holds changes that the file lacks.
func (t *table) readAtRest(query func(session) error, refusal error) error {
	path, err := filepath.EvalSymlinks(t.Database)
	if err != nil {
		return refusal
	}
	logged := func() bool {
		log, err := os.Stat(path + "-wal")
		_, journal := os.Stat(path + "-journal")
		return err == nil && log.Size() > 0 || journal == nil
	}
	before, err := os.Stat(path)
	if err != nil || logged() {
		return refusal
	}
	db, err := sql.Open("sqlite", fileSource(path, url.Values{"mode": {"ro"}, "immutable": {"1"}}))
	if err != nil {
		return err
	}
	err = query(db)
	_ = db.Close() // Nothing was written.
	if logged() {
		return errChanged
	}
	if after, statErr := os.Stat(path); statErr != nil || !after.ModTime().Equal(before.ModTime()) || after.Size() != before.Size() {
		return errChanged
	}
	return err
}
