// Package kvfile is the extension kv-file: keys and values in a file that is one JSON object.
//
// A write takes a lock, reads what other processes have written, and replaces the file. It is on
// the disk when it returns.
package kvfile

import (
	"context"
	"maps"
	"slices"

	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/kv"
)

// Extension is one mount of kv-file in a project. Its own config mounts one or more files.
type Extension struct {
	kv.Functions
	mounts *kv.Mounts
}

// New reads the stores of a config. A missing one is empty, and is created by its first write.
func New(data []byte) (*Extension, error) {
	var c config.FileStores
	if err := config.Decode(data, &c); err != nil {
		return nil, err
	}
	dialect := kv.Local()
	dialect.HidesUndeclared = true
	mounts, all := kv.NewMounts(dialect), c.All()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		s, err := open(name, all[name])
		if err != nil {
			field := "mounts." + name + ".store"
			if len(c.Mounts) == 0 {
				field = "store"
			}
			return nil, &config.Error{Field: field, Message: err.Error()}
		}
		mounts.Add(kv.Mount{Name: name, Mode: s.Mode, Schema: s.Schema, MaxEntries: s.MaxEntries, MaxValueSize: s.MaxValueSize, Store: s})
	}
	return &Extension{mounts.Functions(), mounts}, nil
}

// Close makes later calls fail. There is nothing to flush, as every write is already on the disk.
func (e *Extension) Close() error {
	e.mounts.Close()
	return nil
}

func (s *store) Get(_ context.Context, key string) ([]byte, error) {
	doc, err := s.read(false)
	return doc.value(key), err
}

func (s *store) Keys(context.Context) ([]string, error) {
	doc, err := s.read(false)
	return slices.Collect(maps.Keys(doc.places)), err
}

func (s *store) All(context.Context) (map[string][]byte, error) {
	doc, err := s.read(false)
	all := make(map[string][]byte, len(doc.entries))
	for _, e := range doc.entries {
		all[e.key] = e.value
	}
	return all, err
}

func (s *store) Set(ctx context.Context, key string, value []byte) error {
	return s.Update(ctx, key, func([]byte) ([]byte, error) { return value, nil })
}

// Update replaces a value under the file's lock. The limits apply only to growth, so a store that is over one
// can still shrink.
func (s *store) Update(ctx context.Context, key string, change func([]byte) ([]byte, error)) error {
	return s.write(ctx, func(doc document) (document, error) {
		old := doc.value(key)
		value, err := change(old)
		if err != nil {
			return doc, err
		}
		if old == nil && int64(len(doc.entries)) >= s.MaxEntries {
			return doc, kv.TooMany(s.name, s.MaxEntries)
		}
		changed := doc.with(key, value)
		if len(value) > len(old) && changed.size() > s.MaxStoreSize {
			return doc, kv.TooLarge(s.name, s.MaxStoreSize)
		}
		return changed, nil
	})
}

func (s *store) Delete(ctx context.Context, key string) (found bool, err error) {
	err = s.write(ctx, func(doc document) (document, error) {
		found = doc.value(key) != nil
		return doc.without(key), nil
	})
	return found, err
}

func (s *store) Clear(ctx context.Context) error {
	return s.write(ctx, func(document) (document, error) { return document{}, nil })
}
