package ext

import (
	"github.com/rillc/rillc/runtime/ext/internal/config"
)

// ConfigError is a fault in one field of a mount's config.
type ConfigError = config.Error

// Entry describes a built-in extension.
type Entry struct {
	// Name is NAME in the mount @rcrsr/rill-ext-NAME.
	Name string
	// Package is the import path of the package that has its Extension type, or "" if the compiler expands its
	// calls in place.
	Package string
	// Namespace is the part of the built-in library that it is another name for, such as time, or "".
	Namespace string
	// Members names the dicts of closures that its Member method returns.
	Members []string
	// Inspect reads a mount's JSON before ${VAR} is resolved. It is for rillc, and its result may change.
	Inspect func(config []byte) config.Report
	// Check validates a mount's JSON before ${VAR} is resolved, and lists the functions that are
	// called through the extension's Call method. Its error joins one [*ConfigError] for each fault.
	Check func(config []byte) (functions []string, err error)
	// Doubts returns the warnings about a mount's JSON.
	Doubts func(config []byte) []config.Warning
}

// Catalogue lists the built-in extensions by name.
func Catalogue() []Entry {
	return []Entry{
		entry[config.Anthropic]("anthropic", "anthropic"),
		entry[config.Crypto]("crypto", "crypto"),
		library("datetime", "time"),
		entry[config.Exec]("exec", "exec"),
		entry[config.Fetch]("fetch", "fetch"),
		entry[config.Files]("fs-local", "fslocal"),
		entry[config.FileStores]("kv-file", "kvfile"),
		entry[config.Redis]("kv-redis", "kvredis"),
		entry[config.Store]("kv-sqlite", "kvsqlite"),
		entry[config.MCP]("mcp", "mcp").with("prompts", "resources", "tools"),
		entry[config.OpenAI]("openai", "openai"),
		entry[config.Prompts]("prompt-md", ""),
		entry[struct{}]("stdio", "stdio"),
		library("text", "text"),
	}
}

func (e Entry) with(members ...string) Entry {
	e.Members = members
	return e
}

func library(name, namespace string) Entry {
	e := entry[struct{}](name, "")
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

// entry describes an extension whose config is a T, and whose package is in that folder of runtime/ext.
func entry[T any](name, folder string) Entry {
	if folder != "" {
		folder = "github.com/rillc/rillc/runtime/ext/" + folder
	}
	return Entry{
		Name:    name,
		Package: folder,
		Inspect: config.Inspect[T],
		Check: func(data []byte) ([]string, error) {
			report := config.Inspect[T](data)
			return report.Functions, report.Err
		},
		Doubts: func(data []byte) []config.Warning { return config.Inspect[T](data).Warnings },
	}
}
