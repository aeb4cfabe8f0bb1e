package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/runtime/ext"
)

const stdio = "stdio"

// loadHosts binds the project's mounts, then what the flags add, then the other hosts and the types
// of a go:generate line.
func (c *Compilation) loadHosts(ctx context.Context) error {
	if c.options.Interpret {
		return c.refuseHosts()
	}
	var packages []toolchain.Package
	for _, mount := range c.mounts {
		packages = append(packages, toolchain.Package{From: c.project.Dir(), Path: mount.Package})
	}
	flagged := slices.Clip(c.options.Hosts)
	if c.options.Stdio && !slices.ContainsFunc(c.mounts, func(m project.Mount) bool { return m.Name == stdio }) {
		entry, _ := ext.Lookup(stdio)
		flagged = append(flagged, host.Extension(stdio, entry.Package, nil))
	}
	for _, spec := range flagged {
		if slices.ContainsFunc(c.compiled, func(h *ir.Host) bool { return h.Name == spec.Name }) {
			return fmt.Errorf("host %s is bound twice", spec.Name)
		}
		spec.Own = c.options.CheckOnly && c.project == nil && c.hasScriptIn(spec.Package)
		c.mounts = append(c.mounts, project.Mount{Spec: spec})
		packages = append(packages, toolchain.Package{From: ".", Path: spec.Package})
	}
	for _, spec := range c.generated.Hosts {
		if c.isBound(spec.Name) {
			continue
		}
		spec.Own = c.options.CheckOnly && c.isGeneratedInto(spec.Package)
		c.mounts = append(c.mounts, project.Mount{Spec: spec})
		packages = append(packages, toolchain.Package{From: c.generated.Dir, Path: spec.Package})
	}
	types := slices.Clone(c.generated.Types)
	for i, spec := range types {
		// Only the shape of a type is needed here, so it may be one that a binary could not name.
		types[i].Own = true
		packages = append(packages, toolchain.Package{From: c.generated.Dir, Path: spec.Package})
	}
	if len(packages) == 0 {
		return nil
	}

	defer progress(c.loadingHosts())()
	if err := c.openModule(packages); err != nil {
		return err
	}
	if c.options.Here {
		if err := c.module.NoteInputs(ctx); err != nil {
			return err
		}
	}
	config := host.Config{Dir: c.module.Dir, Env: c.module.Env(), BuildFlags: c.module.BuildFlags()}
	specs := make([]host.Spec, len(c.mounts))
	for i, mount := range c.mounts {
		specs[i] = mount.Spec
		specs[i].Package = c.module.ImportPaths[i]
	}
	for i := range types {
		types[i].Package = c.module.ImportPaths[len(specs)+i]
	}
	var err error
	if c.bindings, c.types, err = host.Load(ctx, config, specs, types); err != nil {
		return c.module.Diagnose(ctx, c.inProject(err))
	}
	if c.options.journals() {
		refuseUnrecordable(c.bindings)
	}
	return c.checkHosts(ctx)
}

func (c *Compilation) isBound(name string) bool {
	return slices.ContainsFunc(c.mounts, func(m project.Mount) bool { return m.Name == name }) ||
		slices.ContainsFunc(c.compiled, func(h *ir.Host) bool { return h.Name == name })
}

// isGeneratedInto tells whether a package of the go:generate line is the line's own, or its script's.
func (c *Compilation) isGeneratedInto(pkg string) bool {
	folder, _ := filepath.Abs(filepath.Join(c.generated.Dir, pkg))
	own, _ := filepath.Abs(filepath.Dir(c.generated.Script))
	return pkg == "." || strings.HasPrefix(pkg, ".") && folder == own
}

// hasScriptIn tells whether a package is the folder of a script, which `rillc gen` would write into.
func (c *Compilation) hasScriptIn(pkg string) bool {
	folder, err := os.Stat(pkg)
	return err == nil && (strings.HasPrefix(pkg, ".") || filepath.IsAbs(pkg)) && slices.ContainsFunc(c.scripts, func(script Source) bool {
		own, err := os.Stat(filepath.Dir(script.Name))
		return err == nil && os.SameFile(folder, own)
	})
}

// inProject names the field of a mount that package host complains of.
func (c *Compilation) inProject(err error) error {
	for i, mount := range c.mounts {
		if rest, ok := strings.CutPrefix(err.Error(), "host "+mount.Name+": "); ok {
			return c.blame(i, errors.New(rest))
		}
	}
	return err
}

// blame starts an error with where its host was named. The types come after the hosts.
func (c *Compilation) blame(i int, err error) error {
	if i >= len(c.mounts) {
		return fmt.Errorf("type %s: %w", c.generated.Types[i-len(c.mounts)].Name, err)
	}
	if c.project != nil && i < len(c.project.Mounts) {
		return fmt.Errorf("%s: extensions.mounts.%s: %w", c.project.File, c.mounts[i].Name, err)
	}
	return fmt.Errorf("host %s: %w", c.mounts[i].Name, err)
}

func (c *Compilation) checkHosts(ctx context.Context) error {
	for i, binding := range c.bindings {
		// The package that code is generated into may call that code before it is there.
		if err := binding.Broken(); err != nil && !c.mounts[i].Own {
			return cmp.Or(c.module.Missing(ctx), c.module.Diagnose(ctx, err))
		}
		configured := c.mounts[i].Config != "" && c.mounts[i].Config != "{}"
		if c.options.CheckOnly && !configured {
			continue
		}
		constructor, err := binding.Constructor()
		if err != nil {
			return c.inProject(err)
		}
		if configured && (constructor == nil || constructor.Config == nil) {
			return fmt.Errorf("%s: extensions.config.%s: nothing takes this config; mount a type, as in \"./package.Service\", whose NewService has a parameter for it",
				c.project.File, c.mounts[i].Name)
		}
	}
	return nil
}

func (c *Compilation) openModule(packages []toolchain.Package) (err error) {
	options := toolchain.Options{Packages: packages, Inputs: &c.Inputs, Extended: c.options.Serve || c.options.Durable, Evaluates: c.options.CodeMode}
	if c.options.Here {
		options.Env = []string{"GOOS=" + runtime.GOOS, "GOARCH=" + runtime.GOARCH}
	}
	c.module, err = toolchain.NewModule(options)
	if missing, ok := errors.AsType[*toolchain.PackageError](err); ok {
		return c.blame(missing.Index, missing.Cause)
	}
	return err
}
