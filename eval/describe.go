package eval

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
)

// Describe lists the functions that the options grant, with their types as a script writes them, as text for a prompt.
// It leaves out one that cannot be granted, for which [Compile] gives the reason.
func Describe(options ...Option) string {
	grants := slices.DeleteFunc(settingsOf(options).grants, func(g *grant) bool { return g.err != nil })
	slices.SortStableFunc(grants, func(a, b *grant) int { return strings.Compare(a.name, b.name) })
	var text strings.Builder
	for _, g := range grants {
		if len(g.doc) > 0 {
			for line := range strings.Lines(g.doc[0]) {
				text.WriteString("# " + strings.TrimSpace(line) + "\n")
			}
		}
		text.WriteString(g.signature() + "\n")
	}
	return text.String()
}

func (g *grant) signature() string {
	var params []string
	for _, param := range g.described.Schema.Params {
		name := param.Name
		if param.Optional {
			name = "..." + name
		}
		params = append(params, name+": "+typeText(param.Schema, nil))
	}
	result := "bool"
	if g.result != nil {
		result = typeText(g.result.schema, nil)
		if g.result.schema != nil && g.result.kinds&ir.Invalid != 0 {
			result += " or nil"
		}
	}
	return g.name + "(" + strings.Join(params, ", ") + "): " + result
}

// typeText writes a type that is inside those of outer. One that refers to itself has only its kind there.
func typeText(s *ir.Schema, outer []*ir.Schema) string {
	if s == nil {
		return "any"
	}
	var parts []string
	switch inner := append(slices.Clip(outer), s); {
	case slices.Contains(outer, s):
	case s.Item != nil:
		parts = []string{typeText(s.Item, inner)}
	case s.Entry != nil:
		parts = []string{typeText(s.Entry, inner)}
	default:
		for _, f := range s.Fields {
			name := f.Name
			if f.Optional {
				name += "?"
			}
			parts = append(parts, name+": "+typeText(f.Schema, inner))
		}
	}
	if parts == nil {
		return s.Kinds.String()
	}
	return s.Kinds.String() + "(" + strings.Join(parts, ", ") + ")"
}
