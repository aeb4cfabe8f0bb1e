// Package store keeps durable runs in DBOS Transact, on SQLite or Postgres.
//
// A run is a DBOS workflow. Its input is a Request, its output is an Outcome, and each of its steps holds some
// lines of the run's journal. Each program has one queue, from which its workers claim runs. DBOS provides the
// queues, the claims and the fencing: a worker that has lost a run can record no more steps of it. This package
// adds a heartbeat, by which workers notice that one of them has died, and put its runs back in the queue.
//
// A Store submits, reads, retries, cancels and deletes runs. A Worker also executes them, either from the queue with
// Work, or one by name with Run.
package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"

	"github.com/rillc/rillc/runtime/internal/journal"
)

// DefaultFile is the store where none is named.
const DefaultFile = "rill-runs.db"

const (
	// connectTime is how long a database may take to answer at the start. It may be restarting.
	connectTime = 10 * time.Second
	// requestTime bounds one request to the database, which DBOS would otherwise retry for ever.
	requestTime = 30 * time.Second
	closeTime   = 2 * time.Second
)

// Address is a SQLite file, or a postgres:// URL.
type Address string

// Locate gives the address that is asked for, or else that of RILL_STORE, or else the default.
func Locate(asked string) Address {
	return Address(cmp.Or(asked, strings.TrimSpace(os.Getenv("RILL_STORE")), DefaultFile))
}

func (a Address) isPostgres() bool {
	return strings.HasPrefix(string(a), "postgres://") || strings.HasPrefix(string(a), "postgresql://")
}

// String returns the address for use in messages, without the login or the query of a URL.
func (a Address) String() string {
	scheme, _, isURL := strings.Cut(string(a), "://")
	if !isURL {
		return string(a)
	}
	u, err := url.Parse(string(a))
	if err != nil || a.splitsPassword() {
		return scheme + "://…"
	}
	return scheme + "://" + u.Host + u.Path
}

// splitsPassword reports whether a URL seems to have a password with an unescaped /, ? or #. A parser
// then takes the user for the host, and the rest of the password for something that messages show.
func (a Address) splitsPassword() bool {
	u, err := url.Parse(string(a))
	return err == nil && (strings.Contains(u.Path+u.Fragment, "@") || u.Path == "" && strings.Contains(u.RawQuery, "@"))
}

// Exists reports whether the store's file is there. A URL is assumed to exist.
func (a Address) Exists() bool {
	_, err := os.Stat(string(a))
	return strings.Contains(string(a), "://") || !errors.Is(err, os.ErrNotExist)
}

// Store is a connection to a store.
type Store struct {
	address Address
	dbos    dbos.Context
	// tables is for the few statements that DBOS has no function for (tables.go).
	tables *sql.DB
	// Secrets looks up what is left out of stored requests. It may be nil.
	Secrets journal.Lookup
	// app is "" for a Store that sees the runs of all programs.
	app, version, executor string
}

// Open connects to a store as a client, which executes no runs. It creates the store if there is none.
func Open(ctx context.Context, address Address) (*Store, error) {
	s := &Store{address: address}
	return s, s.connect(ctx, true)
}

// ErrNoTables is the error of OpenExisting for a database that holds no store.
var ErrNoTables = errors.New("no run was ever kept in it")

// OpenExisting is Open for a client that is to create nothing.
func OpenExisting(ctx context.Context, address Address) (*Store, error) {
	s := &Store{address: address}
	return s, s.connect(ctx, false)
}

// Close ends the connection.
func (s *Store) Close() {
	if s.dbos != nil {
		_ = dbos.Shutdown(s.dbos, closeTime) // What is not written by now is done again by the next worker.
	}
	if s.tables != nil {
		_ = s.tables.Close()
	}
}

// retry calls try until it stops asking for another attempt, the context ends, or connectTime has passed.
func retry(ctx context.Context, try func() (again bool, err error)) error {
	for deadline := time.Now().Add(connectTime); ; time.Sleep(100 * time.Millisecond) {
		if again, err := try(); !again || ctx.Err() != nil || time.Now().After(deadline) {
			return err
		}
	}
}

// bounded returns the context for one request, with a time limit.
func (s *Store) bounded(limit time.Duration) (dbos.Context, context.CancelFunc) {
	return dbos.WithTimeout(s.dbos, limit)
}

// failed adds the store's address to the error of a request. It returns nil for nil.
func (s *Store) failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the store %s failed: %w", s.address, withoutCode(err))
}

// withoutCode strips the error number that DBOS starts its messages with.
func withoutCode(err error) error {
	if own, ok := errors.AsType[*dbos.Error](err); ok && own.Message != "" {
		return errors.New(own.Message)
	}
	return err
}

// textSerializer stores strings as they are, so that a journal can be read with SQL.
type textSerializer struct{}

func (textSerializer) Name() string { return "rill" }

func (textSerializer) Encode(data any) (*string, error) {
	text, _ := data.(string)
	return &text, nil
}

func (textSerializer) Decode(data *string) (any, error) {
	if data == nil {
		return "", nil
	}
	return *data, nil
}
