package project

import (
	"encoding/json"
	"strings"

	"github.com/rillc/rillc/parser"
)

// doubt is a warning about a field, whose path has dots between its keys.
type doubt struct{ field, message, hint string }

// Warnings gives what is doubtful in the config that Parse was given.
func (p *Project) Warnings(data []byte) (warnings []parser.Diagnostic) {
	for _, mount := range p.Mounts {
		for _, d := range mount.doubts {
			source, _ := parser.Decode(p.File, data)
			span := keySpan(source.Text, d.field)
			// A diagnostic shows its line, and the rest of this one may hold a secret.
			source, _ = parser.Decode(p.File, []byte(blanked(source.Text[:span.Start])+source.Text[span.Start:span.End]))
			warnings = append(warnings, parser.Diagnostic{
				File: source, Span: parser.Span{Start: len(source.Text) - (span.End - span.Start), End: len(source.Text)},
				Warning: true, ID: "RILL-W101", Message: d.field + " " + d.message, Hint: d.hint,
			})
		}
	}
	return warnings
}

func blanked(text string) string {
	return strings.Map(func(c rune) rune {
		if c == '\n' || c == '\r' || c == '\t' {
			return c
		}
		return ' '
	}, text)
}

// keySpan finds the last key of a path in a JSON object, or gives an empty span. A key may hold dots itself.
func keySpan(text, path string) (span parser.Span) {
	decoder := json.NewDecoder(strings.NewReader(text))
	if first, _ := decoder.Token(); first != json.Delim('{') {
		return span
	}
	for decoder.More() {
		before := int(decoder.InputOffset())
		token, _ := decoder.Token()
		key, _ := token.(string)
		after := int(decoder.InputOffset())
		var value json.RawMessage
		if decoder.Decode(&value) != nil {
			break
		}
		if rest, inside := strings.CutPrefix(path, key+"."); inside {
			if inner := keySpan(string(value), rest); inner.End > 0 {
				start := int(decoder.InputOffset()) - len(value)
				span = parser.Span{Start: start + inner.Start, End: start + inner.End}
			}
		} else if key == path {
			span = parser.Span{Start: before + strings.IndexByte(text[before:], '"'), End: after}
		}
	}
	return span
}
