package ir

import (
	"slices"

	"github.com/rillc/rillc/parser"
)

// Compile checks a parsed script and compiles it. The Program is nil if a diagnostic is an error.
func Compile(script *parser.Script, config Config) (*Program, []parser.Diagnostic) {
	if refusal := oversizedSyntax(script); refusal != nil {
		return nil, refusal
	}
	l := lower(script, config)
	// Diagnostics come from the optimised program, so that they are the same either way.
	program, found := link(l, optimized)
	diagnostics := append(l.diagnostics, found...)
	if len(config.Hosts) > 0 || len(diagnostics) > 0 || slices.ContainsFunc(l.functions, func(fn *Function) bool { return fn.instances == nil }) {
		_, found = link(lower(script, config), auditing)
		diagnostics = append(diagnostics, found...)
	}
	if config.Unoptimized && !hasErrors(diagnostics) {
		program, _ = link(lower(script, config), unoptimized)
	}
	parser.SortDiagnostics(diagnostics)
	diagnostics = slices.CompactFunc(diagnostics, repeats)
	if hasErrors(diagnostics) {
		return nil, diagnostics
	}
	return program, diagnostics
}

// repeats tells whether two diagnostics are about one place, or are the same warning on one line.
func repeats(a, b parser.Diagnostic) bool {
	if a.File != b.File || a.ID != b.ID {
		return false
	}
	lineA, _ := a.File.Position(a.Span.Start)
	lineB, _ := b.File.Position(b.Span.Start)
	return a.Span == b.Span || a.Warning && lineA == lineB && a.Message == b.Message
}

func hasErrors(diagnostics []parser.Diagnostic) bool {
	return slices.ContainsFunc(diagnostics, func(d parser.Diagnostic) bool { return !d.Warning })
}
