package layout

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/rillc/rillc/parser"
)

var suites = flag.String("suites", "", "a folder of conformance suites, whose scripts TestSuites formats")

// layouts gives the cases of testdata/layout.txtar: a script, a line `=>`, and its formatted text.
// A case with no such line is formatted already.
func layouts(t testing.TB) map[string][2]string {
	archive, err := txtar.ParseFile("testdata/layout.txtar")
	if err != nil {
		t.Fatal(err)
	}
	cases := map[string][2]string{}
	for _, file := range archive.Files {
		before, after, changes := strings.Cut(string(file.Data), "\n=>\n")
		if !changes {
			after = before
		}
		cases[file.Name] = [2]string{before, after}
	}
	return cases
}

func TestLayout(t *testing.T) {
	for name, c := range layouts(t) {
		t.Run(name, func(t *testing.T) {
			if got, ok := checked(t, c[0]); !ok || got != c[1] {
				t.Errorf("got\n%s\nwant\n%s", got, c[1])
			}
		})
	}
}

func TestIndentDoesNotDependOnTheAuthors(t *testing.T) {
	indent := regexp.MustCompile(`(?m)^ *`)
	for name, c := range layouts(t) {
		if strings.Contains(c[1], `"""`) || strings.Contains(c[1], "---") {
			continue
		}
		if got, _ := checked(t, indent.ReplaceAllString(c[1], "\t ")); got != c[1] {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, c[1])
		}
	}
}

func TestEncodings(t *testing.T) {
	for source, want := range map[string]string{
		"":                              "",
		" \n\n":                         "",
		"\uFEFF1+2\r\n\r\n\r\n# c \r\n": "1 + 2\n\n# c\n",
		"\xFF\xFE1\x00+\x002\x00":       "1 + 2\n",
		"\"\"\"a \t\n\n\n b\"\"\"  \n":  "\"\"\"a \t\n\n\n b\"\"\"\n",
	} {
		if got, ok := checked(t, source); !ok || got != want {
			t.Errorf("%q gives %q, want %q", source, got, want)
		}
	}
}

func TestSameTreeSeesDifferences(t *testing.T) {
	for _, pair := range [][2]string{{"1", "2"}, {"$a - 1", "$a\n-1"}, {"f()", "f"}, {"$a ? 1", "$a ? 1 ! 2"}, {`"a"`, `"a "`}, {"1", "$a"}} {
		a, _ := parser.Parse("a", []byte(pair[0]))
		b, _ := parser.Parse("b", []byte(pair[1]))
		if sameTree(reflect.ValueOf(a.Statements), reflect.ValueOf(b.Statements)) {
			t.Errorf("%q and %q count as the same", pair[0], pair[1])
		}
	}
}

func FuzzFormat(f *testing.F) {
	for _, c := range layouts(f) {
		f.Add(c[0])
		for line := range strings.Lines(c[0]) {
			f.Add(line)
		}
	}
	f.Fuzz(func(t *testing.T, source string) { checked(t, source) })
}

func TestSuites(t *testing.T) {
	if *suites == "" {
		t.Skip("no -suites folder is given")
	}
	all, valid := suiteScripts(t), 0
	for _, source := range all {
		if _, ok := checked(t, source); ok {
			valid++
		}
	}
	if t.Logf("formatted %d of %d scripts; the rest have syntax errors", valid, len(all)); valid == 0 {
		t.Fail()
	}
}

// scriptSection finds the source of a case, and a scenario's rill files.
var scriptSection = regexp.MustCompile(`(?m)^(?:=== |--- file \S+\.rill$).*\n((?:(?:[^-=\n].*|-[^-\n].*|=[^=\n].*)?\n)+)`)

func suiteScripts(t *testing.T) (scripts []string) {
	names, _ := filepath.Glob(filepath.Join(*suites, "*.*"))
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		if filepath.Ext(name) != ".jsonl" {
			for _, section := range scriptSection.FindAllSubmatch(data, -1) {
				scripts = append(scripts, string(section[1]))
			}
			continue
		}
		for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More(); {
			var c struct{ Source string }
			if err := decoder.Decode(&c); err != nil {
				t.Fatal(err)
			}
			scripts = append(scripts, c.Source)
		}
	}
	return scripts
}

// checked formats a script, and holds the result to all that fmt promises. Format itself compares the
// trees. It gives false for a script with a syntax error.
func checked(t *testing.T, source string) (string, bool) {
	t.Helper()
	script, diagnostics := parser.Parse("a.rill", []byte(source))
	if len(diagnostics) > 0 {
		return diagnostics[0].Human(), false
	}
	text, err := Format(script)
	if err != nil {
		t.Fatalf("%v:\n%s", err, source)
	}
	again, _ := parser.Parse("a.rill", []byte(text))
	if before, after := texts(script), texts(again); !slices.Equal(before, after) {
		t.Fatalf("the tokens and comments were %q, and are %q", before, after)
	}
	if second, err := Format(again); err != nil || second != text {
		t.Fatalf("a second run turns\n%s\ninto\n%s\n%v", text, second, err)
	}
	return text, true
}

// texts gives the tokens and the comments in order, each with whether it starts a line.
func texts(script *parser.Script) []string {
	source := script.File.Text
	var spans []parser.Span
	for _, span := range script.Comments {
		span.End = span.Start + len(strings.TrimRight(source[span.Start:span.End], blanks))
		spans = append(spans, span)
	}
	for _, token := range script.Tokens() {
		if token.Kind == parser.FrontmatterToken {
			token.End = token.Start + len(strings.TrimRight(source[token.Start:token.End], blanks))
		}
		spans = append(spans, token.Span)
	}
	slices.SortFunc(spans, func(a, b parser.Span) int { return a.Start - b.Start })
	var all []string
	for i, span := range spans {
		if i > 0 && strings.Contains(source[spans[i-1].End:span.Start], "\n") {
			all = append(all, "\n")
		}
		all = append(all, source[span.Start:span.End])
	}
	return all
}
