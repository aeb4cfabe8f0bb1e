package project

import (
	"strings"

	"github.com/rillc/rillc/parser"
)

// warning is about one field, whose path has dots between its keys.
type warning struct{ field, message, hint string }

// Warnings gives what is doubtful in the config that Parse was given.
func (p *Project) Warnings(data []byte) (warnings []parser.Diagnostic) {
	for _, mount := range p.Mounts {
		for _, w := range mount.warnings {
			source, _ := parser.Decode(p.File, data)
			span, _ := locate(source.Text, w.field)
			// A diagnostic shows its line, and the rest of this one may hold a secret.
			source, _ = parser.Decode(p.File, []byte(blanked(source.Text[:span.Start])+source.Text[span.Start:span.End]))
			warnings = append(warnings, parser.Diagnostic{
				File: source, Span: parser.Span{Start: len(source.Text) - (span.End - span.Start), End: len(source.Text)},
				Warning: true, ID: "RILL-W101", Message: w.field + " " + w.message, Hint: w.hint,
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
