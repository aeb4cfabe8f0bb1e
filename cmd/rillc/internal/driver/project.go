package driver

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

// readProject reads the config that a target is compiled against, if it has one.
func (c *Compilation) readProject(target *Target) (err error) {
	config := target.config
	switch {
	case config != nil:
	case c.options.Project != "":
		if config, err = c.readLentConfig(); err != nil {
			return err
		}
	case c.generated.Script != "":
		if c.library, err = FindModules(c.generated.Script); c.library != nil {
			c.Inputs.Note(c.library.File)
		}
		return err
	default:
		return nil
	}
	parse := project.Parse
	if c.options.CodeMode {
		parse = project.ParseWithoutMain
	}
	if c.project, err = parse(config.Name, config.Data); err != nil {
		return err
	}
	switch {
	case c.options.CodeMode:
		c.scripts = []Source{{"code-mode.rill", codeModeScript}}
	case !target.IsProject():
		c.project.Handler = ""
	default:
		if err := c.readMain(); err != nil {
			return err
		}
	}
	for _, path := range c.project.Modules {
		c.Inputs.Note(path)
	}
	if c.compiled, err = c.project.CompiledHosts(&c.Inputs); err != nil {
		return err
	}
	if c.options.Durable {
		c.project.WarnOfMemory()
	}
	c.Diagnostics, c.mounts = c.project.Warnings(config.Data), c.project.Mounts
	c.options.Limits.Timeout = cmp.Or(c.options.Limits.Timeout, c.project.Timeout)
	c.options.Limits.MaxIterations = cmp.Or(c.options.Limits.MaxIterations, c.project.MaxIterations)
	return nil
}

// readLentConfig reads the config of Options.Project.
func (c *Compilation) readLentConfig() (*Source, error) {
	path := c.options.Project
	if filepath.Base(path) != project.FileName {
		path = filepath.Join(path, project.FileName)
	}
	data, err := c.Inputs.Read(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, &ReadError{path, err}
	}
	return &Source{path, data}, nil
}

func (c *Compilation) readMain() error {
	data, err := c.Inputs.Read(c.project.Main)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no file %s", c.project.Main)
	}
	if err != nil {
		return fmt.Errorf("%s: main: %w", c.project.File, err)
	}
	c.scripts = []Source{{c.project.Main, data}}
	return nil
}

func (c *Compilation) config() ir.Config {
	config := ir.Config{Hosts: append(host.Hosts(c.bindings), c.compiled...), MissingHost: c.howToGrant, Unoptimized: c.options.Unoptimized}
	if c.options.CodeMode {
		return ir.Config{Hosts: []*ir.Host{codeModeHost()}, Unoptimized: c.options.Unoptimized}
	}
	config.Journaled = c.options.journals()
	config.Types, config.Evaluated = host.Types(c.types), c.options.Interpret
	if p := cmp.Or(c.project, c.library); p != nil {
		config.Handler, config.Module, config.KeepZero = p.Handler, p.Resolver(c.readModule), p.Newer
		config.Context = map[string]ir.Kinds{}
		for _, value := range p.Context {
			config.Context[value.Key] = map[string]ir.Kinds{"string": ir.String, "number": ir.Number, "bool": ir.Bool}[value.Type]
		}
	}
	return config
}

func (c *Compilation) howToGrant(name string) string {
	switch {
	case name == stdio:
		return "grant it with --allow stdio"
	case name == "test":
		return "test:: is for a NAME_test.rill, which `rillc test` runs"
	case c.project == nil:
		return project.HowToMount(name) + "; for a project's mounts, give run, eval or check --project DIR"
	}
	return project.HowToMount(name)
}
