// Package kv implements the functions of the key-value extensions once, for all three of them.
//
// Each extension provides a Store, which keeps JSON texts by key and knows nothing of rill values. This package
// checks a mount's mode, its schema and the size of a value, converts values to and from JSON, and supplies the
// schema's defaults. Upstream's extensions differ in small ways that scripts can see, such as the kinds of their
// errors, and a Dialect records those.
package kv

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

// Functions is embedded in an Extension, and its methods are the rill functions.
type Functions struct{ mounts *Mounts }

// Store holds the entries of one mount. A missing value is a nil slice.
type Store interface {
	Get(ctx context.Context, key string) ([]byte, error)
	Keys(ctx context.Context) ([]string, error)
	All(ctx context.Context) (map[string][]byte, error)
	// Set and Update keep to the mount's limits on the count and the total size of its entries.
	Set(ctx context.Context, key string, value []byte) error
	// Update replaces a value in one step. It may call change more than once.
	Update(ctx context.Context, key string, change func(old []byte) ([]byte, error)) error
	Delete(ctx context.Context, key string) (found bool, err error)
	Clear(ctx context.Context) error
}

// lookup gives a key's value, or its default if that is asked for, or nil.
func (m *Mount) lookup(ctx context.Context, key string, orDefault bool) (*rill.Value, error) {
	data, err := m.Store.Get(ctx, key)
	if err != nil || m.hides(key) {
		return nil, err
	}
	return m.valueOf(key, data, orDefault)
}

// Get gives a key's value, or its default in the schema, or "". With a schema, the key must be in it.
func (f Functions) Get(ctx context.Context, mount, key string) (rill.Value, error) {
	m, err := f.mounts.readable(mount)
	if err != nil {
		return rill.Value{}, err
	}
	value, err := m.lookup(ctx, key, true)
	return *cmp.Or(value, new(rill.String(""))), cmp.Or(err, m.checkDeclared(key))
}

// GetOr gives a key's value, or fallback.
func (f Functions) GetOr(ctx context.Context, mount, key string, fallback rill.Value) (rill.Value, error) {
	m, err := f.mounts.readable(mount)
	if err != nil {
		return fallback, err
	}
	value, err := m.lookup(ctx, key, m.ShowsDefaults)
	return *cmp.Or(value, &fallback), err
}

// Has tells whether a key has a value.
func (f Functions) Has(ctx context.Context, mount, key string) (bool, error) {
	m, err := f.mounts.readable(mount)
	if err != nil {
		return false, err
	}
	value, err := m.lookup(ctx, key, m.ShowsDefaults)
	return value != nil, err
}

// Keys lists the keys that have a value, in order.
func (f Functions) Keys(ctx context.Context, mount string) ([]string, error) {
	m, err := f.mounts.readable(mount)
	if err != nil {
		return nil, err
	}
	keys, err := m.Store.Keys(ctx)
	keys = slices.AppendSeq(slices.DeleteFunc(keys, m.hides), maps.Keys(m.shownDefaults()))
	slices.Sort(keys)
	return slices.Compact(keys), err
}

// GetAll gives every key with its value.
func (f Functions) GetAll(ctx context.Context, mount string) (rill.Value, error) {
	m, err := f.mounts.readable(mount)
	if err != nil {
		return rill.Value{}, err
	}
	stored, err := m.Store.All(ctx)
	entries := m.shownDefaults()
	for _, key := range slices.Sorted(maps.Keys(stored)) {
		if err == nil && !m.hides(key) {
			entries[key], err = m.decode(key, stored[key])
		}
	}
	return rill.Dict(entries), err
}

// Call dispatches getAll, which is get_all under the name that rill's own extensions give it.
func (f Functions) Call(ctx context.Context, name string, args ...rill.Value) (rill.Value, error) {
	switch {
	case name != "getAll":
		return rill.Value{}, call.Unknown(name)
	case len(args) != 1 || args[0].Kind() != rill.KindString:
		return rill.Value{}, call.Mismatch("getAll takes one argument, the name of a mount")
	}
	return f.GetAll(ctx, args[0].Text())
}

// Set stores a value.
func (f Functions) Set(ctx context.Context, mount, key string, value rill.Value) error {
	m, err := f.mounts.writable(mount)
	if err != nil {
		return err
	}
	data, err := m.encode(key, value)
	if err != nil {
		return err
	}
	return m.Store.Set(ctx, key, data)
}

// Merge sets some fields of the dict at a key, in one step, and creates the dict if need be.
func (f Functions) Merge(ctx context.Context, mount, key string, partial map[string]rill.Value) error {
	m, err := f.mounts.writable(mount)
	if err != nil {
		return err
	}
	return m.Store.Update(ctx, key, func(data []byte) ([]byte, error) {
		old, err := m.valueOf(key, data, true)
		if err != nil {
			return nil, err
		}
		merged := map[string]rill.Value{}
		if old != nil {
			if old.Kind() != rill.KindDict {
				return nil, m.NotDict.Fail("key %q holds a %s, and only a dict can be merged into", key, old.Kind())
			}
			for field, value := range old.Entries() {
				merged[field.Text()] = value
			}
		}
		maps.Copy(merged, partial)
		return m.encode(key, rill.Dict(merged))
	})
}

// Delete removes a key's value, and tells whether it had one.
func (f Functions) Delete(ctx context.Context, mount, key string) (bool, error) {
	m, err := f.mounts.writable(mount)
	if err != nil {
		return false, err
	}
	return m.Store.Delete(ctx, key)
}

// Clear removes every value, which leaves the defaults of the schema.
func (f Functions) Clear(ctx context.Context, mount string) error {
	m, err := f.mounts.writable(mount)
	if err != nil {
		return err
	}
	err = m.Store.Clear(ctx)
	for key, declared := range m.Schema {
		if err == nil && declared.Default != nil && !m.ShowsDefaults {
			err = f.Set(ctx, mount, key, defaultOf(declared))
		}
	}
	return err
}

// Key describes one key of a schema.
type Key struct {
	Key         string `json:"key"`
	Type        string `json:"type"`
	Description string `json:"description"`
}

// Schema lists a mount's declared keys.
func (f Functions) Schema(mount string) ([]Key, error) {
	m, err := f.mounts.find(mount)
	if err != nil {
		return nil, err
	}
	keys := []Key{}
	for _, key := range slices.Sorted(maps.Keys(m.Schema)) {
		keys = append(keys, Key{key, m.Schema[key].Type, m.Schema[key].Description})
	}
	return keys, nil
}

// Summary describes a mount. Its Schema is declared or open.
type Summary struct {
	Name         string `json:"name"`
	Mode         string `json:"mode"`
	Schema       string `json:"schema"`
	MaxEntries   int64  `json:"max_entries"`
	MaxValueSize int64  `json:"max_value_size"`
}

// Mounts lists the mounts.
func (f Functions) Mounts() []Summary {
	var list []Summary
	for _, name := range f.mounts.names() {
		m := f.mounts.byName[name]
		summary := Summary{name, string(m.Mode), "open", m.MaxEntries, m.MaxValueSize}
		if m.Schema != nil {
			summary.Schema = "declared"
		}
		list = append(list, summary)
	}
	return list
}
