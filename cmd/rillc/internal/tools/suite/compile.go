package suite

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/parser"
)

// Compiled is a suite that has been checked. It must be closed.
type Compiled struct {
	// Compilation has the diagnostics of both files. If one is an error, there is nothing to build.
	*driver.Compilation
	suite *Suite
	// isHandler is set if the subject is a project's main script, in handler mode.
	isHandler    bool
	joined       joined
	tests, whole *ir.Program
}

// Compile checks a suite against its project's hosts.
func (s *Suite) Compile(ctx context.Context, options driver.Options) (*Compiled, error) {
	if parser.HasErrors(s.faults) {
		return &Compiled{Compilation: &driver.Compilation{Diagnostics: s.faults}}, nil
	}
	prepared, err := driver.Prepare(ctx, s.target, options)
	if err != nil {
		return nil, err
	}
	c := &Compiled{Compilation: prepared, suite: s}
	hosts := c.Config().Hosts
	if slices.ContainsFunc(hosts, func(h *ir.Host) bool { return h.Name == libraryName }) {
		c.Close()
		return nil, fmt.Errorf("%s: a host is named `%s`, as the functions of tests are; rename it", s.file.File.Name, libraryName)
	}
	allowFakes(hosts)
	if p := c.Project(); p != nil && p.Handler != "" && s.subject != nil {
		c.isHandler = sameFile(p.Main, s.subject.File.Name)
	}
	c.Diagnostics = append(c.Diagnostics, distinct(append(c.compile(nil), s.faults...))...)
	return c, nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// compile makes both programs. The subject is compiled whole even if no test runs it so, since
// tests that pass for a script which does not build would mislead.
func (c *Compiled) compile(probes *probes) (diagnostics []parser.Diagnostic) {
	configure := func(handler bool, hosts ...*ir.Host) ir.Config {
		config := c.Config()
		config.Journaled = true
		config.Hosts, config.Module = append(slices.Clip(config.Hosts), hosts...), probes.modules(config.Module)
		if !handler {
			config.Handler = ""
		}
		return config
	}
	if c.suite.subject != nil {
		whole, config := reparse(c.suite.subject, 0), configure(c.isHandler)
		if probes != nil {
			whole.Statements, config.Hosts = probes.instrument(whole.File, whole.Statements), append(config.Hosts, runner())
		}
		c.whole, diagnostics = compile.Script(whole, config)
		if c.whole == nil {
			return diagnostics
		}
	}
	c.joined = c.suite.join(c.isHandler, probes)
	var found []parser.Diagnostic
	c.tests, found = compile.Script(c.joined.Script, configure(false, Library(), runner()))
	for _, d := range found {
		if placed, worthShowing := c.joined.place(d); worthShowing {
			diagnostics = append(diagnostics, placed)
		}
	}
	return diagnostics
}

// distinct drops what both programs say of one module.
func distinct(diagnostics []parser.Diagnostic) []parser.Diagnostic {
	parser.SortDiagnostics(diagnostics)
	seen := map[string]bool{}
	return slices.DeleteFunc(diagnostics, func(d parser.Diagnostic) bool {
		repeated := seen[d.Compact()]
		seen[d.Compact()] = true
		return repeated
	})
}

// Check gives a test file's tree, and the diagnostics of it, of its script and of their modules.
func Check(ctx context.Context, path string, options driver.Options) (*parser.Script, []parser.Diagnostic, error) {
	source, err := driver.Read(path)
	if err != nil {
		return nil, nil, err
	}
	s, err := Open(source)
	if err != nil {
		return nil, nil, err
	}
	compiled, err := s.Compile(ctx, options)
	if err != nil {
		return nil, nil, err
	}
	defer compiled.Close()
	return s.file, compiled.Diagnostics, nil
}
