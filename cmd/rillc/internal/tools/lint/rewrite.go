package lint

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/files"
	"github.com/rillc/rillc/parser"
)

// maxRounds bounds how often a file is fixed and checked again. One error can hide the next.
const maxRounds = 20

// edited applies the fixes of some diagnostics, but for one that overlaps another, and counts them.
func edited(script *parser.Script, diagnostics []parser.Diagnostic) (text string, count int) {
	var edits []Edit
	for _, d := range diagnostics {
		if edit, ok := Fix(script, d); ok {
			edits = append(edits, edit)
		}
	}
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	var out strings.Builder
	done := 0
	for _, edit := range edits {
		if edit.Span.Start >= done {
			out.WriteString(script.File.Text[done:edit.Span.Start] + edit.Text)
			done, count = edit.Span.End, count+1
		}
	}
	return out.String() + script.File.Text[done:], count
}

// fixedText gives a script's text with its fixes. There are none unless it then parses, since
// the meaning of what does not parse is not certain.
func fixedText(script *parser.Script, diagnostics []parser.Diagnostic) (text string, total int) {
	for range maxRounds {
		text, count := edited(script, diagnostics)
		if count == 0 {
			break
		}
		total += count
		script, diagnostics = parser.Parse(script.File.Name, []byte(text))
		if len(diagnostics) == 0 {
			return text, total
		}
	}
	return "", 0
}

// fixFile applies the fixes of one file's diagnostics, and counts them.
func fixFile(diagnostics []parser.Diagnostic) (int, error) {
	file := diagnostics[0].File
	script, _ := parser.Parse(file.Name, []byte(file.Text))
	if script.File.Text != file.Text {
		return 0, nil
	}
	text, count := fixedText(script, diagnostics)
	if count == 0 {
		return 0, nil
	}
	source, err := driver.Read(file.Name)
	if err != nil {
		return 0, err
	}
	// The file keeps its byte-order mark and line ends. This also sees if it has changed meanwhile.
	for _, mark := range []string{"", "\uFEFF"} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			encode := func(text string) []byte { return []byte(mark + strings.ReplaceAll(text, "\n", lineEnd)) }
			if bytes.Equal(encode(file.Text), source.Data) {
				return count, files.Replace(file.Name, encode(text))
			}
		}
	}
	return 0, fmt.Errorf("%s is left as it is: --fix writes only UTF-8 with one kind of line end, which rillc fmt converts it to", file.Name)
}
