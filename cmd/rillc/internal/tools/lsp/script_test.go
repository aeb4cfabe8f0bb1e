package lsp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
)

func TestDiagnostics(t *testing.T) {
	c := start(t)
	for text, want := range map[string]string{
		"1":                                "",
		`"😀é" -> $missing`:                 "2 RILL-R005 $missing",
		"\uFEFF$a\r\n\"😀\" -> $b\r\n":      "2 RILL-R005 $a, 2 RILL-R005 $b",
		"(1 +) => $a\n$a\n\"😀\" -> nope()": "1 RILL-P001 ), 2 RILL-R006 nope()",
		"|| {\n  1 => $a\n  $a":            "1 RILL-P005 {",
		"retry<limit: 1> { 1 }":            "2 RILL-W202 retry<limit: 1> ",
	} {
		c.set("a.rill", text)
		var got []string
		for _, d := range c.diagnostics("a.rill") {
			got = append(got, fmt.Sprint(d.Severity, " ", d.Code, " ", d.Range.in(text)))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestALongFileIsAnsweredInTwoSteps(t *testing.T) {
	c := start(t)
	undefined := func() (names []string) {
		for _, d := range c.diagnostics("a.rill") {
			names = append(names, d.Range.in(c.text("a.rill")))
		}
		return names
	}
	text := "1 => $base\n$before\n" + longScript(600) + "$after\n$base"
	c.set("a.rill", text)
	c.diagnostics("a.rill")

	// What lies before the change and after it is carried over.
	text = strings.Replace(text, "> 30 })", "> 30 + $new })", 1)
	c.set("a.rill", text)
	if got := fmt.Sprint(undefined()); got != "[$before $new $after]" {
		t.Errorf("at once: got %s", got)
	}
	params := c.set("a.rill", strings.Replace(text, "$.price > 30", "$.pri‸ce > 30", 1))
	if got := c.completions(params); got[0] != "name" || c.hover(params) != ".price: number" {
		t.Errorf("in the focus: got %v and %q", got, c.hover(params))
	}

	if got := c.completions(c.set("a.rill", strings.Replace(text, "$new", "$‸", 1))); !slices.Contains(got, "$base") {
		t.Errorf("a variable from outside the focus: got %v", got)
	}

	// What a change does to other statements follows.
	c.set("a.rill", strings.Replace(text, "$base", "$renamed", 1))
	for fmt.Sprint(undefined()) != "[$before $new $after $base]" {
		c.next()
	}
}

func TestFixes(t *testing.T) {
	c := start(t)
	for text, want := range map[string]string{
		`"😀" → log`:                  `"😀" -> log`,
		"1 => $count\n$cuont + 1":    "1 => $count\n$count + 1",
		`"a".uper`:                   `"a".upper`,
		"|n: int| $n":                "|n: number| $n",
		"list[1] -> filtr({ true })": "list[1] -> filter({ true })",
	} {
		params := c.set("a.rill", text)
		params["range"], params["context"] = span{End: endOf(text)}, object{"diagnostics": []any{}}
		var actions []struct {
			Edit struct{ Changes map[string][]edit }
		}
		if c.ask("textDocument/codeAction", params, &actions); len(actions) != 1 {
			t.Errorf("%q has %d fixes", text, len(actions))
		} else if got := applied(text, actions[0].Edit.Changes[c.uri("a.rill")]); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestHalfTypedFilesHaveTypes(t *testing.T) {
	c := start(t)
	for _, text := range []string{"|| {\n  \"a\" => $s\n  $‸s", "\"a\" => $s\nlog($‸s,, ", "1 +* 2\n\"a\" => $s\n$‸s"} {
		if got := c.hover(c.set("a.rill", text)); got != "$s: string" {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestRename(t *testing.T) {
	c := start(t)
	for _, r := range [][3]string{
		{`1 => $‸a "😀{$a}" |a| $a`, "b", `1 => $b "😀{$b}" |a| $a`},
		{"|| { $a } => $f\n1 => $‸a:number\n2 => $a", "b", "|| { $b } => $f\n1 => $b:number\n2 => $b"},
		{"number => $‸T\n|x: $T| { dict[$T: $x.$T, k: $x.?$T] }", "U", "number => $U\n|x: $U| { dict[$U: $x.$U, k: $x.?$U] }"},
		{"|| 1 => $‸f\n1 -> $f\n$f()\n|n| { defer $f() }", "g", "|| 1 => $g\n1 -> $g\n$g()\n|n| { defer $g() }"},
		{"handle { 1 } catch |‸e| ($e.!code)", "why", "handle { 1 } catch |why| ($why.!code)"},
		{"list[1] -> destruct<$‸a>\n$a\n1 +* 2", "b", "list[1] -> destruct<$b>\n$b\n1 +* 2"},
		{"1 => $‸a\n2 => $b", "b", "clash"},
		{"1 => $‸a\n|b| ($a + $b)", "b", "clash"},
		{"|| { 1 => $‸a } => $f\n2 => $b\n$f()", "b", "clash"},
		{"1 => $‸a\n$b", "b", "clash"},
		{"|‸a, c| $a", "string", "cannot be used here"},
		{"1 => $‸a", "2x", "not a name"},
		{"1 => $‸a\n$a +* 1", "b", "a.rill:2 has $a in code that does not compile"},
		{"|| 1 => $‸f\ndefer $f()", "g", "a.rill:2 has $f in code that does not compile"},
		{"|‸a| $a => $f\ndict[a: 1] => $d\n$f(...$d)", "b", "a.rill:3 may give `a` by name"},
		{"dict[a: 1].‸a", "b", "only a variable"},
	} {
		got, err := c.renamed(c.set("a.rill", r[0]), r[1])
		if err == nil && got["a.rill"] != r[2] || err != nil && !strings.Contains(err.Error(), r[2]) {
			t.Errorf("%q: got %q, %v; want %q", r[0], got, err, r[2])
		}
	}
}

func TestFormatting(t *testing.T) {
	c := start(t)
	for text, want := range map[string]string{
		"\n\"😀  \"->f( 1,2 )  #c \n\n\n->g": "\"😀  \" -> f(1, 2) #c\n\n  -> g\n",
		"1+1\r\n->f\r\n":                    "1 + 1\r\n  -> f\r\n",
		"1+1\r\n\r\n\r\n2 \r\n3":            "1 + 1\r\n\r\n2\r\n3\r\n",
		"1+)":                               "1+)",
	} {
		params := c.set("a.rill", text)
		params["options"] = object{"tabSize": 8, "insertSpaces": false}
		var edits []edit
		if c.ask("textDocument/formatting", params, &edits); applied(text, edits) != want {
			t.Errorf("got %q, want %q", applied(text, edits), want)
		}
	}
}

func TestOutline(t *testing.T) {
	type symbol struct {
		Name     string
		Kind     int
		Children []symbol
	}
	var got []symbol
	c := start(t)
	c.ask("textDocument/documentSymbol", c.set("a.rill", "|| { 1 => $in } => $f\n)\ndict[a: 1, b: || 2] => $d -> destruct<a: $x>"), &got)
	if want := "[{$f 12 [{$in 13 []}]} {$d 13 [{a 8 []} {b 6 []}]} {$x 13 []}]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestInlayHints(t *testing.T) {
	const text = "1 => $n\n\"😀\".len => $size\nlist[\"a\"] -> seq(|s| ($s.len)) => $sizes\nduration(0, $n, 2)"
	c := start(t)
	params := c.set("a.rill", text)
	params["range"] = span{End: endOf(text)}
	var hints []struct {
		Position position
		Label    string
	}
	c.ask("textDocument/inlayHint", params, &hints)
	var edits []edit
	for _, hint := range hints {
		edits = append(edits, edit{span{hint.Position, hint.Position}, "«" + hint.Label + "»"})
	}
	want := "1 => $n\n\"😀\".len => $size«: number»\nlist[\"a\"] -> seq(|s«: string»| ($s.len)) => $sizes«: list(number)»\nduration(«years:»0, $n, «days:»2)"
	if got := applied(text, edits); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestSemanticTokens(t *testing.T) {
	const text = "|n: number| \"\"\"😀\n{$n}\"\"\".len => $f # c\nguard { app::get(dict[error: #A]).error }"
	c := start(t)
	var tokens struct{ Data []int }
	c.ask("textDocument/semanticTokens/full", c.set("a.rill", text), &tokens)
	var got []string
	var at position
	for d := tokens.Data; len(d) > 0; d = d[5:] {
		if at.Line += d[0]; d[0] > 0 {
			at.Character = 0
		}
		at.Character += d[1]
		got = append(got, span{at, position{at.Line, at.Character + d[2]}}.in(text)+"/"+legend().TokenTypes[d[3]])
	}
	want := `n/parameter number/type """😀/string $n/parameter """/string len/method =>/operator $f/function # c/comment ` +
		"guard/keyword app/namespace get/function dict/type error/property #A/enumMember error/property"
	if strings.Join(got, " ") != want {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, " "), want)
	}
}

func TestLifecycle(t *testing.T) {
	c := connect(t)
	refused := func(method string, params any, code jsonrpc2.Code) {
		t.Helper()
		if err, ok := errors.AsType[*jsonrpc2.Error](c.try(method, params, nil)); !ok || err.Code != code {
			t.Errorf("%s: got %v, want code %d", method, err, code)
		}
	}
	refused("textDocument/hover", object{}, codeNotInitialized)
	c.ask("initialize", object{}, nil)
	refused("textDocument/moniker", object{}, jsonrpc2.MethodNotFound)
	refused("textDocument/hover", object{"position": "here"}, jsonrpc2.InvalidParams)

	for _, body := range []string{"{not json", `{"jsonrpc": "2.0"}`} {
		_, err := fmt.Fprintf(c.connection, "Content-Length: %d\r\n\r\n%s", len(body), body)
		c.must(err)
		if response, ok := c.next().(*jsonrpc2.Response); !ok || response.Err() == nil {
			t.Errorf("%s is not refused", body)
		}
	}

	params := c.set("a.rill", "$a")
	params["position"] = position{99, 99}
	if got := c.hover(params); got != "" || len(c.diagnostics("a.rill")) != 1 {
		t.Errorf("past the end: got %q, %v", got, c.diagnostics("a.rill"))
	}
	c.tell("textDocument/didClose", c.document("a.rill"))
	c.ask("shutdown", nil, nil)
	if left := c.latest[c.uri("a.rill")].Diagnostics; len(left) > 0 {
		t.Errorf("a closed file still has %v", left)
	}
	refused("textDocument/hover", params, jsonrpc2.InvalidRequest)
	_, err := c.stream.Write(context.Background(), jsonrpc2.NewNotification("exit", nil))
	c.must(errors.Join(err, <-c.ended))

	c = start(t)
	if c.tell("exit", nil); !errors.Is(<-c.ended, errNoShutdown) {
		t.Error("an exit without a shutdown is no failure")
	}
}
