package eval

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/internal/machine"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/parser"
)

// The limits of [Compile]. A script that is past one is refused with a [*CompileError].
const (
	// MaxSourceSize bounds the bytes of a script.
	MaxSourceSize = 64 << 10
	// MaxCompileTime bounds the time that a script takes to compile, whatever the context allows.
	MaxCompileTime = 5 * time.Second
	// maxVisits bounds the nodes that lowering and specialising go through. They make a few nodes for each, so this
	// bounds their memory.
	maxVisits = 1 << 20
)

const (
	scriptName = "script"
	tooLargeID = "RILL-X020"
	unboundID  = "RILL-X030"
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
	hosts, err := s.hosts()
	if err != nil {
		return nil, err
	}
	p := &Program{source: source, settings: s, hosts: hosts}
	p.whole, err = p.translate(ctx, nil)
	if err != nil {
		return nil, err
	}
	return p, nil
}

// translation is a script that is ready to run.
type translation struct {
	*machine.Program
	atoms, calls []string
	warnings     []Diagnostic
}

// interruption is the panic that leaves the compiler's phases, which return no errors.
type interruption struct{ err error }

// translate compiles the program's source, after amend has changed its tree if that is not nil.
func (p *Program) translate(ctx context.Context, amend func(*parser.Script)) (_ *translation, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(p.source) > MaxSourceSize {
		return nil, tooLarge(fmt.Sprintf("the script has %d bytes, and the limit is %d", len(p.source), MaxSourceSize))
	}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interruption:
			err = cause.err
		default:
			err = fmt.Errorf("eval: internal error, which is a bug in rillc and not in the script: %v", cause)
		}
	}()
	script, found := parser.Parse(scriptName, []byte(p.source))
	if len(found) > 0 {
		return nil, &CompileError{diagnosticsOf(found)}
	}
	if amend != nil {
		amend(script)
	}
	config := ir.Config{Hosts: p.hosts, Evaluated: true, Poll: poller(ctx), MissingHost: p.settings.hintOfGrants, TakesClosures: true}
	program, found := compile.Script(script, config)
	if program == nil || p.settings.strict && slices.ContainsFunc(found, func(d parser.Diagnostic) bool { return !d.Info }) {
		return nil, &CompileError{diagnosticsOf(found)}
	}
	return p.link(program, found)
}

func (p *Program) link(program *ir.Program, warnings []parser.Diagnostic) (*translation, error) {
	t := &translation{atoms: program.Atoms, warnings: diagnosticsOf(warnings)}
	links := machine.Links{Hosts: map[*ir.HostFunc]machine.HostFunc{}}
	// The lowered functions still have the closures that a run never calls, and that Load would offer.
	reached := map[*ir.HostFunc]bool{}
	for _, fn := range program.Functions {
		fn.Body.Visit(func(e *ir.Expr) {
			if e.Op == ir.OpPrim && e.Prim.Host != nil {
				reached[e.Prim.Host] = true
			}
		})
	}
	for _, g := range p.settings.grants {
		links.Hosts[g.described] = g.call
		if reached[g.described] || slices.Contains(program.HostFuncs, g.described) {
			t.calls = append(t.calls, g.name)
		}
	}
	slices.Sort(t.calls)
	var err error
	t.Program, err = machine.Translate(program, links)
	if unlinked, ok := errors.AsType[*machine.UnlinkedError](err); ok {
		return nil, &CompileError{diagnosticsOf([]parser.Diagnostic{{
			File: unlinked.Site.File, Span: unlinked.Site.Span, ID: unboundID,
			Message: unlinked.Name + " is not available here", Hint: p.settings.hintOfGrants(""),
		}})}
	}
	return t, err
}

// poller gives the ir.Config.Poll that holds a compilation to its context and its limits.
func poller(ctx context.Context) func(visits int) {
	const visitsPerCheck = 256
	start, total, next := time.Now(), 0, visitsPerCheck
	return func(visits int) {
		total += visits
		if visits > 0 && total < next {
			return
		}
		next = total + visitsPerCheck
		switch {
		case ctx.Err() != nil:
			panic(interruption{ctx.Err()})
		case total > maxVisits:
			panic(interruption{tooLarge("the script is too complex to compile")})
		case time.Since(start) > MaxCompileTime:
			panic(interruption{tooLarge(fmt.Sprintf("the script takes more than %v to compile", MaxCompileTime))})
		}
	}
}

func tooLarge(message string) error {
	return &CompileError{diagnosticsOf([]parser.Diagnostic{{
		File: parser.NewFile(scriptName, ""), ID: tooLargeID, Message: message, Hint: "write a shorter script, and pass data as its input",
	}})}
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
