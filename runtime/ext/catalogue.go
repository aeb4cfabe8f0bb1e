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
	// Package is the import path of its Extension type, or "" if the compiler writes its calls out.
	Package string
	// Namespace is the part of the library that it stands for, such as time, or "".
	Namespace string
	// Members names its dicts of closures, which go through Member.
	Members []string
	// Check validates a mount's JSON, before ${VAR} is resolved, and gives the functions that
	// go through Call. Its error joins one [*ConfigError] for each fault.
	Check func(config []byte) (functions []string, err error)
	// Doubts gives the warnings about a mount's JSON.
	Doubts func(config []byte) []config.Doubt
}

// Catalogue lists the built-in extensions by name.
func Catalogue() []Entry {
	return []Entry{
		entry[config.Anthropic]("anthropic", "anthropic", nil),
		entry[config.Crypto]("crypto", "crypto", nil),
		library("datetime", "time"),
		entry("exec", "exec", func(c config.Exec) []string { return slices.Sorted(maps.Keys(c.Commands)) }),
		entry("fetch", "fetch", func(c config.Fetch) []string { return slices.Sorted(maps.Keys(c.Endpoints)) }),
		entry[config.Files]("fs-local", "fslocal", nil),
		entry("kv-file", "kvfile", getAll[config.FileStores]),
		entry("kv-redis", "kvredis", getAll[config.Redis]),
		entry("kv-sqlite", "kvsqlite", getAll[config.Store]),
		entry[config.MCP]("mcp", "mcp", nil).with("prompts", "resources", "tools"),
		entry[config.OpenAI]("openai", "openai", nil),
		entry[config.Prompts]("prompt-md", "", nil),
		entry[struct{}]("stdio", "stdio", nil),
		library("text", "text"),
	}
}

func getAll[T any](T) []string { return []string{"getAll"} }

func (e Entry) with(members ...string) Entry {
	e.Members = members
	return e
}

func library(name, namespace string) Entry {
	e := entry[struct{}](name, "", nil)
	e.Namespace = namespace
	return e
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

// entry describes an extension whose config is a T. Unless it is nil, functions names those that go through Call.
func entry[T any](name, folder string, functions func(T) []string) Entry {
	if folder != "" {
		folder = "github.com/rillc/rillc/runtime/ext/" + folder
	}
	return Entry{
		Name:    name,
		Package: folder,
		Check: func(data []byte) ([]string, error) {
			var c T
			err := config.Check(data, &c)
			if functions == nil {
				return nil, err
			}
			return functions(c), err
		},
		Doubts: func(data []byte) []config.Doubt { return config.Doubts(data, new(T)) },
	}
}
