package project

import (
	"strings"

	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/setup"
)

// warning is about one field, whose path has dots between its keys.
type warning struct{ field, message, hint string }

// WarnOfMemory adds a warning for each mount whose state a durable run would lose.
func (p *Project) WarnOfMemory() {
	for i, mount := range p.Mounts {
		plan := setup.Plan{Hosts: []setup.Host{{Name: mount.Name, Config: mount.Config}}}
		if plan.InMemory() != nil {
			p.Mounts[i].warnings = append(mount.warnings, warning{
				field:   "extensions.config." + mount.Name,
				message: "keeps its state in memory, so a durable run that has used it cannot be resumed",
				hint:    "give it a file in place of :memory:",
			})
		}
	}
}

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
