package config

import (
	"errors"
	"maps"
	"slices"
)

// Report is all that the compiler and its tools learn from the config of one mount.
type Report struct {
	// Functions lists, in order of name, the functions that are called through the extension's Call method.
	Functions []string
	// Endpoints is set for fetch and Commands for exec, whose configs declare the functions.
	Endpoints map[string]Endpoint
	Commands  map[string]Command
	// Warnings are about settings that are valid, but unlikely to do what was meant.
	Warnings []Warning
	// Err joins an [*Error] for each fault.
	Err error
}

// Warning is about one field.
type Warning struct {
	// Field is a path, as in an [Error].
	Field         string
	Message, Hint string
}

// Inspect decodes a config of type T at compile time. Its variables are not resolved yet, so a
// string that holds a ${VAR} passes every check of its content, and [Decode] checks it at start-up.
func Inspect[T any](data []byte) Report {
	var config T
	found := decode(data, &config, true)
	report := Report{Warnings: found.warnings, Err: errors.Join(found.faults...)}
	switch c := any(config).(type) {
	case Fetch:
		report.Functions, report.Endpoints = slices.Sorted(maps.Keys(c.Endpoints)), c.Endpoints
	case Exec:
		report.Functions, report.Commands = slices.Sorted(maps.Keys(c.Commands)), c.Commands
	case Store, FileStores, Redis:
		report.Functions = []string{"getAll"}
	}
	return report
}
