package sandbox

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
)

// Describe lists functions in the order of their names, with their types as a script writes them, for a prompt.
func Describe(funcs []Func) string {
	var text strings.Builder
	for _, f := range slices.SortedStableFunc(slices.Values(funcs), func(a, b Func) int { return strings.Compare(a.Name(), b.Name()) }) {
		for line := range strings.Lines(f.Doc) {
			text.WriteString("# " + strings.TrimSpace(line) + "\n")
		}
		text.WriteString(f.signature() + "\n")
	}
	return text.String()
}

func (f Func) signature() string {
	fn := f.Described
	if fn.Member {
		return f.Name() + ": dict(closure)"
	}
	var params []string
	for i, param := range fn.Params {
		name, written := param.Name, kindsText(param.Kinds)
		switch {
		case fn.Variadic && i == len(fn.Params)-1:
			name = "..." + name
		case param.Kinds&ir.Unset != 0:
			name += "?"
		}
		if fn.Schema != nil && i < len(fn.Schema.Params) {
			written = typeText(fn.Schema.Params[i].Schema, nil)
		}
		params = append(params, name+": "+written)
	}
	result := kindsText(fn.Result.Kinds)
	if fn.Schema != nil && fn.Schema.Result != nil {
		result = typeText(fn.Schema.Result, nil)
	}
	if result != "any" && fn.Result.Kinds&ir.Invalid != 0 {
		result += " or nil"
	}
	return f.Name() + "(" + strings.Join(params, ", ") + "): " + result
}

func kindsText(kinds ir.Kinds) string {
	if kinds&ir.Valid == ir.Valid {
		return "any"
	}
	return (kinds & ir.Valid).String()
}

// maxTypeDepth keeps a type whose parts are shared from being written out in all its paths.
const maxTypeDepth = 6

// typeText writes a type that is inside those of outer. One that refers to itself has only its kind there.
func typeText(s *ir.Schema, outer []*ir.Schema) string {
	if s == nil {
		return "any"
	}
	var parts []string
	switch inner := append(slices.Clip(outer), s); {
	case slices.Contains(outer, s), len(outer) == maxTypeDepth:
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
