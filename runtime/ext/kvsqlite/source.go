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

// prepareFile returns the data source name for the mount's file, and creates its folder if the mount may be
// written.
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

// isInMemory reports whether a database is ":memory:" and no file has that name. Release 0.1 kept such a store
// in a file of that name, which must still open.
func isInMemory(database string) bool {
	if database != ":memory:" {
		return false
	}
	_, err := os.Stat(database)
	return err != nil
}

// memory is the one database that an extension's :memory: mounts share.
type memory struct {
	name string
	// keeper is a connection that keeps the database alive. A mount's own connection is replaced after a
	// cancelled call, which would otherwise drop the data.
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

// readWithoutLocks reads a store in a folder where SQLite cannot create its lock files. That is correct only
// while no process writes, so it returns errChanged if the file changed during the query. If there is a
// write-ahead log or a journal, the file alone is incomplete, and it returns refusal, the error of the ordinary
// read.
func (t *table) readWithoutLocks(query func(session) error, refusal error) error {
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
