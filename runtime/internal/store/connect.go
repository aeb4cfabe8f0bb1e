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

	"github.com/dbos-inc/dbos-transact-golang/dbos"
	_ "github.com/dbos-inc/dbos-transact-golang/dbos/driver/sqlite" // registers the driver
)

// connect opens the database. Create says whether it may make the database and its tables.
func (s *Store) connect(ctx context.Context, create bool) (err error) {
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
		config.DatabaseURL = string(s.address)
		s.tables, err = openPostgres(ctx, string(s.address), create)
		if err != nil && s.address.splitsPassword() {
			err = errors.New("the URL has an @ after its host; in a password, write /, ? and # as %2F, %3F and %23")
		}
	case strings.Contains(string(s.address), "://"):
		err = errors.New("a store is the path of a SQLite file, or a postgres:// URL")
	default:
		s.tables, err = openSQLite(ctx, string(s.address), create)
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
	exists, err := s.hasTables(ctx)
	switch {
	case err != nil:
		return err
	case !exists && !create:
		return ErrNoTables
	case exists && s.attach(ctx, config) == nil:
		return nil
	}
	if err := s.migrate(ctx, config); err != nil {
		return err
	}
	return s.attach(ctx, config)
}

// attach connects DBOS to tables that are up to date.
func (s *Store) attach(ctx context.Context, config dbos.Config) (err error) {
	if !s.address.isPostgres() {
		// DBOS closes the handle that it is given, so it has its own.
		if config.SQLiteSystemDB, err = openSQLite(ctx, string(s.address), true); err != nil {
			return err
		}
	}
	if s.app != "" {
		config.SkipMigrations = true
		s.dbos, err = dbos.NewContext(context.WithoutCancel(ctx), config)
	} else {
		var client dbos.Client
		client, err = dbos.NewClient(context.WithoutCancel(ctx), dbos.ClientConfig{
			DatabaseURL: config.DatabaseURL, SQLiteSystemDB: config.SQLiteSystemDB, Logger: config.Logger, Serializer: config.Serializer,
		})
		s.dbos, _ = client.(dbos.Context)
	}
	if err != nil && config.SQLiteSystemDB != nil {
		_ = config.SQLiteSystemDB.Close()
	}
	return err
}

// migrate has DBOS make its tables, or bring them up to date. Its migrations fail if two processes run them at once.
func (s *Store) migrate(ctx context.Context, config dbos.Config) error {
	if s.address.isPostgres() {
		unlock, err := lockMigrations(ctx, s.tables)
		if err != nil {
			return err
		}
		defer unlock()
		return dbos.Migrate(ctx, config.DatabaseURL, dbos.WithMigrateLogger(config.Logger))
	}
	// SQLite has no such lock. Each migration is a transaction, so the process that has lost a race just starts again.
	return retry(ctx, func() (again bool, err error) {
		if config.SQLiteSystemDB, err = openSQLite(ctx, string(s.address), true); err != nil {
			return false, err
		}
		defer func() { _ = config.SQLiteSystemDB.Close() }()
		maker, err := dbos.NewContext(ctx, config)
		if err != nil {
			return true, err
		}
		return false, dbos.Shutdown(maker, closeTime)
	})
}

// openSQLite opens a file. Unless create is set, it changes nothing in it.
func openSQLite(ctx context.Context, path string, create bool) (*sql.DB, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	source := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: "mode=rw&_txlock=immediate&_pragma=busy_timeout(10000)&_pragma=foreign_keys(ON)&_pragma=synchronous(NORMAL)",
	}
	db, err := sql.Open("sqlite", source.String())
	if err != nil || !create {
		return db, err
	}
	db.SetMaxOpenConns(8)
	db.SetMaxIdleConns(8)
	// A journal holds all that hosts returned, so only its owner may read the file. An existing file is not
	// opened here, because closing it would drop the locks that SQLite holds on it in this process.
	if file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600); err == nil {
		_ = file.Close()
	} else if !errors.Is(err, os.ErrExist) {
		return db, err
	}
	// The busy timeout does not apply to this pragma, so it is retried in case two processes create the file at
	// once.
	return db, retry(ctx, func() (again bool, err error) {
		_, err = db.ExecContext(ctx, "PRAGMA journal_mode = WAL")
		return err != nil && strings.Contains(err.Error(), "SQLITE_BUSY"), err
	})
}
