// Package driver takes scripts and projects through the compiler's phases to a binary.
package driver

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/parser"
)

// Options is what the command line says about a build.
type Options struct {
	Hosts       []host.Spec
	Stdio       bool
	Unoptimized bool
	// Project is the folder or the config of a project whose mounts, modules and context a target of scripts gets, or "".
	Project string
	// DumpIR names the pass after which each script's IR is kept as text, or is "".
	DumpIR string
	Limits Limits
	// Serve makes a binary that can also serve.
	Serve bool
	// CodeMode makes a server that runs its clients' scripts over a project's mounts. It needs Serve.
	CodeMode bool
	// Journal makes a binary that can record and replay a run, and Durable one that also keeps its runs in a store.
	Journal, Durable bool
	// Here makes a binary for `rillc run`: it is for this machine whatever GOOS and GOARCH say,
	// it finds .env in the project's folder, and all of its Inputs are recorded.
	Here bool
	// Interpret compiles for the evaluator, which needs no Go toolchain.
	Interpret bool
	// CheckOnly leaves out what only a binary needs of its hosts, as the script may be meant for `rillc gen`.
	CheckOnly bool
}

// Limits are a binary's defaults. Zero is the language's own.
type Limits struct {
	Timeout                          time.Duration
	MaxIterations, MaxDepth, MaxSize int
}

// Compilation is a Target that has been checked. It must be closed.
type Compilation struct {
	// Diagnostics are in the order of the scripts. If one is an error, there is nothing to build.
	Diagnostics []parser.Diagnostic
	// Dumps has what Options.DumpIR asks for.
	Dumps []string
	// Inputs has the files that were read besides the Target's own.
	Inputs cache.Inputs
	// Parsed has the scripts, and then the modules that they use.
	Parsed []*parser.Script

	options Options
	project *project.Project
	// library has the modules of a script for `rillc gen` that is in no project, or is nil.
	library   *project.Project
	generated GenerateLine
	scripts   []Source
	programs  []*ir.Program
	mounts    []project.Mount
	bindings  []*host.Binding
	types     []*host.Named
	// compiled are the mounts that need no binding.
	compiled []*ir.Host
	module   *toolchain.Module
	server   *codegen.BinaryServer
	custom   *Custom
	name     string
	modules  sync.Map // has a hash of the text of each
}

// Compile checks a target. Only its hosts, if it has any, need the Go toolchain.
func Compile(ctx context.Context, target *Target, options Options) (*Compilation, error) {
	c, err := Prepare(ctx, target, options)
	if err != nil {
		return nil, err
	}
	err = c.compile()
	if err == nil && options.Serve {
		err = c.compileServer(target.Name())
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Remarks gives what the compiler has to say of the layouts of each script's collections.
func (c *Compilation) Remarks() (remarks []ir.Remark) {
	for _, program := range c.programs {
		if program != nil {
			remarks = append(remarks, program.Remarks...)
		}
	}
	return remarks
}

// Close removes the build's files, including a binary that has not been moved.
func (c *Compilation) Close() {
	if c.module != nil {
		c.module.Close()
	}
}

func (c *Compilation) compile() error {
	config := c.config()
	if c.generated.Script != "" {
		config.Export, config.Caller = true, codegen.Library{Types: c.types}.Methods
	}
	c.programs, c.Dumps = make([]*ir.Program, len(c.scripts)), make([]string, len(c.scripts))
	found := make([][]parser.Diagnostic, len(c.scripts))
	c.Parsed, config.Module = make([]*parser.Script, len(c.scripts)), c.notingModules(config.Module)
	err := c.eachScript(func(i int) error {
		config := config
		if c.options.Serve {
			config.Served = servedNames(c.scripts[i], config.Handler)
		}
		if c.options.DumpIR != "" {
			config.After = func(pass string, program *ir.Program) {
				if pass == c.options.DumpIR {
					c.Dumps[i] = ir.Print(program)
				}
			}
		}
		var parsed *parser.Script
		parsed, c.programs[i], found[i] = CompileScript(c.scripts[i], config)
		c.Parsed[i] = parsed
		return nil
	})
	c.Diagnostics = append(c.Diagnostics, slices.Concat(found...)...)
	return err
}

type resolver = func(path []string) (*parser.Script, []parser.Diagnostic, error)

// notingModules needs no lock, as scripts that have modules are compiled one by one.
func (c *Compilation) notingModules(resolve resolver) resolver {
	if resolve == nil {
		return nil
	}
	return func(path []string) (*parser.Script, []parser.Diagnostic, error) {
		script, diagnostics, err := resolve(path)
		if script != nil && !slices.Contains(c.Parsed, script) {
			c.Parsed = append(c.Parsed, script)
		}
		return script, diagnostics, err
	}
}

// CompileScript parses and compiles one script. The Program is nil if a diagnostic is an error.
func CompileScript(source Source, config ir.Config) (*parser.Script, *ir.Program, []parser.Diagnostic) {
	script, diagnostics := parser.Parse(source.Name, source.Data)
	if len(diagnostics) > 0 {
		return script, nil, diagnostics
	}
	program, diagnostics := compile.Script(script, config)
	return script, program, diagnostics
}

// eachScript works on all cores, and gives the errors of all scripts in their order.
func (c *Compilation) eachScript(work func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	if c.project != nil {
		group.SetLimit(1) // They share the project's modules.
	}
	errs := make([]error, len(c.scripts))
	for i, script := range c.scripts {
		group.Go(func() error {
			if err := Protect(func() error { return work(i) }); err != nil {
				errs[i] = fmt.Errorf("%s: %w", script.Name, err)
			}
			return errs[i]
		})
	}
	if group.Wait() == nil {
		return nil
	}
	return errors.Join(errs...)
}
