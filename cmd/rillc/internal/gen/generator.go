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
	"github.com/rillc/rillc/runtime/release"
	"github.com/rillc/rillc/runtime/rt/goname"
)

type generator struct {
	options
	stderr io.Writer
	// loaded holds the hosts and the types as each output folder sees them.
	loaded map[string]*goSide
}

type goSide struct {
	bindings []*host.Binding
	types    []*host.Named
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
		Compiler: "rillc " + release.Version,
	}
	loaded, err := g.load(ctx, out)
	if err != nil {
		return err
	}
	library.Bindings, library.Types = loaded.bindings, loaded.types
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

// load asks the go command in the output's folder, whose module the hosts and the types must be found in.
func (g *generator) load(ctx context.Context, out *output) (_ *goSide, err error) {
	if loaded := g.loaded[out.dir]; loaded != nil || len(g.hosts)+len(g.types) == 0 {
		return cmp.Or(loaded, &goSide{}), nil
	}
	if out.root == "" {
		flag := "--host"
		if len(g.hosts) == 0 {
			flag = "--type"
		}
		return nil, fmt.Errorf("%s needs a module, and there is no go.mod in or above %s; run `go mod init`", flag, filepath.Dir(out.path))
	}
	config, specs := host.Config{Dir: ".", Into: out.importPath, IntoDir: out.dir}, slices.Concat(g.hosts, g.types)
	if here, err := filepath.Abs("."); err != nil || toolchain.ModuleRoot(here) != out.root {
		config.Dir = out.root
		for i, spec := range specs {
			if strings.HasPrefix(spec.Package, ".") {
				specs[i].Package = filepath.Join(here, spec.Package)
			}
		}
	}
	loaded := &goSide{}
	if loaded.bindings, loaded.types, err = host.Load(ctx, config, specs[:len(g.hosts)], specs[len(g.hosts):]); err != nil {
		return nil, err
	}
	g.loaded[out.dir] = loaded
	return loaded, nil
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
	config := ir.Config{
		Hosts: host.Hosts(library.Bindings), Types: host.Types(library.Types), Export: true, Caller: library.Methods, Unoptimized: g.unoptimized,
	}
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
