package eval

import (
	"context"
	"errors"
	"strings"

	"github.com/rillc/rillc/internal/sandbox"
	"github.com/rillc/rillc/parser"
)

// The limits of [Compile]. A script that is past one is refused with a [*CompileError].
const (
	// MaxSourceSize bounds the bytes of a script.
	MaxSourceSize = sandbox.MaxSourceSize
	// MaxCompileTime bounds the time that a script takes to compile, whatever the context allows.
	MaxCompileTime = sandbox.MaxCompileTime
)

// Option configures [Compile] and [Describe].
type Option func(*settings)

type settings struct {
	strict bool
	grants []*grant
}

func settingsOf(options []Option) *settings {
	s := new(settings)
	for _, option := range options {
		option(s)
	}
	return s
}

// Strict makes [Compile] refuse a script that has a warning, such as one that reads a field which a result lacks.
func Strict() Option { return func(s *settings) { s.strict = true } }

// Compile checks a script and prepares it to run. It calls none of the granted functions.
//
// The error is a [*CompileError] if the fault is the script's, and the context's error if that has ended. Any other
// error is that of an option.
func Compile(ctx context.Context, source string, options ...Option) (*Program, error) {
	s := settingsOf(options)
	grants, err := s.granted()
	if err != nil {
		return nil, err
	}
	p := &Program{source: source, settings: s, grants: grants}
	p.whole, err = p.translate(ctx, nil)
	if err != nil {
		return nil, err
	}
	return p, nil
}

// translate compiles the program's source, after amend has changed its tree if that is not nil.
func (p *Program) translate(ctx context.Context, amend func(*parser.Script)) (*sandbox.Script, error) {
	script, err := sandbox.Compile(ctx, p.source, sandbox.Config{Grants: p.grants, Strict: p.settings.strict, Amend: amend})
	if refusal, ok := errors.AsType[*sandbox.Refusal](err); ok {
		return nil, &CompileError{diagnosticsOf(refusal.Diagnostics)}
	}
	return script, err
}

// CompileError is the refusal of a script. Its text has a line for each diagnostic, for a model to repair the script from.
type CompileError struct {
	// Diagnostics has the errors and the warnings, in the order of the source.
	Diagnostics []Diagnostic
}

func (e *CompileError) Error() string {
	lines := make([]string, len(e.Diagnostics))
	for i, d := range e.Diagnostics {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}

// Diagnostic is an error or a warning about a place in a script.
type Diagnostic struct {
	// Line and Column count from 1.
	Line, Column int
	Warning      bool
	// ID is what `rillc explain` takes, such as RILL-P004.
	ID, Message, Hint string

	compact string
}

// String gives the diagnostic on one line, as `rillc check --format compact` does.
func (d Diagnostic) String() string { return d.compact }

func diagnosticsOf(found []parser.Diagnostic) (all []Diagnostic) {
	for _, d := range found {
		line, column := d.File.Position(d.Span.Start)
		all = append(all, Diagnostic{line, column, d.Warning, d.ID, d.Message, d.Hint, d.Compact()})
	}
	return all
}
