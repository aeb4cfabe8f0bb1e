// Package kvsqlite is the extension kv-sqlite: keys and values in tables of SQLite files.
//
// Each write is a transaction of its own, on the disk when it returns, so processes can share a
// store and a killed one loses nothing.
package kvsqlite

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/kv"
)

// Extension is one mount of kv-sqlite in a project. Its own config mounts one or more tables.
type Extension struct {
	kv.Functions
	mounts *kv.Mounts
	tables []*table
	memory memory
}

// New opens the stores of a config. It creates a missing one that may be written.
func New(data []byte) (*Extension, error) {
	var c config.Store
	if err := config.Decode(data, &c); err != nil {
		return nil, err
	}
	dialect := kv.Local()
	dialect.WriteOnly = kv.Invalid("write_only")
	e := &Extension{mounts: kv.NewMounts(dialect)}
	e.Functions = e.mounts.Functions()
	for _, name := range slices.Sorted(maps.Keys(c.Mounts)) {
		t := &table{Table: c.Mounts[name], name: name, maxStoreSize: c.MaxStoreSize}
		e.tables = append(e.tables, t)
		e.mounts.Add(kv.Mount{Name: name, Mode: t.Mode, Schema: t.Schema, MaxEntries: t.MaxEntries, MaxValueSize: t.MaxValueSize, Store: t})
		if err := t.open(context.Background(), &e.memory); err != nil {
			return nil, errors.Join(&config.Error{Field: "mounts." + name + ".database", Message: err.Error()}, e.Close())
		}
	}
	return e, nil
}

// Close closes the stores.
func (e *Extension) Close() (err error) {
	e.mounts.Close()
	for _, t := range e.tables {
		if t.db != nil {
			err = errors.Join(err, t.db.Close())
		}
	}
	return errors.Join(err, e.memory.close())
}
