package app

import (
	"context"
	"os"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Session runs the entries of `rillc repl` one after another, with a binary's limits, and prints as a binary does.
// Only rillc uses it.
type Session struct {
	process *process
	options core.Options
}

// NewSession reads the RILL_ variables. The config's Timeout bounds each entry, and its Scripts are ignored.
func NewSession(config Config) (*Session, error) {
	chosen, err := config.readEnvironment()
	if err != nil {
		return nil, err
	}
	p := &process{config: &config, format: chosen, memory: newMemoryGuard(config.maxMemory)}
	p.stdout = &output{to: os.Stdout, failed: func(err error) { complain(err); os.Exit(exitFailure) }}
	s := &Session{p, core.Options{
		MaxIterations: config.MaxIterations, MaxDepth: config.MaxDepth, MaxSize: config.MaxSize, Zone: config.zone,
		Log: p.log, Flush: p.stdout.flush, Report: p.warn,
	}}
	core.GuardMemory(&s.options, p.memory.admit)
	core.SendWarnings(&s.options, p.warn)
	return s, nil
}

// Run runs an entry, and prints its result or its halt. What it makes stays usable by later entries.
func (s *Session) Run(ctx context.Context, entry Script) {
	p := s.process
	if p.config.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, p.config.Timeout)
		defer cancel()
	}
	s.options.Atoms = append(s.options.Atoms, entry.Atoms...)
	options := s.options
	line, h := core.Run(ctx, &options, func(t core.Thread) (string, *core.Halt) {
		t.BeginLoad()
		result, h := entry.Run(t, core.Unset())
		if h != nil {
			return "", h
		}
		return p.shown(t, result)
	})
	if h != nil {
		p.fail(h)
	} else {
		p.stdout.println(line)
	}
	p.stdout.flush()
}

// shown gives every result some text, where a binary would only set its exit status. It does not read a stream,
// which a variable may hold for a later entry.
func (p *process) shown(t core.Thread, result core.Value) (string, *core.Halt) {
	switch {
	case p.format == formatJSON && !result.Is(core.KindInvalid):
		return resultObject(t, result)
	case core.IsNil(result):
		return "nil", nil
	case result.Is(core.KindInvalid):
		return "an invalid value, " + headline(result.Status()), nil
	case result.Is(core.KindString) && result.Text() == "":
		return `""`, nil
	}
	return display(t, result)
}
