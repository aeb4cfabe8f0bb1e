// Package kvsqlite is the extension kv-sqlite: keys and values in tables of SQLite files.
//
// Each write is a transaction of its own, on the disk when it returns, so processes can share a
// store and a killed one loses nothing.
package kvsqlite

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/rill"
)

// Extension is one mount of kv-sqlite, which has mounts of its own.
type Extension struct {
	tables map[string]*table
	memory memory
	closed atomic.Bool
}

// New opens the stores of a config. It creates a missing one that may be written.
func New(data []byte) (*Extension, error) {
	var c config.Store
	if err := config.Decode(data, &c); err != nil {
		return nil, err
	}
	e := &Extension{tables: map[string]*table{}}
	for _, name := range slices.Sorted(maps.Keys(c.Mounts)) {
		t := &table{Table: c.Mounts[name], name: name, maxStoreSize: c.MaxStoreSize}
		e.tables[name] = t
		if err := t.open(context.Background(), &e.memory); err != nil {
			return nil, errors.Join(&config.Error{Field: "mounts." + name + ".database", Message: err.Error()}, e.Close())
		}
	}
	return e, nil
}

// Close closes the stores.
func (e *Extension) Close() (err error) {
	e.closed.Store(true)
	for _, t := range e.tables {
		if t.db != nil {
			err = errors.Join(err, t.db.Close())
		}
	}
	return errors.Join(err, e.memory.close())
}

// table finds a mount whose mode allows something.
func (e *Extension) table(mount string, allows func(config.Mode) bool) (*table, error) {
	t := e.tables[mount]
	switch {
	case e.closed.Load():
		return nil, call.Fail(call.Disposed, "extension_disposed", "the store is closed")
	case t == nil:
		return nil, refuse("mount_not_found", "no mount %q; there are %s", mount, strings.Join(slices.Sorted(maps.Keys(e.tables)), ", "))
	case !allows(t.Mode):
		return nil, refuse(string(t.Mode)+"_only", "mount %s is %s-only", mount, t.Mode)
	}
	return t, nil
}

func (e *Extension) lookup(ctx context.Context, mount, key string) (*rill.Value, error) {
	t, err := e.table(mount, config.Mode.Reads)
	if err != nil {
		return nil, err
	}
	return t.lookup(ctx, key)
}

func (e *Extension) all(ctx context.Context, mount, expression string) (map[string]rill.Value, error) {
	t, err := e.table(mount, config.Mode.Reads)
	if err != nil {
		return nil, err
	}
	return t.all(ctx, expression)
}

func (e *Extension) write(ctx context.Context, mount string, change func(*table, session) error) error {
	t, err := e.table(mount, config.Mode.Writes)
	if err != nil {
		return err
	}
	return t.write(ctx, func(tx session) error { return change(t, tx) })
}

// Get gives a key's value, or its default in the schema, or "". With a schema, the key must be in it.
func (e *Extension) Get(ctx context.Context, mount, key string) (rill.Value, error) {
	value, err := e.GetOr(ctx, mount, key, rill.String(""))
	if err != nil {
		return value, err
	}
	return value, e.tables[mount].checkDeclared(key)
}

// GetOr gives a key's value, or its default in the schema, or fallback.
func (e *Extension) GetOr(ctx context.Context, mount, key string, fallback rill.Value) (rill.Value, error) {
	value, err := e.lookup(ctx, mount, key)
	return *cmp.Or(value, &fallback), err
}

// Has tells whether a key has a value or a default.
func (e *Extension) Has(ctx context.Context, mount, key string) (bool, error) {
	value, err := e.lookup(ctx, mount, key)
	return value != nil, err
}

// Keys lists the keys that have a value or a default, in order.
func (e *Extension) Keys(ctx context.Context, mount string) ([]string, error) {
	entries, err := e.all(ctx, mount, "'0'")
	return slices.Sorted(maps.Keys(entries)), err
}

// GetAll gives every key with its value.
func (e *Extension) GetAll(ctx context.Context, mount string) (rill.Value, error) {
	entries, err := e.all(ctx, mount, "value")
	return rill.Dict(entries), err
}

// Call dispatches getAll, which is get_all under the name that rill's own extension gives it.
func (e *Extension) Call(ctx context.Context, name string, args ...rill.Value) (rill.Value, error) {
	switch {
	case name != "getAll":
		return rill.Value{}, call.Unknown(name)
	case len(args) != 1 || args[0].Kind() != rill.KindString:
		return rill.Value{}, call.Mismatch("getAll takes one argument, the name of a mount")
	}
	return e.GetAll(ctx, args[0].Text())
}

// Set stores a value.
func (e *Extension) Set(ctx context.Context, mount, key string, value rill.Value) error {
	return e.write(ctx, mount, func(t *table, tx session) error { return t.put(ctx, tx, key, value) })
}

// Merge sets some fields of the dict at a key, in one step, and creates the dict if need be.
func (e *Extension) Merge(ctx context.Context, mount, key string, partial map[string]rill.Value) error {
	return e.write(ctx, mount, func(t *table, tx session) error {
		old, err := t.stored(ctx, tx, key)
		if err != nil {
			return err
		}
		merged := map[string]rill.Value{}
		if old = t.orDefault(key, old); old != nil {
			if old.Kind() != rill.KindDict {
				return refuse("type_mismatch", "key %q holds a %s, and only a dict can be merged into", key, old.Kind())
			}
			for field, value := range old.Entries() {
				merged[field.Text()] = value
			}
		}
		maps.Copy(merged, partial)
		return t.put(ctx, tx, key, rill.Dict(merged))
	})
}

// Delete removes a key's value, and tells whether it had one.
func (e *Extension) Delete(ctx context.Context, mount, key string) (bool, error) {
	var count int64
	err := e.write(ctx, mount, func(t *table, tx session) error {
		result, err := tx.ExecContext(ctx, t.sql(`DELETE FROM "{table}" WHERE key = ?`), key)
		if err == nil {
			count, err = result.RowsAffected()
		}
		return err
	})
	return count > 0, err
}

// Clear removes every value, which leaves the defaults of the schema.
func (e *Extension) Clear(ctx context.Context, mount string) error {
	return e.write(ctx, mount, func(t *table, tx session) error { return t.exec(ctx, tx, `DELETE FROM "{table}"`) })
}

// Key describes one key of a schema.
type Key struct {
	Key         string `json:"key"`
	Type        string `json:"type"`
	Description string `json:"description"`
}

// Schema lists a mount's declared keys.
func (e *Extension) Schema(mount string) ([]Key, error) {
	t, err := e.table(mount, func(config.Mode) bool { return true })
	if err != nil {
		return nil, err
	}
	keys := []Key{}
	for _, key := range slices.Sorted(maps.Keys(t.Schema)) {
		keys = append(keys, Key{key, t.Schema[key].Type, t.Schema[key].Description})
	}
	return keys, nil
}

// Mount describes a mounted table. Its Schema is declared or open.
type Mount struct {
	Name         string `json:"name"`
	Mode         string `json:"mode"`
	Schema       string `json:"schema"`
	MaxEntries   int64  `json:"max_entries"`
	MaxValueSize int64  `json:"max_value_size"`
}

// Mounts lists the mounted tables.
func (e *Extension) Mounts() []Mount {
	var list []Mount
	for _, name := range slices.Sorted(maps.Keys(e.tables)) {
		t := e.tables[name]
		mount := Mount{name, string(t.Mode), "open", t.MaxEntries, t.MaxValueSize}
		if t.Schema != nil {
			mount.Schema = "declared"
		}
		list = append(list, mount)
	}
	return list
}
