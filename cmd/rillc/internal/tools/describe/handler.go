package describe

import (
	"fmt"
	"io"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/signature"
	"github.com/rillc/rillc/parser"
)

// script has what the top level of a script captures.
type script struct {
	file    *parser.File
	sources map[string]parser.Expr
}

// describeHandler reads the handler's signature as it is written. If it is not written out, it
// says why on warnings and gives nil, since the mounts are worth describing anyway.
func describeHandler(p *project.Project, warnings io.Writer) (*signature.Func, error) {
	source, err := driver.Read(p.Main)
	if err != nil {
		return nil, err
	}
	parsed, _ := parser.Parse(source.Name, source.Data)
	s := script{parsed.File, map[string]parser.Expr{}}
	for _, statement := range parsed.Statements {
		s.note(statement)
	}
	handler, annotations := s.follow(&parser.Variable{Name: p.Handler})
	closure, ok := handler.(*parser.Closure)
	if !ok {
		_, err := fmt.Fprintf(warnings, "rillc: the handler is left out, as no statement of %s reads `|…| { … } => $%s`; rillc check says if the script is at fault\n", p.Main, p.Handler)
		return nil, err
	}
	described := &signature.Func{Name: p.Handler, Description: s.description(annotations), Params: []signature.Param{}, Returns: s.spell(closure.Returns, 0)}
	if returns, ok := closure.Returns.(*parser.TypeName); ok {
		described.Fallible = returns.Name == "result" || returns.Name == "optional"
	}
	for _, param := range closure.Params {
		described.Params = append(described.Params, s.param(param))
	}
	return described, nil
}

func (s script) note(statement parser.Expr) {
	var annotations []parser.Annotation
	if annotated, ok := statement.(*parser.Annotated); ok {
		statement, annotations = annotated.Target, annotated.Annotations
	}
	chain, ok := statement.(*parser.Chain)
	if !ok {
		return
	}
	for _, stage := range chain.Stages {
		capture, ok := stage.(*parser.Capture)
		if !ok {
			return
		}
		s.sources[capture.Name] = &parser.Annotated{Annotations: annotations, Target: chain.Head}
	}
}

// farthest bounds how many variables are followed, as they may name each other.
const farthest = 8

// follow gives what an expression stands for, and its annotations.
func (s script) follow(n parser.Expr) (_ parser.Expr, annotations []parser.Annotation) {
	for steps := 0; steps < farthest; {
		switch v := n.(type) {
		case *parser.Annotated:
			n, annotations = v.Target, append(annotations, v.Annotations...)
		case *parser.Group:
			n = v.Inner
		case *parser.Variable:
			if s.sources[v.Name] == nil {
				return n, annotations
			}
			n, steps = s.sources[v.Name], steps+1
		default:
			return n, annotations
		}
	}
	return n, annotations
}

func (s script) param(param parser.Param) signature.Param {
	described := signature.Param{Name: param.Name, Type: s.spell(param.Type, 0), Required: param.Default == nil, Description: s.description(param.Annotations)}
	if param.Default == nil {
		return described
	}
	described.Default = s.text(param.Default.Extent())
	if param.Type == nil {
		switch param.Default.(type) {
		case *parser.String:
			described.Type = "string"
		case *parser.Number:
			described.Type = "number"
		case *parser.Bool:
			described.Type = "bool"
		}
	}
	return described
}

func (s script) description(annotations []parser.Annotation) string {
	for _, a := range annotations {
		if value, _ := s.follow(a.Value); a.Key == "description" {
			if text, ok := value.(*parser.String); ok && len(text.Exprs) == 0 {
				return text.Text[0]
			}
			return strings.Trim(s.text(value.Extent()), `"`)
		}
	}
	return ""
}

func (s script) text(span parser.Span) string { return s.file.Text[span.Start:span.End] }

// spell writes a type on one line, with the types that its variables hold.
func (s script) spell(typ parser.TypeExpr, depth int) string {
	if typ == nil {
		return "any"
	}
	if depth > farthest {
		return s.text(typ.Extent())
	}
	switch n, _ := s.follow(typ); n := n.(type) {
	case *parser.TypeName:
		text := n.Name
		if n.Parens {
			text += "(" + s.spellParams(n.Args, depth) + ")"
		}
		if n.Resolves != nil {
			text += ":" + s.spell(n.Resolves, depth+1)
		}
		return text
	case *parser.Union:
		var members []string
		for _, member := range n.Members {
			members = append(members, s.spell(member, depth+1))
		}
		return strings.Join(members, "|")
	case *parser.Signature:
		return "|" + s.spellParams(n.Params, depth) + "|: " + s.spell(n.Returns, depth+1)
	}
	return s.text(typ.Extent())
}

func (s script) spellParams(params []parser.Param, depth int) string {
	texts := make([]string, len(params))
	for i, param := range params {
		texts[i] = s.spell(param.Type, depth+1)
		if param.Name != "" {
			texts[i] = param.Name + ": " + texts[i]
		}
		if param.Default != nil {
			texts[i] += " = " + s.text(param.Default.Extent())
		}
	}
	return strings.Join(texts, ", ")
}
