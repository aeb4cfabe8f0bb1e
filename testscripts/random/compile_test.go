package random

import (
	"fmt"
	"go/ast"
	"go/importer"
	goparser "go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/ir"
	compiler "github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/parser"
)

func init() { compiler.Verifying = true }

// compile gives nil for a script that is refused.
func compile(script string, unoptimized bool) *ir.Program {
	program, _ := diagnose(script, unoptimized)
	return program
}

func diagnose(script string, unoptimized bool) (*ir.Program, []parser.Diagnostic) {
	tree, diagnostics := parser.Parse("a*/\"b\n.rill", []byte(script))
	if len(diagnostics) > 0 {
		return nil, diagnostics
	}
	return compiler.Script(tree, ir.Config{Unoptimized: unoptimized, Export: len(script)%2 == 0})
}

var runtimeImporter = sync.OnceValue(func() types.Importer {
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
})

func typeCheck(program *ir.Program) error {
	file := jen.NewFile("script")
	file.NoFormat = true
	declarations, _ := codegen.Script(program, "s_")
	file.Add(declarations)
	var source strings.Builder
	if err := file.Render(&source); err != nil {
		return err
	}
	positions := token.NewFileSet()
	tree, err := goparser.ParseFile(positions, "script.go", source.String(), goparser.SkipObjectResolution)
	if err == nil {
		_, err = (&types.Config{Importer: runtimeImporter()}).Check("script", positions, []*ast.File{tree}, nil)
	}
	return err
}

// mustTypeCheck tells whether the script was accepted.
func mustTypeCheck(t *testing.T, script string) bool {
	t.Helper()
	defer func() {
		if p := recover(); p != nil {
			panic(fmt.Sprintf("%v, in the script:\n%s", p, script))
		}
	}()
	for _, unoptimized := range []bool{false, true} {
		program := compile(script, unoptimized)
		if program == nil {
			return false
		}
		if err := typeCheck(program); err != nil {
			t.Errorf("unoptimized %v: %v, in the Go of:\n%s", unoptimized, err, script)
		}
	}
	return true
}

func TestRandomProgramsBecomeGoThatTypeChecks(t *testing.T) {
	const count = 150
	accepted := 0
	for seed := range uint64(count) {
		if mustTypeCheck(t, Program(*firstSeed+1000+seed)) {
			accepted++
		}
	}
	if accepted < count*3/4 {
		t.Errorf("only %d of %d programs were accepted", accepted, count)
	}
}

func TestProgramsThatKeepVersionsBecomeGoThatTypeChecks(t *testing.T) {
	for seed := range uint64(40) {
		if script := Versions(*firstSeed + 1000 + seed); !mustTypeCheck(t, script) {
			t.Errorf("this was refused:\n%s", script)
		}
	}
}

// FuzzCompile checks that a script is refused, or becomes Go that type-checks.
func FuzzCompile(f *testing.F) {
	g := newGenerator(1)
	for _, of := range sorts[2:] {
		for _, template := range templates[of] {
			f.Add(g.expand(template, of, scope{}, 0))
		}
	}
	for _, template := range anySort {
		f.Add(g.expand(template, number, scope{}, 0))
	}
	f.Add("1 => $type\n|rt, t, h, env, nil, float64| (dict[func: $rt, \"*/\n\": $t, up: || ($h)]) => $init\n$init(1, 2, 3, 4, 5, $type)")
	f.Add("^(\"doc\") |a: list(dict(x: number = 1)), b: stream(number):string| { use<ext:x> }:optional(atom) => $f\n$f.^input")
	f.Add("\"a\".is_match(\"(a)\\\\1\") -> pass<async: true> { error \"x{$}\" } -> assert $ \"no\"")
	f.Fuzz(func(t *testing.T, script string) { mustTypeCheck(t, script) })
}

func TestLargeScriptsCompileOrAreRefusedByName(t *testing.T) {
	for name, c := range map[string]struct {
		script  string
		refused bool
	}{
		"1,000 nested blocks":   {"1" + strings.Repeat(" -> { $", 1000) + strings.Repeat(" }", 1000), true},
		"400 nested blocks":     {"1" + strings.Repeat(" -> { $ + 1", 400) + strings.Repeat(" }", 400), false},
		"400 nested closures":   {strings.Repeat("|x| { ", 400) + "$x" + strings.Repeat(" }", 400), false},
		"200 nested loops":      {strings.Repeat("list[1] -> seq({ ", 200) + "$" + strings.Repeat(" })", 200), false},
		"10,000 pipes":          {`"a"` + strings.Repeat(" -> .upper", 10_000), false},
		"100,000 items":         {"list[" + strings.Repeat("1, ", 100_000) + "2]", false},
		"100,000 sums":          {"$.len => $n\nlist[" + strings.Repeat("$n + 1, ", 100_000) + "2]", true},
		"2,000 else-ifs":        {"$.len => $n\n" + strings.Repeat("($n == 1) ? 1 ! ", 2000) + "2", false},
		"2,000 operators":       {"$.len => $n\n$n" + strings.Repeat(" + $n", 2000), false},
		"20,000 lines":          {"$.len => $n\n" + strings.Repeat("log($n + 1)\n", 20_000), false},
		"a dict of 20,000 keys": {"dict[" + numbered("k%d: 1, ", 20_000) + "z: 2]", false},
	} {
		t.Run(name, func(t *testing.T) {
			program, diagnostics := diagnose(c.script, false)
			switch {
			case program != nil && c.refused:
				t.Error("it was accepted")
			case program != nil:
				if err := typeCheck(program); err != nil {
					t.Error(err)
				}
			case !c.refused || diagnostics[0].ID != "RILL-X020":
				t.Error(diagnostics[0].Compact())
			}
		})
	}
}

func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}
