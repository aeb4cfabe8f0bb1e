package ext

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/runtime/ext/internal/config"
)

// ConfigError is a fault in one field of a mount's config.
type ConfigError = config.Error

// Entry describes a built-in extension.
type Entry struct {
	// Name is NAME in the mount @rcrsr/rill-ext-NAME.
	Name string
	// Package is the import path of its Extension type.
	Package string
	// Check validates a mount's JSON, before ${VAR} is resolved, and gives the functions that
	// go through Call. Its error joins one [*ConfigError] for each fault.
	Check func(config []byte) (functions []string, err error)
}

// Catalogue lists the built-in extensions by name.
func Catalogue() []Entry {
	const root = "github.com/rillc/rillc/runtime/ext/"
	return []Entry{
		{"anthropic", root + "anthropic", check[config.Model]},
		{"crypto", root + "crypto", check[config.Crypto]},
		{"exec", root + "exec", checkNaming(func(c config.Exec) []string { return slices.Sorted(maps.Keys(c.Commands)) })},
		{"fetch", root + "fetch", checkNaming(func(c config.Fetch) []string { return slices.Sorted(maps.Keys(c.Endpoints)) })},
		{"fs-local", root + "fslocal", check[config.Files]},
		{"kv-sqlite", root + "kvsqlite", checkNaming(func(config.Store) []string { return []string{"getAll"} })},
		{"openai", root + "openai", check[config.Model]},
		{"stdio", root + "stdio", check[struct{}]},
	}
}

// Lookup finds a built-in extension by name.
func Lookup(name string) (Entry, bool) {
	for _, entry := range Catalogue() {
		if entry.Name == name {
			return entry, true
		}
	}
	return Entry{}, false
}

func check[T any](data []byte) ([]string, error) {
	return nil, config.Check(data, new(T))
}

func checkNaming[T any](functions func(T) []string) func([]byte) ([]string, error) {
	return func(data []byte) ([]string, error) {
		var c T
		err := config.Check(data, &c)
		return functions(c), err
	}
}
