package parser

import (
	"strings"
	"testing"
)

func TestFormats(t *testing.T) {
	file := NewFile("a.rill", "1\n\t\"日本\" -> lgo\n")
	start := strings.Index(file.Text, "lgo")
	d := Diagnostic{File: file, Span: Span{start, start + 3}, Warning: true, ID: "RILL-R006", Message: "unknown", Hint: "try -> log"}
	object, err := d.MarshalJSON()
	if err != nil {
		t.Fatal(err)
	}
	for got, want := range map[string]string{
		d.Human(): `a.rill:2:10: warning RILL-R006: unknown
 2 |  "日本" -> lgo
   |            ^^^
   = hint: try -> log`,
		d.Compact():    "a.rill:2:10: warning RILL-R006: unknown (hint: try -> log)",
		string(object): `{"file":"a.rill","line":2,"column":10,"severity":"warning","id":"RILL-R006","message":"unknown","hint":"try -> log"}`,
	} {
		if got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestLongLineIsWindowed(t *testing.T) {
	padding := strings.Repeat("é", 5000)
	d := Diagnostic{File: NewFile("a.rill", padding+"X"+padding), Span: Span{len(padding), len(padding) + 1}}
	lines := strings.Split(d.Human(), "\n")
	source, underline := []rune(lines[1]), lines[2]
	if !strings.HasPrefix(lines[0], "a.rill:1:5001:") || len(source) > 200 || source[strings.Index(underline, "^")] != 'X' {
		t.Errorf("got\n%s", d.Human())
	}
}

func TestPosition(t *testing.T) {
	file := NewFile("a.rill", strings.Repeat(strings.Repeat("aé😀", 100)+"\n\n", 3))
	wantLine, wantColumn := 1, 1
	for offset, r := range file.Text + "$" {
		if line, column := file.Position(offset); line != wantLine || column != wantColumn {
			t.Fatalf("offset %d: got %d:%d, want %d:%d", offset, line, column, wantLine, wantColumn)
		}
		if wantColumn++; r == '\n' {
			wantLine, wantColumn = wantLine+1, 1
		}
	}
}

func TestSortDiagnostics(t *testing.T) {
	a, b := NewFile("a", "12"), NewFile("b", "12")
	diagnostics := []Diagnostic{{File: b, ID: "4"}, {File: a, Span: Span{1, 2}, ID: "3"}, {File: a, ID: "1"}, {File: a, ID: "2"}}
	SortDiagnostics(diagnostics)
	got := ""
	for _, d := range diagnostics {
		got += d.ID
	}
	if got != "1234" {
		t.Errorf("got order %s", got)
	}
}

func TestSuggest(t *testing.T) {
	candidates := []string{"upper", "lower", "len", "log", "message", "x", "cat", "bat"}
	for name, want := range map[string]string{
		"uper": "upper", "lgo": "log", "MESAGE": "message", "X": "x", "hat": "bat",
		"y": "", "upper": "", "unrelated": "", "": "",
	} {
		if got := Suggest(name, candidates); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", name, got, want)
		}
	}
}
