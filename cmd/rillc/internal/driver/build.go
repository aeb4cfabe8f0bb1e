package driver

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
	"github.com/rillc/rillc/codegen"
)

// Build gives the path of a binary that lasts until Close. If the file at previous is that
// binary already, it is quicker.
func (c *Compilation) Build(ctx context.Context, previous string) (string, error) {
	files, err := c.generate(false)
	if err != nil {
		return "", err
	}
	if c.module == nil {
		if err := c.openModule(nil); err != nil {
			return "", err
		}
	}
	if c.custom != nil {
		files = append(files, c.custom.File)
	}
	defer progress("compiling and linking with Go")()
	return c.module.Build(ctx, files, previous)
}

// EmitGo writes the main package to dir, in place of one that it wrote there before.
func (c *Compilation) EmitGo(dir string) error {
	files, err := c.generate(true)
	if err != nil {
		return err
	}
	for i := len(c.scripts); os.Remove(filepath.Join(dir, scriptFile(i))) == nil; {
		i++
	}
	return embedded.Write(dir, files)
}

func scriptFile(i int) string { return toolchain.FileName("script" + strconv.Itoa(i+1)) }

// generate gives a file for each script, and the main file. Formatting takes longer than all
// else here, so it is only for people.
func (c *Compilation) generate(formatted bool) ([]embedded.File, error) {
	binary, err := c.binary()
	if err != nil {
		return nil, err
	}
	files := make([]embedded.File, len(c.scripts)+1)
	render := func(i int, name string, file *jen.File) error {
		var out bytes.Buffer
		file.NoFormat = !formatted
		if err := file.Render(&out); err != nil {
			return fmt.Errorf("internal error: the generated Go is malformed. This is a bug in rillc, not in your script: %w", err)
		}
		files[i] = embedded.File{Name: name, Data: out.Bytes()}
		return nil
	}
	if err := c.eachScript(func(i int) error { return render(i, scriptFile(i), binary.ScriptFile(i)) }); err != nil {
		return nil, err
	}
	main, err := binary.MainFile()
	if err != nil {
		return nil, err
	}
	return files, render(len(c.scripts), toolchain.FileName("main"), main)
}

func (c *Compilation) binary() (*codegen.Binary, error) {
	limits := c.options.Limits
	binary := &codegen.Binary{
		Timeout: limits.Timeout, MaxIterations: limits.MaxIterations, MaxDepth: limits.MaxDepth, MaxSize: limits.MaxSize,
		Bindings: c.bindings, Serve: c.server, Journal: c.journal(), Hooked: c.options.journals(),
	}
	if c.custom != nil {
		binary.Main, binary.Hooked, binary.Unlinked = c.custom.Main, true, c.custom.Unlinked
	}
	if c.options.CodeMode {
		if err := c.offerMounts(binary); err != nil {
			return nil, err
		}
	}
	taken := map[string]string{}
	for i, script := range c.scripts {
		name := script.command()
		if other, twice := taken[name]; twice {
			return nil, fmt.Errorf("%s and %s would both be %q in the binary; rename one", other, script.Name, name)
		}
		taken[name] = script.Name
		binary.Scripts = append(binary.Scripts, codegen.BinaryScript{Name: name, Program: c.programs[i]})
	}
	for _, mount := range c.mounts {
		binary.Configs = append(binary.Configs, mount.Config)
	}
	if c.project == nil {
		return binary, nil
	}
	binary.Handler = c.project.Handler
	binary.Setup.File, binary.Setup.Timeout, binary.Setup.Context = project.FileName, c.project.SetupTimeout, c.project.Context
	var err error
	if c.options.Here {
		binary.Setup.Dir, err = filepath.Abs(c.project.Dir())
	}
	return binary, err
}
