// Package irtest runs the golden tests of the compiler.
//
// An archive has scripts named NAME.rill, each followed by what it becomes. With RILLC_TEST_UPDATE=1, a
// test writes that rather than compare it.
package irtest

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/parser"
)

// Updating tells whether the tests are to rewrite what they expect.
func Updating() bool { return os.Getenv("RILLC_TEST_UPDATE") != "" }

// Compile gives a script's program, and its IR after each pass. It verifies each of those.
func Compile(t *testing.T, name, source string, config ir.Config) (*ir.Program, map[string]string) {
	t.Helper()
	compile.Verifying = true
	dumps := map[string]string{}
	config.After = func(pass string, program *ir.Program) { dumps[pass] = ir.Print(program) }
	script, diagnostics := parser.Parse(name, []byte(source))
	var program *ir.Program
	if len(diagnostics) == 0 {
		program, diagnostics = compile.Script(script, config)
	}
	if len(diagnostics) > 0 {
		t.Fatal(diagnostics[0].Compact())
	}
	return program, dumps
}

// Archive holds each script of an archive to the file with the other suffix.
func Archive(t *testing.T, path, suffix string, render func(name, source string) string) {
	t.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	made := &txtar.Archive{Comment: archive.Comment}
	for _, file := range archive.Files {
		if name, isScript := strings.CutSuffix(file.Name, ".rill"); isScript {
			made.Files = append(made.Files, file, txtar.File{Name: name + suffix, Data: []byte(render(file.Name, string(file.Data)))})
		}
	}
	if len(made.Files) == 0 {
		t.Fatalf("%s has no script", path)
	}
	Same(t, path, txtar.Format(archive), txtar.Format(made))
}

// Same holds a file's content to what it should be.
func Same(t *testing.T, path string, has, should []byte) {
	t.Helper()
	switch changes := diff.Diff(path, has, "now", should); {
	case changes == nil:
	case !Updating():
		t.Errorf("RILLC_TEST_UPDATE=1 accepts this:\n%s", changes)
	default:
		if err := os.WriteFile(path, should, 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// Pass holds the scripts of testdata/PASS.txtar to their IR after that pass. The pass must change
// each of them, but for those whose names start with "not_", which it must leave.
func Pass(t *testing.T, pass string, config ir.Config) {
	t.Helper()
	passes := compile.Passes()
	Archive(t, "testdata/"+pass+".txtar", ".ir", func(name, source string) string {
		_, dumps := Compile(t, name, source, config)
		if at := slices.Index(passes, pass); at > 0 && (dumps[pass] == dumps[passes[at-1]]) != strings.HasPrefix(name, "not_") {
			t.Errorf("%s is not what its name says of the pass %s", name, pass)
		}
		return dumps[pass]
	})
}
