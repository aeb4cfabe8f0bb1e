// Package store keeps durable runs in DBOS Transact, on SQLite or Postgres.
//
// A run is a DBOS workflow. Its input is a Request, its output is an Outcome, and each of its steps holds some
// lines of the run's journal. Each program has one queue, from which its workers claim runs. DBOS provides the
// queues, the claims and the fencing: a worker that has lost a run can record no more steps of it. This package
// adds a heartbeat, by which workers notice that one of them has died, and put its runs back in the queue.
//
// A Store submits, reads, cancels and deletes runs. A Worker also executes them, either from the queue with
// Work, or one by name with Run.
package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"
	_ "github.com/dbos-inc/dbos-transact-golang/dbos/driver/sqlite" // registers the driver
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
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
	sqlite  *sql.DB
	// app is "" for a Store that sees the runs of all programs.
	app, version, executor string
}

// Open connects to a store as a client, which executes no runs. It creates the store if there is none.
func Open(ctx context.Context, address Address) (*Store, error) {
	s := &Store{address: address}
	return s, s.connect(ctx)
}

func (s *Store) connect(ctx context.Context) (err error) {
	defer func() {
		if err != nil {
			s.Close()
			err = fmt.Errorf("cannot open the store %s: %w", s.address, withoutCode(err))
		}
	}()
	config := dbos.Config{
		AppName: cmp.Or(s.app, "rillc"), ApplicationVersion: cmp.Or(s.version, "none"), ExecutorID: s.executor,
		Logger: slog.New(slog.DiscardHandler), Serializer: textSerializer{},
	}
	switch {
	case s.address.isPostgres():
		config.DatabaseURL, err = string(s.address), awaitPostgres(ctx, string(s.address))
		if err != nil && s.address.splitsPassword() {
			err = errors.New("the URL has an @ after its host; in a password, write /, ? and # as %2F, %3F and %23")
		}
	case strings.Contains(string(s.address), "://"):
		err = errors.New("a store is the path of a SQLite file, or a postgres:// URL")
	default:
		s.sqlite, err = openSQLite(ctx, string(s.address))
		config.SQLiteSystemDB = s.sqlite
	}
	if err != nil {
		return err
	}
	// These would override the config, and the first would turn on DBOS's Conductor service.
	for _, name := range []string{"DBOS__CLOUD", "DBOS__VMID", "DBOS__APPVERSION"} {
		if value, set := os.LookupEnv(name); set {
			_ = os.Unsetenv(name)
			defer func() { _ = os.Setenv(name, value) }()
		}
	}
	if s.app == "" {
		return s.connectAsClient(ctx, config)
	}
	s.dbos, err = dbos.NewContext(context.WithoutCancel(ctx), config)
	return err
}

// connectAsClient connects without the means to execute workflows. Such a DBOS client cannot create the tables,
// so if it fails, a full connection is opened once to create them.
func (s *Store) connectAsClient(ctx context.Context, config dbos.Config) error {
	connect := func() error {
		client, err := dbos.NewClient(context.WithoutCancel(ctx), dbos.ClientConfig{
			DatabaseURL: config.DatabaseURL, SQLiteSystemDB: s.sqlite, Logger: config.Logger, Serializer: config.Serializer,
		})
		s.dbos, _ = client.(dbos.Context)
		return err
	}
	if connect() == nil {
		return nil
	}
	maker := &Store{address: s.address, app: config.AppName}
	if err := maker.connect(ctx); err != nil {
		return errors.Unwrap(err)
	}
	maker.Close()
	if s.sqlite != nil {
		// DBOS may have closed it.
		_ = s.sqlite.Close()
		var err error
		if s.sqlite, err = openSQLite(ctx, string(s.address)); err != nil {
			return err
		}
	}
	return connect()
}

// Close ends the connection.
func (s *Store) Close() {
	if s.dbos != nil {
		_ = dbos.Shutdown(s.dbos, closeTime) // What is not written by now is done again by the next worker.
	}
	if s.sqlite != nil {
		_ = s.sqlite.Close()
	}
}

func openSQLite(ctx context.Context, path string) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// A journal holds all that hosts returned, so only its owner may read the file. An existing file is not
	// opened here, because closing it would drop the locks that SQLite holds on it in this process.
	if file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600); err == nil {
		_ = file.Close()
	} else if !errors.Is(err, os.ErrExist) {
		return nil, err
	}
	source := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: "_txlock=immediate&_pragma=busy_timeout(10000)&_pragma=foreign_keys(ON)&_pragma=synchronous(NORMAL)",
	}
	db, err := sql.Open("sqlite", source.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(8)
	db.SetMaxIdleConns(8)
	// The busy timeout does not apply to this pragma, so it is retried in case two processes create the file at
	// once.
	return db, retry(ctx, func() (again bool, err error) {
		_, err = db.ExecContext(ctx, "PRAGMA journal_mode = WAL")
		return err != nil && strings.Contains(err.Error(), "SQLITE_BUSY"), err
	})
}

// awaitPostgres waits until the server accepts a connection. If it never does, the error has the reason, where
// DBOS would say only that time ran out.
func awaitPostgres(ctx context.Context, address string) error {
	const noSuchDatabase, startingUp = "3D000", "57P03"
	config, err := pgx.ParseConfig(address)
	if err != nil {
		return errors.New("the URL is malformed")
	}
	for name := range config.RuntimeParams {
		if strings.HasPrefix(name, "pool_") {
			delete(config.RuntimeParams, name)
		}
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTime)
	return retry(ctx, func() (again bool, err error) {
		connection, err := pgx.ConnectConfig(ctx, config)
		if err == nil {
			return false, connection.Close(ctx)
		}
		refusal, answered := errors.AsType[*pgconn.PgError](err)
		if answered && refusal.Code == noSuchDatabase { // DBOS makes it.
			return false, nil
		}
		return !answered || refusal.Code == startingUp, err
	})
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
