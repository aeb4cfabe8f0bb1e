package driver

import (
	"context"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
)

// Prepare reads a target's project and loads its hosts, for a tool that compiles scripts of its own
// against them, or none.
func Prepare(ctx context.Context, target *Target, options Options) (*Compilation, error) {
	c := &Compilation{options: options, scripts: target.scripts, name: target.Name(), generated: target.generated}
	err := c.readProject(target)
	if err == nil {
		err = c.loadHosts(ctx)
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Project is nil for a target of scripts.
func (c *Compilation) Project() *project.Project { return c.project }

// Hosts gives the mounts, those of flags included, and the binding of each.
func (c *Compilation) Hosts() ([]project.Mount, []*host.Binding) { return c.mounts, c.bindings }

// CompiledHosts gives the other mounts, whose calls are written out.
func (c *Compilation) CompiledHosts() []*ir.Host { return c.compiled }

// Config is what the target's scripts are compiled against. Each parses modules anew.
func (c *Compilation) Config() ir.Config { return c.config() }

// Custom is a binary that a tool has compiled the scripts of.
type Custom struct {
	Scripts []codegen.BinaryScript
	// Main is codegen.Binary.Main, which File declares.
	Main string
	File embedded.File
	// Unlinked is that of codegen.Binary.
	Unlinked bool
}

// BuildCustom is Build for other scripts than the target's. Their host calls go through a hook.
func (c *Compilation) BuildCustom(ctx context.Context, custom Custom) (string, error) {
	c.scripts, c.programs, c.custom = nil, nil, &custom
	for _, script := range custom.Scripts {
		c.scripts, c.programs = append(c.scripts, Source{Name: script.Name}), append(c.programs, script.Program)
	}
	return c.Build(ctx, "")
}
