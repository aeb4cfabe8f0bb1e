package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// Main runs the binary, and does not return.
func Main(config Config) {
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
	hide = config.Hide
	os.Exit(config.main(os.Args[1:]))
}

func (c *Config) main(args []string) int {
	chosen, err := c.readEnvironment()
	if err != nil {
		complain(err)
		return exitUsage
	}
	if strings.TrimSpace(os.Getenv("RILL_SERVE")) != "" {
		return c.serve(chosen, args)
	}
	if status, taken := c.journal(chosen, args); taken {
		return status
	}
	script := c.Scripts[0]
	if len(c.Scripts) > 1 {
		if len(args) == 0 {
			fmt.Println(strings.Join(c.names(), "\n"))
			return 0
		}
		at := slices.Index(c.names(), args[0])
		if at < 0 {
			complain(fmt.Errorf("there is no script %q; the first argument is one of: %s", args[0], strings.Join(c.names(), ", ")))
			return exitUsage
		}
		script, args = c.Scripts[at], args[1:]
	}
	p := start(c, chosen)
	status := p.run(script, args)
	p.stdout.flush()
	return p.status(status)
}

func (c *Config) names() []string {
	names := make([]string, len(c.Scripts))
	for i, script := range c.Scripts {
		names[i] = script.Name
	}
	return names
}

func programName() string { return filepath.Base(os.Args[0]) }

// complain reports a fault of the binary's surroundings, rather than of the script.
func complain(err error) {
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintf(os.Stderr, "%s: %s\n", programName(), line)
	}
}

func (p *process) run(script Script, args []string) (status int) {
	c := p.config
	options := &core.Options{
		MaxIterations: c.MaxIterations, MaxDepth: c.MaxDepth, MaxSize: c.MaxSize, Atoms: script.Atoms,
		Zone: c.zone,
	}
	core.GuardMemory(options, p.memory.admit)
	if c.Handler != nil && c.Handler.WantsHelp(args) {
		// Most handlers can be described without their hosts, and so without their secrets.
		if result, h := p.evaluate(script, args, options); h == nil {
			return p.print(result)
		}
	}
	options.Log, options.Flush, options.Report = p.log, p.stdout.flush, p.warn
	core.SendWarnings(options, p.warn)
	if c.Open != nil {
		hosts, values, closer, err := c.Open(p.ctx)
		if err != nil {
			return p.failOutside(err)
		}
		options.Hosts, options.Context = hosts, values
		defer func() {
			if closer != nil {
				status = p.close(closer, status)
			}
		}()
	}
	result, h := p.evaluate(script, args, options)
	if h != nil {
		return p.fail(h)
	}
	return p.print(result)
}

func (p *process) close(closer func() error, status int) int {
	p.stdout.flush()
	if err := closer(); err != nil {
		complain(err)
		return max(status, exitFailure)
	}
	return status
}

func (p *process) evaluate(script Script, args []string, options *core.Options) (outcome, *core.Halt) {
	return core.Run(p.ctx, options, func(t core.Thread) (outcome, *core.Halt) {
		p.memory.watch(core.MemoryReviewer(t))
		result, h := p.config.evaluate(t, script, args)
		if h != nil {
			return outcome{}, h
		}
		return p.render(t, result)
	})
}

func (c *Config) evaluate(t core.Thread, script Script, args []string) (core.Value, *core.Halt) {
	input := core.Unset()
	if c.Handler == nil && len(args) > 0 || script.ReadsInput {
		input = stringList(args)
	}
	result, h := script.Run(t, input)
	if h == nil && c.Handler != nil {
		return c.Handler.Call(t, result, args)
	}
	return result, h
}

func stringList(texts []string) core.Value {
	items := make([]core.Value, len(texts))
	for i, text := range texts {
		items[i] = core.ForeignString(text)
	}
	return core.UniformList(items...)
}

// failOutside reports an error that is not a halt of the script, such as a host that cannot be opened.
func (p *process) failOutside(err error) int {
	if p.format != formatJSON {
		complain(err)
		return exitFailure
	}
	code := core.CodeHostFailure
	if errors.Is(err, context.DeadlineExceeded) {
		code = core.CodeTimeout
	}
	return p.fail(core.Failure(code, err.Error(), "runtime", core.Value{}, err))
}
