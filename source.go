// Package rillc carries the module's own source. The module is not published, so the rillc
// command brings along the runtime that it builds scripts against, and the whole of itself for
// `rillc init`.
//
// Programs that call rill from Go use package runtime/rill, not this one.
package rillc

import "embed"

// Source holds the module, without its examples, its testscripts and the docs that no command prints.
//
//go:embed go.mod go.sum LICENSE docs/errors.md docs/for-models.md source.go cmd parser ir codegen eval internal runtime
var Source embed.FS
