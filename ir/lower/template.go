package lower

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// render writes a template out, as the string literals and dicts that a script could have had.
func (l *lowerer) render(at parser.Node, template *ir.Template, args []*ir.Expr) *ir.Expr {
	fitted := make([]*ir.Expr, len(args))
	for i, param := range paramsAt(at.Extent(), template.Params) {
		fitted[i] = l.parameter(param, args[i])
	}
	return letAll(fitted, func(values []*ir.Expr) *ir.Expr {
		var messages []*ir.Expr
		for _, message := range template.Messages {
			var parts []*ir.Expr
			for _, position := range message.Args {
				parts = append(parts, values[position])
			}
			content := l.interpolate(&parser.String{Span: at.Extent(), Text: message.Text}, parts)
			if !template.GivesList() {
				return content
			}
			messages = append(messages, record(map[ir.Literal]*ir.Expr{ir.TextOf("role"): text(message.Role), ir.TextOf("content"): content}))
		}
		return l.call(builtin.ListLiteral, at, messages...)
	})
}

// templateTraits gives the type and the annotations of the closure that stands for a template.
func (l *lowerer) templateTraits(at parser.Node, template *ir.Template) []*ir.Expr {
	span := at.Extent()
	returns := &parser.TypeName{Span: span, Name: "string"}
	if template.GivesList() {
		fields := []parser.Param{{Span: span, Name: "role", Type: returns}, {Span: span, Name: "content", Type: returns}}
		message := &parser.TypeName{Span: span, Name: "dict", Parens: true, Args: fields}
		returns = &parser.TypeName{Span: span, Name: "list", Parens: true, Args: []parser.Param{{Span: span, Type: message}}}
	}
	annotations := map[ir.Literal]*ir.Expr{}
	for key, value := range template.Annotations {
		annotations[ir.TextOf(key)] = text(value)
	}
	return []*ir.Expr{l.typeValue(&parser.Signature{Span: span, Params: paramsAt(span, template.Params), Returns: returns}), record(annotations)}
}

// paramsAt copies a template's parameters to a place in the script, which their halts then name.
func paramsAt(span parser.Span, params []parser.Param) []parser.Param {
	moved := make([]parser.Param, len(params))
	for i, param := range params {
		moved[i] = parser.Param{Span: span, Name: param.Name, Type: nodeAt(span, param.Type), Default: nodeAt(span, param.Default)}
	}
	return moved
}

func nodeAt(span parser.Span, n parser.Node) parser.Node {
	switch n := n.(type) {
	case *parser.TypeName:
		return &parser.TypeName{Span: span, Name: n.Name, Parens: n.Parens, Args: paramsAt(span, n.Args)}
	case *parser.Union:
		union := &parser.Union{Span: span}
		for _, member := range n.Members {
			union.Members = append(union.Members, nodeAt(span, member))
		}
		return union
	case *parser.String:
		return &parser.String{Span: span, Text: n.Text}
	case *parser.Number:
		return &parser.Number{Span: span, Value: n.Value, Digits: n.Digits}
	case *parser.Bool:
		return &parser.Bool{Span: span, Value: n.Value}
	}
	return nil
}
