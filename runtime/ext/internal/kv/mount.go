package kv

import (
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
)

// Dialect has the ways in which the extensions differ, each following upstream's extension of the same name.
type Dialect struct {
	NoMount, ReadOnly, Undeclared, WrongType, NotDict Fault
	// WriteOnly is the fault of reading a write-only mount. It is zero if the extension allows such reads.
	WriteOnly Fault
	// ShowsDefaults makes a default count as a value in every function. Without it only get and
	// merge see one, and clear stores them.
	ShowsDefaults bool
	// HidesUndeclared keeps the stored keys that a schema lacks out of sight.
	HidesUndeclared bool
}

// Fault is an atom and a kind.
type Fault struct{ Atom, Kind string }

// Invalid returns the Fault with the atom #INVALID_INPUT and this kind.
func Invalid(kind string) Fault { return Fault{call.InvalidInput, kind} }

// Fail makes the error.
func (f Fault) Fail(format string, args ...any) error {
	return call.Fail(f.Atom, f.Kind, format, args...)
}

// Local is the Dialect of the stores in files.
func Local() Dialect {
	return Dialect{
		NoMount: Invalid("mount_not_found"), ReadOnly: Invalid("read_only"), Undeclared: Invalid("key_not_declared"),
		WrongType: Invalid("type_mismatch"), NotDict: Invalid("type_mismatch"), ShowsDefaults: true,
	}
}

// TooMany is the error for a new key in a mount that is full.
func TooMany(mount string, limit int64) error {
	return Invalid("entry_limit_exceeded").Fail("mount %s has its maxEntries of %d keys", mount, limit)
}

// TooLarge is the error for a value that would take a mount over its maxStoreSize.
func TooLarge(mount string, limit int64) error {
	return Invalid("store_too_large").Fail("mount %s would be over the %d bytes of maxStoreSize", mount, limit)
}

// Mount is a Store with its rules.
type Mount struct {
	Name                     string
	Mode                     config.Mode
	Schema                   map[string]config.Key
	MaxEntries, MaxValueSize int64
	Store                    Store

	*Dialect
}

// Mounts is the set of one extension's mounts, by name.
type Mounts struct {
	dialect Dialect
	byName  map[string]*Mount
	closed  atomic.Bool
}

// NewMounts returns an empty set.
func NewMounts(dialect Dialect) *Mounts {
	return &Mounts{dialect: dialect, byName: map[string]*Mount{}}
}

// Add adds a mount. It is not safe for concurrent use, so all mounts must be added before the first call.
func (all *Mounts) Add(m Mount) {
	m.Dialect = &all.dialect
	all.byName[m.Name] = &m
}

// Functions gives what a script calls.
func (all *Mounts) Functions() Functions { return Functions{all} }

// Close makes later calls fail.
func (all *Mounts) Close() { all.closed.Store(true) }

func (all *Mounts) names() []string { return slices.Sorted(maps.Keys(all.byName)) }

func (all *Mounts) find(name string) (*Mount, error) {
	switch {
	case all.closed.Load():
		return nil, call.Fail(call.Disposed, "extension_disposed", "the store is closed")
	case all.byName[name] == nil:
		return nil, all.dialect.NoMount.Fail("no mount %q; there are %s", name, strings.Join(all.names(), ", "))
	}
	return all.byName[name], nil
}

func (all *Mounts) readable(name string) (*Mount, error) {
	m, err := all.find(name)
	if err == nil && !m.Mode.Reads() && m.WriteOnly != (Fault{}) {
		return nil, m.WriteOnly.Fail("mount %s is write-only", name)
	}
	return m, err
}

func (all *Mounts) writable(name string) (*Mount, error) {
	m, err := all.find(name)
	if err == nil && !m.Mode.Writes() {
		return nil, m.ReadOnly.Fail("mount %s is read-only", name)
	}
	return m, err
}
