// Package sandbox compiles a script that nobody has read for the evaluator. It holds the compiler to limits of
// size, time and memory, and gives the script only the functions that are granted. Package eval and code mode
// are its two fronts.
package sandbox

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

// The limits on a script.
const (
	MaxSourceSize  = 64 << 10
	MaxCompileTime = 5 * time.Second
	// MaxAllocation is the default budget of a run, in bytes.
	MaxAllocation = 256 << 20
	// maxVisits bounds the nodes that lowering and specialising go through. They make a few nodes for each, so this
	// bounds their memory.
	maxVisits = 1 << 20
)

const (
	scriptName = "script"
	tooLargeID = "RILL-X020"
	unboundID  = "RILL-X030"
)

// Config is what a script is compiled against.
type Config struct {
	Grants *Grants
	// Strict refuses a script that has a warning.
	Strict bool
	// KeepZero is that of ir.Config, and Optional that of machine.Links.
	KeepZero bool
	Optional func(name string) any
	// Amend may change the syntax tree before it is compiled, or be nil.
	Amend func(*parser.Script)
}

// Script is ready to run, in any number of goroutines.
type Script struct {
	*machine.Program
	// Atoms are those that it declares, and Calls the sorted names of the granted functions that it can reach.
	Atoms, Calls []string
	Warnings     []parser.Diagnostic
	// ReadsInput is that of ir.Program.
	ReadsInput bool
}

// Refusal is the error for a script that is at fault.
type Refusal struct{ Diagnostics []parser.Diagnostic }

// Error gives a line for each diagnostic.
func (r *Refusal) Error() string {
	lines := make([]string, len(r.Diagnostics))
	for i, d := range r.Diagnostics {
		lines[i] = d.Compact()
	}
	return strings.Join(lines, "\n")
}

// interruption is the panic that leaves the compiler's phases, which return no errors.
type interruption struct{ err error }

// Compile checks a script and translates it. The error is a *Refusal, the context's, or that of a bug in rillc.
func Compile(ctx context.Context, source string, config Config) (_ *Script, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(source) > MaxSourceSize {
		return nil, tooLarge(fmt.Sprintf("the script has %d bytes, and the limit is %d", len(source), MaxSourceSize))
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
	script, found := parser.Parse(scriptName, []byte(source))
	if len(found) > 0 {
		return nil, &Refusal{found}
	}
	if config.Amend != nil {
		config.Amend(script)
	}
	program, found := compile.Script(script, ir.Config{
		Hosts: config.Grants.hosts, MissingHost: config.Grants.hint, KeepZero: config.KeepZero,
		Evaluated: true, TakesClosures: true, Poll: poller(ctx),
	})
	if program == nil || config.Strict && slices.ContainsFunc(found, func(d parser.Diagnostic) bool { return !d.Info }) {
		return nil, &Refusal{found}
	}
	return config.link(program, found)
}

func (c Config) link(program *ir.Program, warnings []parser.Diagnostic) (*Script, error) {
	translated, err := machine.Translate(program, machine.Links{Hosts: c.Grants.calls, Optional: c.Optional})
	if unlinked, ok := errors.AsType[*machine.UnlinkedError](err); ok {
		return nil, &Refusal{[]parser.Diagnostic{{
			File: unlinked.Site.File, Span: unlinked.Site.Span, ID: unboundID,
			Message: unlinked.Name + " is not available here", Hint: c.Grants.hint(""),
		}}}
	}
	return &Script{translated, program.Atoms, c.Grants.reachedBy(program), warnings, program.ReadsInput}, err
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
	return &Refusal{[]parser.Diagnostic{{
		File: parser.NewFile(scriptName, ""), ID: tooLargeID, Message: message, Hint: "write a shorter script, and pass data as its input",
	}}}
}
