package codegen

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/irtest"
)

func goOf(t *testing.T, name, source string) string {
	t.Helper()
	program, _ := irtest.Compile(t, name, source, ir.Config{})
	declarations, _ := Script(program, "s_")
	file := jen.NewFile("script")
	file.Add(declarations)
	var out strings.Builder
	if err := file.Render(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestScripts(t *testing.T) {
	irtest.Archive(t, "testdata/script.txtar", ".go", func(name, source string) string { return goOf(t, name, source) })
}

func TestEditingOneClosureLeavesTheGoOfOthers(t *testing.T) {
	const others = "|items| { $items -> seq({ dict[name: $, size: .len] }) } => $describe\n$describe(list[$greet(json(1))])"
	described := func(greeting string) string {
		code := goOf(t, "a.rill", "|name| { "+greeting+" } => $greet\n"+others)
		return regexp.MustCompile(`(?s)\nfunc s_Describe\(.*?\n}\n`).FindString(code)
	}
	before, after := described(`"hi {$name}"`), described(`dict[to: $name, marks: list["é", "!"]] -> json`)
	if before == "" || before != after {
		t.Errorf("before:%s\nafter:%s", before, after)
	}
}

// The page shows a script, and then what it becomes in blocks that open with `ir PASS` or `go generated`.
func TestArchitecturePageIsTrue(t *testing.T) {
	const page = "../docs/architecture.md"
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	source := regexp.MustCompile("(?s)```rill\n(.*?)```").FindSubmatch(text)[1]
	_, dumps := irtest.Compile(t, "twice.rill", string(source), ir.Config{})
	code := goOf(t, "twice.rill", string(source))
	dumps["generated"] = code[strings.Index(code, "//line "):]
	shown := regexp.MustCompile("(?s)```(ir|go) (\\w+)\n.*?```")
	if len(shown.FindAll(text, -1)) < 4 {
		t.Fatal("the page lacks a stage")
	}
	irtest.Same(t, page, text, shown.ReplaceAllFunc(text, func(block []byte) []byte {
		opening := shown.FindSubmatch(block)
		return []byte("```" + string(opening[1]) + " " + string(opening[2]) + "\n" + dumps[string(opening[2])] + "```")
	}))
}
