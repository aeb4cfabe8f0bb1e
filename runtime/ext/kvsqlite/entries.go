package kvsqlite

import (
	"bytes"
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

// stored gives a key's value in the table, or nil.
func (t *table) stored(ctx context.Context, in session, key string) (*rill.Value, error) {
	var data []byte
	err := in.QueryRowContext(ctx, t.sql(`SELECT value FROM "{table}" WHERE key = ?`), key).Scan(&data)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	value, err := t.decode(key, data)
	return &value, err
}

// orDefault gives the schema's default in place of a value that is not stored. Defaults are
// never written, so changing one in the config takes effect.
func (t *table) orDefault(key string, stored *rill.Value) *rill.Value {
	if fallback := t.Schema[key].Default; stored == nil && fallback != nil {
		value, _ := rill.ValueOf(fallback) // It came from JSON.
		return &value
	}
	return stored
}

// lookup gives a key's value or its default, or nil.
func (t *table) lookup(ctx context.Context, key string) (value *rill.Value, err error) {
	err = t.read(ctx, func(in session) (err error) {
		value, err = t.stored(ctx, in, key)
		return err
	})
	return t.orDefault(key, value), err
}

// all gives every key, with the value of an SQL expression that is JSON.
func (t *table) all(ctx context.Context, expression string) (map[string]rill.Value, error) {
	entries := map[string]rill.Value{}
	err := t.read(ctx, func(in session) error {
		clear(entries) // An earlier attempt may have left some.
		rows, err := in.QueryContext(ctx, t.sql(`SELECT key, `+expression+` FROM "{table}"`))
		if err != nil {
			return err
		}
		for err == nil && rows.Next() {
			var key string
			var data []byte
			if err = rows.Scan(&key, &data); err == nil {
				entries[key], err = t.decode(key, data)
			}
		}
		return cmp.Or(err, rows.Err(), rows.Close())
	})
	for key := range t.Schema {
		if _, stored := entries[key]; !stored && t.Schema[key].Default != nil {
			entries[key] = *t.orDefault(key, nil)
		}
	}
	return entries, err
}

// put stores a value, within the schema and the limits. A store that is over a limit may shrink.
func (t *table) put(ctx context.Context, tx session, key string, value rill.Value) error {
	data, err := t.encode(key, value)
	if err != nil {
		return err
	}
	var entries, size int64
	var old sql.NullInt64
	const usage = `SELECT entries, bytes, (SELECT octet_length(value) FROM "{table}" WHERE key = ?) FROM rillc_usage WHERE name = '{table}'`
	if err := tx.QueryRowContext(ctx, t.sql(usage), key).Scan(&entries, &size, &old); err != nil {
		return err
	}
	switch growth := int64(len(data)) - old.Int64; {
	case !old.Valid && entries >= t.MaxEntries:
		return refuse("entry_limit_exceeded", "mount %s has its maxEntries of %d keys", t.name, t.MaxEntries)
	case growth > 0 && size+growth > t.maxStoreSize:
		return refuse("store_too_large", "mount %s would be over the %d bytes of maxStoreSize", t.name, t.maxStoreSize)
	}
	return t.exec(ctx, tx, `INSERT INTO "{table}" (key, value) VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET value = excluded.value`, key, string(data))
}

func (t *table) checkDeclared(key string) error {
	if _, declared := t.Schema[key]; t.Schema != nil && !declared {
		return refuse("key_not_declared", "key %q is not in the schema of mount %s", key, t.name)
	}
	return nil
}

func (t *table) encode(key string, value rill.Value) ([]byte, error) {
	if err := cmp.Or(value.Err(), t.checkDeclared(key)); err != nil {
		return nil, err
	}
	if want := t.Schema[key].Type; want != "" && want != string(value.Kind()) {
		return nil, refuse("type_mismatch", "key %q holds a %s, not a %s", key, want, value.Kind())
	}
	if err := storable(value, 0); err != nil {
		return nil, refuse("unsupported_value", "key %q cannot hold %v; convert it to a string, a number, a bool, a list or a dict", key, err)
	}
	data, err := value.MarshalJSON()
	if int64(len(data)) > t.MaxValueSize {
		return nil, refuse("value_too_large", "the value of key %q is over the %d bytes of maxValueSize", key, t.MaxValueSize)
	}
	return data, err
}

// decode keeps a null field, which json::parse would leave out.
func (t *table) decode(key string, data []byte) (rill.Value, error) {
	var tree any
	decoder := json.NewDecoder(bytes.NewReader(data))
	if decoder.UseNumber(); !json.Valid(data) || decoder.Decode(&tree) != nil {
		return rill.Value{}, call.Fail(call.Unavailable, "store_corrupt", "the value of key %q in mount %s is not JSON", key, t.name)
	}
	return rill.ValueOf(tree)
}

// maxDepth is well within what decode can read back.
const maxDepth = 1000

// storable says what keeps JSON from giving a value back unchanged.
func storable(value rill.Value, depth int) error {
	if depth > maxDepth {
		return fmt.Errorf("a value nested over %d deep", maxDepth)
	}
	switch value.Kind() {
	case rill.KindString, rill.KindNumber, rill.KindBool:
	case rill.KindList:
		for _, item := range value.Items() {
			if err := storable(item, depth+1); err != nil {
				return err
			}
		}
	case rill.KindDict:
		for key, item := range value.Entries() {
			if key.Kind() != rill.KindString {
				return fmt.Errorf("a dict with a %s for a key", key.Kind())
			}
			if err := storable(item, depth+1); err != nil {
				return err
			}
		}
	default:
		if !call.IsNil(value) {
			return fmt.Errorf("a value of type %s", value.Kind())
		}
	}
	return nil
}

func refuse(kind, format string, args ...any) error {
	return call.Fail(call.InvalidInput, kind, format, args...)
}
