package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/dbos-inc/dbos-transact-golang/dbos"

	"github.com/rillc/rillc/runtime/internal/journal"
)

// These are the only statements on DBOS's system tables. Its functions would load all of a run's steps, reset the count of
// attempts when they requeue a run, and cannot take a run's version away.

const (
	// A journal is read in pages of about pageBytes, and of at least one step.
	pageBytes = 512 << 10
	pageSteps = 2000
)

// statement fills in the schema for each "dbos." in a query.
func (s *Store) statement(query string) string {
	if s.address.isPostgres() {
		return query
	}
	return strings.ReplaceAll(query, "dbos.", "")
}

func (s *Store) hasTables(ctx context.Context) (exists bool, _ error) {
	query := `SELECT count(*) > 0 FROM sqlite_master WHERE name = 'dbos_migrations'`
	if s.address.isPostgres() {
		query = `SELECT to_regclass('dbos.dbos_migrations') IS NOT NULL`
	}
	err := s.tables.QueryRowContext(ctx, query).Scan(&exists)
	return exists, err
}

// persist makes a request until it succeeds, for as long as a database may take to restart.
func (s *Store) persist(request func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(context.Background(), requestTime)
	defer cancel()
	return s.failed(retry(ctx, func() (again bool, err error) {
		err = request(ctx)
		return err != nil, err
	}))
}

// now is the time by the clock that the store's own times are of.
func (s *Store) now() (now time.Time, _ error) {
	if !s.address.isPostgres() {
		return time.Now(), nil
	}
	err := s.persist(func(ctx context.Context) error { return s.tables.QueryRowContext(ctx, "SELECT now()").Scan(&now) })
	return now, err
}

// requeue puts a run that has not finished in a queue, for the workers of a version, or of the latest if that is "".
// Whoever was executing it can record no more steps. Nothing happens if the run has moved on since its status was read,
// so two workers that rescue it at once do not take it from each other.
func (s *Store) requeue(status dbos.WorkflowStatus, queue, version string) error {
	err := s.persist(func(ctx context.Context) error {
		_, err := s.tables.ExecContext(ctx, s.statement(`UPDATE dbos.workflow_status
			SET status = 'ENQUEUED', queue_name = $1, application_version = NULLIF($2, ''), owner_xid = NULL, started_at_epoch_ms = NULL
			WHERE workflow_uuid = $3 AND status = $4 AND recovery_attempts = $5`), queue, version, status.ID, string(status.Status), status.Attempts)
		return err
	})
	if err == nil && marksOf(status).Problem != "" {
		err = s.mark(status.ID, changes{"problem": ""})
	}
	return err
}

// errGap starts the error for a journal that lacks a step.
var errGap = errors.New("the journal is damaged")

// checkSteps checks that none of a run's steps is missing before the last.
func (s *Store) checkSteps(id string) error {
	var count, last int
	err := s.persist(func(ctx context.Context) error {
		query := `SELECT count(*), COALESCE(max(function_id), -1) FROM dbos.operation_outputs WHERE workflow_uuid = $1`
		return s.tables.QueryRowContext(ctx, s.statement(query), id).Scan(&count, &last)
	})
	if err == nil && count != last+1 {
		err = fmt.Errorf("%w: it has a gap, as the store has only %d of its %d steps", errGap, count, last+1)
	}
	return err
}

// Journal gives what a run has recorded, a page at a time.
func (s *Store) Journal(name string) journal.Source {
	return func(yield func([]byte, error) bool) {
		for from := 0; ; {
			ends, err := s.pageEnds(runPrefix+name, from)
			if err != nil {
				yield(nil, err)
			}
			if err != nil || len(ends) == 0 {
				return
			}
			for _, end := range ends {
				page, err := s.page(runPrefix+name, from, end)
				if !yield(page, err) || err != nil {
					return
				}
				from = end.step
			}
		}
	}
}

// pageEnd has the step after a page, and the page's size.
type pageEnd struct{ step, bytes int }

// pageEnds divides the next steps into pages, by their sizes.
func (s *Store) pageEnds(id string, from int) (ends []pageEnd, _ error) {
	err := s.persist(func(ctx context.Context) error {
		ends = nil
		return s.eachRow(ctx, func(rows *sql.Rows) error {
			var step, size int
			err := rows.Scan(&step, &size)
			if len(ends) == 0 || ends[len(ends)-1].bytes+size > pageBytes {
				ends = append(ends, pageEnd{})
			}
			ends[len(ends)-1] = pageEnd{step + 1, ends[len(ends)-1].bytes + size}
			return err
		}, `SELECT function_id, COALESCE(octet_length(output), 0) FROM dbos.operation_outputs
			WHERE workflow_uuid = $1 AND function_id >= $2 ORDER BY function_id LIMIT $3`, id, from, pageSteps)
	})
	return ends, err
}

func (s *Store) page(id string, from int, end pageEnd) (lines []byte, _ error) {
	err := s.persist(func(ctx context.Context) error {
		lines = make([]byte, 0, end.bytes)
		return s.eachRow(ctx, func(rows *sql.Rows) error {
			var text sql.NullString
			err := rows.Scan(&text)
			lines = append(lines, text.String...)
			return err
		}, `SELECT output FROM dbos.operation_outputs
			WHERE workflow_uuid = $1 AND function_id >= $2 AND function_id < $3 ORDER BY function_id`, id, from, end.step)
	})
	return lines, err
}

func (s *Store) eachRow(ctx context.Context, visit func(*sql.Rows) error, query string, args ...any) error {
	rows, err := s.tables.QueryContext(ctx, s.statement(query), args...)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		if err := visit(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}
