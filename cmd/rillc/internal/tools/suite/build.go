package suite

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/cmd/rillc/internal/toolchain"
	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/testrun"
)

const (
	runtimePath = embedded.Module + "/runtime/"
	mainName    = goPrefix + "main"
)

// Mode is what a suite's binary can do.
type Mode struct {
	// Cover counts the statements that run.
	Cover bool
	// Linked has the hosts' own code, which live calls need. Without it linking is quicker.
	Linked bool
}

// Slot is where the suite's binary is cached.
func (s *Suite) Slot(options driver.Options, more ...string) (cache.Slot, error) {
	key := append([]string{"test", s.file.File.Name, s.file.File.Text, fmt.Sprint(len(s.faults), s.subject != nil)}, more...)
	if s.subject != nil {
		key = append(key, s.subject.File.Text)
	}
	return s.target.Slot(options, key...)
}

// Build gives the path of a binary that takes a testrun.Request, and lasts until Close.
func (c *Compiled) Build(ctx context.Context, mode Mode) (string, error) {
	described := testrun.Suite{
		Joined: c.joined.File.Name, TestFile: c.suite.file.File.Name, Offset: c.joined.lines,
		Handler: c.isHandler, Funcs: fakeable(c.Compilation),
	}
	if mode.Cover {
		counts := &probes{numbers: map[probeKey]int{}}
		diagnostics := c.compile(counts)
		if at := slices.IndexFunc(diagnostics, func(d parser.Diagnostic) bool { return !d.Warning }); at >= 0 {
			return "", fmt.Errorf("the tests compile, but not with the counts of --cover: %s", diagnostics[at].Compact())
		}
		described.Probes = counts.list
	}
	scripts := []codegen.BinaryScript{{Name: "tests", Program: c.tests}}
	if c.whole != nil && contains(c.suite.file, mayRun) {
		scripts = append(scripts, codegen.BinaryScript{Name: "whole", Program: c.whole})
	}
	file, err := c.mainFile(described)
	if err != nil {
		return "", err
	}
	return c.BuildCustom(ctx, driver.Custom{Scripts: scripts, Main: mainName, File: file, Unlinked: !mode.Linked})
}

// mayRun tells whether a node may lead to test::run.
func mayRun(n parser.Node) bool {
	use, ok := n.(*parser.Use)
	return ok && (use.Computed != nil || use.Path[0] == libraryName) || calling("test::run")(n)
}

// mainFile ties the binary to package testrun.
func (c *Compiled) mainFile(described testrun.Suite) (embedded.File, error) {
	data, err := json.Marshal(described)
	if err != nil {
		return embedded.File{}, err
	}
	file := jen.NewFile("main")
	file.HeaderComment(host.GeneratedLine)
	for _, fn := range slices.Concat(Library().Funcs, runner().Funcs) {
		file.Var().Id(fn.Go).Op("=").Qual(runtimePath+"testrun", strings.TrimPrefix(fn.Go, goPrefix))
	}
	file.Func().Id(mainName).Params(jen.Id("config").Qual(runtimePath+"app", "Config"), jen.Id("plan").Op("*").Qual(runtimePath+"setup", "Plan")).
		Block(jen.Qual(runtimePath+"testrun", "Main").Call(jen.Id("config"), jen.Id("plan"), jen.Lit(string(data))))
	var text strings.Builder
	err = file.Render(&text)
	return embedded.File{Name: toolchain.FileName("tests"), Data: []byte(text.String())}, err
}
