package app

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
)

// Service is a script that is run many times on one set of hosts, by a server or by a worker of durable runs.
type Service struct {
	config *Config
	script Script
	format format
	memory *memoryGuard
	log    *output
	// reviewers is the set of functions that make each watched run check its memory. It is a sync.Map behind an
	// interface, because Go would compile that type again in every script's package if this struct named it.
	reviewers interface {
		Range(func(key, value any) bool)
		Store(key, value any)
		Delete(key any)
	}
}

// serve hands the process to Config.Serve, and returns the exit status. It is called when RILL_SERVE is set.
func (c *Config) serve(chosen format, args []string) int {
	switch {
	case c.Serve == nil:
		complain(errors.New("RILL_SERVE is set, but this binary cannot serve; build it with `rillc build --serve`, or unset the variable"))
	case len(args) > 0:
		complain(fmt.Errorf("unexpected argument %q: with RILL_SERVE set, arguments come in requests", args[0]))
	default:
		return c.Serve(&Service{config: c, script: c.Scripts[0], format: chosen})
	}
	return exitUsage
}

// Open makes the hosts, and returns the options for all runs. The lines of `log` go to the writer. The last
// function is called whenever a collection leaves more than the memory limit.
func (s *Service) Open(ctx context.Context, log io.Writer, overLimit func()) (_ *core.Options, closer func() error, err error) {
	c := s.config
	// A failure to write the log is reported, but does not stop the calls.
	s.log = &output{to: log, failed: func(err error) { complain(fmt.Errorf("cannot log: %w", err)) }}
	if os.Getenv("GOGC") == "" {
		reviewPace(time.Now()) // A server need not begin with the frequent collections that suit a short run.
	}
	s.memory = newMemoryGuard(c.maxMemory)
	s.reviewers = new(sync.Map)
	s.memory.watch(func() {
		overLimit()
		for review := range s.reviewers.Range {
			(*review.(*func()))()
		}
	})
	if s.format != formatJSON {
		hide = func(message string) string { return printable(s.Hide(message)) }
	}
	options := &core.Options{
		MaxIterations: c.MaxIterations, MaxDepth: c.MaxDepth, MaxSize: c.MaxSize, Atoms: s.script.Atoms,
		Zone: c.zone, Log: s.logLine, Report: func(h *core.Halt) { s.Report("warning", "", h) },
	}
	core.GuardMemory(options, s.memory.admit)
	core.SendWarnings(options, options.Report)
	var closeHosts func() error
	if c.Open != nil {
		if options.Hosts, options.Context, closeHosts, err = c.Open(ctx); err != nil {
			return nil, nil, err
		}
	}
	return options, func() error {
		s.log.flush()
		if closeHosts == nil {
			return nil
		}
		return closeHosts()
	}, nil
}

// WatchMemory makes the thread's run check the memory limit whenever a collection leaves too much, until forget
// is called.
func (s *Service) WatchMemory(t core.Thread) (forget func()) {
	review := new(core.MemoryReviewer(t))
	s.reviewers.Store(review, true)
	return func() { s.reviewers.Delete(review) }
}

// MemoryLimit is the bytes that the process may keep, for all its runs together. Open must have been called.
func (s *Service) MemoryLimit() int64 { return s.memory.limit() }

// Timeout is the bound on one run, or 0.
func (s *Service) Timeout() time.Duration { return s.config.Timeout }

// Handlers runs the script's top level with no arguments. It returns the project's handler, or else an ordered
// of the closures to serve.
func (s *Service) Handlers(t core.Thread) (core.Value, *core.Halt) {
	run, input := s.script.Handlers, core.Unset()
	if run == nil {
		run = s.script.Run
	}
	if s.script.ReadsInput {
		input = stringList(nil)
	}
	return run(t, input)
}

// Hide takes the config's secrets out of a message.
func (s *Service) Hide(message string) string {
	if s.config.Hide == nil {
		return message
	}
	return s.config.Hide(message)
}

// Report prints a halt on stderr, with the call that it came from unless that is "".
func (s *Service) Report(severity, call string, h *core.Halt) {
	var text string
	switch s.format {
	case formatJSON:
		text = `{"` + severity + `":` + haltObject(h, maxRelated) + `,"call":` + json.QuoteJSON(call) + "}"
	case formatCompact:
		text = strings.TrimSpace(severity+" "+call) + " " + oneLine(h)
	default:
		text = describe(severity, h)
		if call != "" {
			text += "\n  in the call " + call
		}
	}
	s.log.flush()
	fmt.Fprintln(os.Stderr, text)
}

func (s *Service) logLine(line string) {
	if s.format == formatJSON {
		s.log.println(`{"log":` + json.QuoteJSON(line) + "}")
	} else {
		s.log.println(printable(line))
	}
}

// NameRun changes the options of a worker's run, so that its log lines and warnings say which run they are of.
func (s *Service) NameRun(options *core.Options, name string) {
	options.Report = func(h *core.Halt) { s.Report("warning", "of run "+name, h) }
	core.SendWarnings(options, options.Report)
	options.Log = func(line string) {
		if s.format == formatJSON {
			s.log.println(`{"log":` + json.QuoteJSON(line) + `,"run":` + json.QuoteJSON(name) + "}")
		} else {
			s.logLine("[" + name + "] " + line)
		}
	}
}

// printable escapes control characters, so that a client's text can neither forge a line of the log nor control
// a terminal.
func printable(text string) string {
	steers := func(c rune) bool {
		return c != '\t' && unicode.IsControl(c) || c > unicode.MaxLatin1 && unicode.In(c, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
	}
	if !strings.ContainsFunc(text, steers) {
		return text
	}
	var out strings.Builder
	for _, c := range text {
		if steers(c) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(c), "'"))
		} else {
			out.WriteRune(c)
		}
	}
	return out.String()
}

// Complain prints an error on stderr, with the program's name before each line. It is for problems outside the
// script.
func Complain(err error) { complain(err) }

// ParseBytes reads a size as RILL_MAX_SIZE takes it.
func ParseBytes(text string) (bytes int, ok bool) {
	ok = parseBytes(text, &bytes)
	return bytes, ok
}
