package signature

import (
	"encoding/json"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// OfCompiled describes a prompt, or a function of the library under a mount's name.
func OfCompiled(mount string, fn *ir.HostFunc) Func {
	described := Func{Name: mount + "::" + fn.Name, Params: []Param{}, Returns: fn.Result.Kinds.String(), Fallible: fn.Fallible}
	if fn.Result.Items != 0 {
		described.Returns += "(" + fn.Result.Items.String() + ")"
	}
	for _, param := range fn.Params {
		described.Params = append(described.Params, Param{Name: param.Name, Type: (param.Kinds &^ ir.Unset).String(), Required: param.Kinds&ir.Unset == 0})
	}
	if template := fn.Template; template != nil {
		described.Description = template.Annotations["description"]
		if template.GivesList() {
			described.Returns = "list(dict(content: string, role: string))"
		}
		for i, param := range template.Params {
			described.Params[i].Type, described.Params[i].Default = written(param.Type), written(param.Default)
		}
	}
	return described
}

// written gives the text of a template's type or default, and "" for nil.
func written(n parser.Node) string {
	var parts []string
	var literal any
	switch n := n.(type) {
	case *parser.TypeName:
		for _, arg := range n.Args {
			parts = append(parts, strings.TrimPrefix(arg.Name+": "+written(arg.Type), ": "))
		}
		if !n.Parens {
			return n.Name
		}
		return n.Name + "(" + strings.Join(parts, ", ") + ")"
	case *parser.Union:
		for _, member := range n.Members {
			parts = append(parts, written(member))
		}
		return strings.Join(parts, "|")
	case *parser.String:
		literal = n.Text[0]
	case *parser.Number:
		literal = n.Value
	case *parser.Bool:
		literal = n.Value
	default:
		return ""
	}
	text, _ := json.Marshal(literal) // The number is finite.
	return string(text)
}
