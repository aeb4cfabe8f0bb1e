package kvsqlite

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"maps"
	"slices"

	"github.com/rillc/rillc/runtime/ext/internal/kv"
)

// stored gives a key's value in the table, or nil.
func (t *table) stored(ctx context.Context, in session, key string) ([]byte, error) {
	var data []byte
	err := in.QueryRowContext(ctx, t.sql(`SELECT value FROM "{table}" WHERE key = ?`), key).Scan(&data)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	return append([]byte{}, data...), err // An empty text is there, though it is no JSON.
}

func (t *table) Get(ctx context.Context, key string) (data []byte, err error) {
	err = t.read(ctx, func(in session) (err error) {
		data, err = t.stored(ctx, in, key)
		return err
	})
	return data, err
}

func (t *table) Keys(ctx context.Context) ([]string, error) {
	entries, err := t.rows(ctx, "''")
	return slices.Collect(maps.Keys(entries)), err
}

func (t *table) All(ctx context.Context) (map[string][]byte, error) { return t.rows(ctx, "value") }

// rows gives every key, with the value of an SQL expression.
func (t *table) rows(ctx context.Context, expression string) (map[string][]byte, error) {
	entries := map[string][]byte{}
	err := t.read(ctx, func(in session) error {
		clear(entries) // An earlier attempt may have left some.
		rows, err := in.QueryContext(ctx, t.sql(`SELECT key, `+expression+` FROM "{table}"`))
		if err != nil {
			return err
		}
		for err == nil && rows.Next() {
			var key string
			var data []byte
			err = rows.Scan(&key, &data)
			entries[key] = data
		}
		return cmp.Or(err, rows.Err(), rows.Close())
	})
	return entries, err
}

func (t *table) Set(ctx context.Context, key string, value []byte) error {
	return t.write(ctx, func(tx session) error { return t.put(ctx, tx, key, value) })
}

func (t *table) Update(ctx context.Context, key string, change func([]byte) ([]byte, error)) error {
	return t.write(ctx, func(tx session) error {
		data, err := t.stored(ctx, tx, key)
		if err == nil {
			data, err = change(data)
		}
		if err != nil {
			return err
		}
		return t.put(ctx, tx, key, data)
	})
}

// put stores a value within the limits. A store that is over a limit may shrink.
func (t *table) put(ctx context.Context, tx session, key string, data []byte) error {
	var entries, size int64
	var old sql.NullInt64
	const usage = `SELECT entries, bytes, (SELECT octet_length(value) FROM "{table}" WHERE key = ?) FROM rillc_usage WHERE name = '{table}'`
	if err := tx.QueryRowContext(ctx, t.sql(usage), key).Scan(&entries, &size, &old); err != nil {
		return err
	}
	switch growth := int64(len(data)) - old.Int64; {
	case !old.Valid && entries >= t.MaxEntries:
		return kv.TooMany(t.name, t.MaxEntries)
	case growth > 0 && size+growth > t.maxStoreSize:
		return kv.TooLarge(t.name, t.maxStoreSize)
	}
	return t.exec(ctx, tx, `INSERT INTO "{table}" (key, value) VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET value = excluded.value`, key, string(data))
}

func (t *table) Delete(ctx context.Context, key string) (bool, error) {
	var count int64
	err := t.write(ctx, func(tx session) error {
		result, err := tx.ExecContext(ctx, t.sql(`DELETE FROM "{table}" WHERE key = ?`), key)
		if err == nil {
			count, err = result.RowsAffected()
		}
		return err
	})
	return count > 0, err
}

func (t *table) Clear(ctx context.Context) error {
	return t.write(ctx, func(tx session) error { return t.exec(ctx, tx, `DELETE FROM "{table}"`) })
}
