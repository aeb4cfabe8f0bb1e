package gen

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt/goname"
)

type generator struct {
	options
	stderr io.Writer
	// bindings holds the hosts as each output folder sees them.
	bindings map[string][]*host.Binding
}

func (g *generator) generate(ctx context.Context, script string) error {
	source, err := driver.Read(script)
	if err != nil {
		return err
	}
	out, err := openOutput(g.outputOf(script), g.pkg)
	if err != nil {
		return err
	}
	library := codegen.Library{
		Name: cmp.Or(g.name, goname.Exported(stem(script))), Path: out.importPath, Package: out.pkg, Taken: out.taken,
	}
	if library.Bindings, err = g.loadHosts(ctx, out); err != nil {
		return err
	}
	host.NameWrappers(library.Bindings, library.Prefix())
	if err := g.compile(&library, source, out); err != nil {
		return err
	}
	text, err := library.Source()
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", script, err)
	case out.holds(text):
		return nil
	case g.check:
		return fmt.Errorf("%s is out of date with %s; run go generate", out.path, script)
	}
	if out.lacksRuntime {
		_, _ = fmt.Fprintf(g.stderr, "rillc: %s needs rillc's runtime, which `rillc init` adds to a module\n", out.path)
	}
	return out.write(text)
}

// loadHosts asks the go command in the output's folder, whose module the hosts must be found in.
func (g *generator) loadHosts(ctx context.Context, out *output) (_ []*host.Binding, err error) {
	if loaded, ok := g.bindings[out.dir]; ok || len(g.hosts) == 0 {
		return loaded, nil
	}
	if out.root == "" {
		return nil, fmt.Errorf("--host needs a module, and there is no go.mod in or above %s; run `go mod init`", filepath.Dir(out.path))
	}
	config, specs := host.Config{Dir: ".", Into: out.importPath, IntoDir: out.dir}, slices.Clone(g.hosts)
	if here, err := filepath.Abs("."); err != nil || toolchain.ModuleRoot(here) != out.root {
		config.Dir = out.root
		for i, spec := range specs {
			if strings.HasPrefix(spec.Package, ".") {
				specs[i].Package = filepath.Join(here, spec.Package)
			}
		}
	}
	bindings, err := host.Load(ctx, config, specs)
	if err == nil {
		g.bindings[out.dir] = bindings
	}
	return bindings, err
}

// compile names files from the output's folder, as they are to be in traces, so the output is
// the same wherever rillc is called from. Diagnostics get the user's own spelling.
func (g *generator) compile(library *codegen.Library, source driver.Source, out *output) error {
	spelled := map[string]string{}
	portable := func(name string) string {
		short := out.relative(name)
		spelled[short] = name
		return short
	}
	config := ir.Config{Hosts: host.Hosts(library.Bindings), Export: true, Unoptimized: g.unoptimized}
	modules, err := driver.FindModules(source.Name)
	if err != nil {
		return err
	}
	if modules != nil {
		config.KeepZero = modules.Newer
		resolve, renamed := modules.Resolver(os.ReadFile), map[*parser.Script]bool{}
		config.Module = func(path []string) (*parser.Script, []parser.Diagnostic, error) {
			script, diagnostics, err := resolve(path)
			if script != nil && !renamed[script] {
				script.File.Name, renamed[script] = portable(script.File.Name), true
			}
			return script, diagnostics, err
		}
	}
	var diagnostics []parser.Diagnostic
	library.Script, library.Program, diagnostics = driver.CompileScript(driver.Source{Name: portable(source.Name), Data: source.Data}, config)
	for i, d := range diagnostics {
		file := *d.File
		file.Name, diagnostics[i].File = spelled[file.Name], &file
	}
	return g.reporter.Report(g.stderr, diagnostics)
}
