package parser

import (
	"fmt"
	"strings"
	"testing"
)

// mistakes each give exactly one error, whose message or hint contains the advice.
var mistakes = []struct{ source, id, advice string }{
	{`"open`, "L001", "never closed"},
	{`"a {$b" -> log`, "L001", "`{{`"},
	{"\"two\nlines\" -> log", "L001", "several lines"},
	{`"a”`, "L001", "curly quote"},
	{`log(“a (b”)`, "L002", "curly quote"},
	{`'a'`, "L002", "double quotes"},
	{"1\u00A0+\u00A02", "L002", "non-breaking space"},
	{"1\u200B", "L002", "U+200B"},
	{`1 → f`, "L002", "write `->`"},
	{`1; 2;`, "L002", "line of its own"},
	{"```rill\n1", "L002", "code fence"},
	{`0x1F`, "L003", "plain decimals"},
	{`1e999`, "L003", "too large"},
	{`"""open`, "L004", `end it with """`},
	{`"\d+\w"`, "L005", "double the backslash"},
	{`1 < 2 < 3`, "P001", "do not chain"},
	{`1 }`, "P001", "nothing is open"},
	{`$l -> .len + 1`, "P001", "cannot follow a pipe"},
	{`$a ? $n + 1 ! 0`, "P001", "in parentheses"},
	{`1 -> 2`, "P001", "pipe target"},
	{`1 -> break -> f`, "P001", "comes last"},
	{`1 => x`, "P001", "`=> $x`"},
	{`|x = $y| 1`, "P001", "literal"},
	{`"\\d{2,3}"`, "P001", "`{{` is a brace"},
	{`"{\"a\": 1}"`, "P001", "JSON"},
	{`1 +`, "P002", "file ends"},
	{`|x: int| 1`, "P003", "`number`"},
	{`1:strnig`, "P003", "`string`"},
	{`|list: any| 1`, "P003", "another name"},
	{`guard { }`, "P004", "{ pass }"},
	{`"{}"`, "P004", "empty"},
	{`retry<limit: 0> { 1 }`, "P004", "at least 1"},
	{`retry<on: #A> { 1 }`, "P004", "needs a limit"},
	{`guard<on: #Auth> { 1 }`, "P004", "`#AUTH`"},
	{`timeout<total: 1, idle: 2> { 1 }`, "P004", "either"},
	{`pass<sync: true> { 1 }`, "P004", "async, on_error"},
	{`1 -> pass`, "P004", "needs a body"},
	{`error $m`, "P004", "-> error"},
	{`handle { 1 }`, "P004", "no clause"},
	{`f(1`, "P005", "never closed"},
	{`list[1 2]`, "P005", "commas"},
	{"---\na: 1", "P005", "frontmatter"},
	{`|| { || { yield } }:stream()`, "P006", "stream"},
	{`$d.f(...$a)`, "P006", "spread"},
	{`list [1]`, "P007", "`list[…]`"},
	{`f(...$a, ...$b)`, "P007", "one spread"},
	{`1:bool|x`, "P011", "the types are"},
	{`dict(a: bool b: bool)`, "P014", "commas"},
	{`use<a>`, "P020", "scheme:path"},
	{`use<a:>`, "P021", "scheme:path"},
	{`use<a:fn`, "P022", "scheme:path"},

	// Older rill.
	{`*[1]`, "P009", "tuple["},
	{`1 -> /<1:2>`, "P009", "slice<"},
	{`1 -> @[$f]`, "P010", "chain("},
	{`1 -> export`, "P012", "last statement"},
	{`1 -> :>string`, "R078", "-> number"},
	{`0 -> ($ < 3) @ { 1 }`, "R079", "while (condition) do"},
	{`0 -> @ { 1 } ? ($ < 3)`, "R080", "do { … } while"},
	{`(^(limit: 3) { 1 })`, "R081", "do<limit"},
	{`retry<3> { 1 }`, "P004", "retry<limit: 3>"},
	{`($l -> each { 1 })`, "P005", "seq("},
	{`f($l -> map { 1 })`, "P005", "fan("},

	// Other languages.
	{`x = 1`, "P001", "=> $name"},
	{`const f = (a) => { a }`, "P001", "=> $name"},
	{`$n += 1`, "P001", "$n + 1 => $n"},
	{`$a === 1`, "P001", "strictly"},
	{`$a |> f`, "P001", "`->`"},
	{`$a ? 1 : 2`, "P001", "then ! otherwise"},
	{`{ a: 1 }`, "P001", "dict[key"},
	{`f(a: 1)`, "P001", "named arguments"},
	{`$l[1:2]`, "P001", "slice<"},
	{"1 // it's one", "P001", "`# `"},
	{"/* a\nb */ 1", "P001", "`# `"},
	{"#Sum these, quickly", "P001", "space after"},
	{`($a and $b)`, "P005", "`&&`"},
	{`$a => null`, "P001", "no null"},
	{"if x:\n  f()\nelse:\n  g()", "P003", "no `if`"},
	{"for (x of $xs) {\n  f()\n}", "P005", "seq("},
	{"def f(x):\n  y = x\n  return y", "P003", "closure"},
	{"try {\n  f()\n} catch (e) {\n  g()\n}", "P004", "guard {"},
}

func TestMistakes(t *testing.T) {
	for _, m := range mistakes {
		_, diagnostics := Parse("a.rill", []byte(m.source))
		if len(diagnostics) != 1 {
			t.Errorf("%s: got %d errors, want 1", m.source, len(diagnostics))
			continue
		}
		if d := diagnostics[0]; d.ID != "RILL-"+m.id || !strings.Contains(d.Message+d.Hint, m.advice) {
			t.Errorf("%s: got %s, want %s with %q", m.source, d.Compact(), m.id, m.advice)
		}
	}
}

func TestRecovery(t *testing.T) {
	for _, c := range []struct{ name, source, positions, outline string }{
		{"top level", "1 +* 2\n3\n4 => x", "1:4 3:6", "BAD 3 BAD"},
		{"inside a block", "{\n  1 -> 2\n  3\n  )\n} => $f", "2:8 4:3", "(-> ({} BAD 3 BAD) (=> f))"},
		{"continued lines", "1\n-> 2\n-> f\n? 3\n! 4\n5", "2:4", "BAD 5"},
		{"inside a literal", "list[\n1\n2,\n3\n]\n4", "3:1", "BAD 4"},
		{"unclosed call", "f(1, 2\n3\n4 => x", "1:2 3:6", "BAD 3 BAD"},
		{"wrong closer", "f({ 1 )\n2", "1:3", "BAD 2"},
		{"inner brace unclosed", "|| {\n  $a ? {\n    1\n}\n2", "2:8", "BAD"},
		{"string hides a brace", "{ \"a }\n1", "1:3", "BAD"},
		{"unclosed interpolation", "\"a {b\n1\n2 => x", "1:4 3:6", "BAD 1 BAD"},
		{"lexer and parser errors in order", "1 => x\n\"\\q\"\nyield", "1:6 2:2 3:1", `BAD "\\q" yield`},
	} {
		script, diagnostics := Parse("a.rill", []byte(c.source))
		var positions []string
		for _, d := range diagnostics {
			line, column := d.position()
			positions = append(positions, fmt.Sprintf("%d:%d", line, column))
		}
		if got := strings.Join(positions, " "); got != c.positions || outline(script) != c.outline {
			t.Errorf("%s: got errors at %s in %s, want %s in %s", c.name, got, outline(script), c.positions, c.outline)
		}
	}
}
