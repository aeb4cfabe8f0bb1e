package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
)

// Postgres's codes of errors.
const (
	noSuchDatabase    = "3D000"
	startingUp        = "57P03"
	duplicateDatabase = "42P04"
	duplicateKey      = "23505"
)

// codeOf returns the code of a server's answer, or "".
func codeOf(err error) string {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		return refusal.Code
	}
	return ""
}

// openPostgres waits until the server accepts a connection. If it never does, the error has the reason, where
// DBOS would say only that time ran out.
func openPostgres(ctx context.Context, address string, create bool) (*sql.DB, error) {
	config, err := pgx.ParseConfig(address)
	if err != nil {
		return nil, errors.New("the URL is malformed")
	}
	for name := range config.RuntimeParams {
		if strings.HasPrefix(name, "pool_") {
			delete(config.RuntimeParams, name)
		}
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTime)
	// Connections are what a server runs out of first, so this has only one, and not for long.
	db := stdlib.OpenDB(*config)
	db.SetMaxOpenConns(1)
	db.SetConnMaxIdleTime(time.Second)
	err = retry(ctx, func() (again bool, err error) {
		err = db.PingContext(ctx)
		return err != nil && codeOf(err) == "" || codeOf(err) == startingUp, err
	})
	switch {
	case codeOf(err) != noSuchDatabase:
		return db, err
	case !create:
		return db, ErrNoTables
	}
	return db, createDatabase(ctx, config)
}

// createDatabase does what DBOS would, but does not mind if another process was first.
func createDatabase(ctx context.Context, config *pgx.ConnConfig) error {
	server := config.Copy()
	server.Database = "postgres"
	connection, err := pgx.ConnectConfig(ctx, server)
	if err != nil {
		return err
	}
	defer func() { _ = connection.Close(ctx) }()
	_, err = connection.Exec(ctx, "CREATE DATABASE "+pgx.Identifier{cmp.Or(config.Database, config.User)}.Sanitize())
	if code := codeOf(err); code == duplicateDatabase || code == duplicateKey {
		return nil
	}
	return err
}

// lockMigrations waits until no other process migrates the database. It polls, since a migration that builds an index
// waits for every running statement, and so would deadlock with one that waits for the lock.
func lockMigrations(ctx context.Context, db *sql.DB) (unlock func(), _ error) {
	const key, patience = 0x72696c6c, 3 * time.Minute // "rill"
	waiting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	connection, err := db.Conn(waiting)
	if err != nil {
		return nil, err
	}
	for ; ; time.Sleep(50 * time.Millisecond) {
		var locked bool
		if err := connection.QueryRowContext(waiting, "SELECT pg_try_advisory_lock($1)", key).Scan(&locked); err != nil {
			return nil, errors.Join(errors.New("cannot wait for the process that makes its tables"), err, connection.Close())
		} else if locked {
			break
		}
	}
	return func() {
		_, _ = connection.ExecContext(context.WithoutCancel(ctx), "SELECT pg_advisory_unlock($1)", key) // It also ends with the connection.
		_ = connection.Close()
	}, nil
}
