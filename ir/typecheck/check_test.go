package typecheck_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/parser"
)

const preamble = `dict(sku: string, qty: number) => $Line
dict(b: dict(c: dict(d: dict(e: dict(name: string))))) => $Deep
dict(id: string, lines: list($Line), by: dict($Line), pair: tuple($Line, number), best: optional($Line), a: $Deep) => $Order
json::parse($[0]):$Order => $o
`

func warnings(t *testing.T, source string, config ir.Config) (found []string) {
	t.Helper()
	script, diagnostics := parser.Parse("script.rill", []byte(preamble+source))
	if len(diagnostics) == 0 {
		_, diagnostics = compile.Describe(script, config)
	}
	for _, d := range diagnostics {
		if !d.Warning {
			t.Fatalf("%s\n%s", source, d.Compact())
		}
		found = append(found, d.Compact())
	}
	return found
}

// Each line of the file is a script, in which «wrong¦right» marks a mistake and its correction.
func TestAMistakeIsFoundAndItsCorrectionPasses(t *testing.T) {
	bindings, _, err := host.Load(t.Context(), host.Config{Dir: "."}, []host.Spec{{Name: "shop", Package: "./testdata/shop"}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile("testdata/mistakes.txt")
	if err != nil {
		t.Fatal(err)
	}
	config, mistake := ir.Config{Hosts: host.Hosts(bindings)}, regexp.MustCompile(`«(.*?)¦(.*?)»`)
	for line := range strings.Lines(string(data)) {
		line = strings.ReplaceAll(line, `\n`, "\n")
		wrong, right := mistake.ReplaceAllString(line, "$1"), mistake.ReplaceAllString(line, "$2")
		if found := warnings(t, right, config); found != nil {
			t.Errorf("%sis correct, but has %q", right, found)
		}
		if wrong != right && warnings(t, wrong, config) == nil {
			t.Errorf("%shas no warning", wrong)
		}
	}
}

// Each of these scripts would take 2⁴⁰ steps to walk in full.
func TestAMistakeIsFoundAfterCodeThatIsTooMuchToFollow(t *testing.T) {
	const levels = 40
	calls, values := "|x| ($x) => $f0\n", "dict[a: 1] => $v0\ndict[b: 1] => $w0\n"
	for i := range levels {
		calls += fmt.Sprintf("|x| (tuple[$f%d(dict[a: $x]), $f%[1]d(dict[b: $x])].len) => $f%d\n", i, i+1)
		values += fmt.Sprintf("dict[a: $v%d, b: $v%[1]d] => $v%d\ndict[a: $w%[1]d, b: $w%[1]d] => $w%[2]d\n", i, i+1)
	}
	for name, source := range map[string]string{
		"calls":  calls + fmt.Sprintf("$f%d(1)", levels),
		"values": values + fmt.Sprintf("$o.id.empty ? $v%d ! $w%[1]d", levels),
		"loops":  "$o -> " + strings.Repeat("while ($.?go) do { dict[next_one: ", levels) + "$" + strings.Repeat("] }", levels),
	} {
		if found := warnings(t, source+"\n$o.lines[0].qyt", ir.Config{}); len(found) != 1 || !strings.Contains(found[0], "qyt") {
			t.Errorf("%s: got %q", name, found)
		}
	}
}
