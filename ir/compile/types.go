package compile

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// withTypes puts a capture of each of Config.Types before the first statement that runs, so that no later phase has
// to know of them. It refuses a script that captures one of those names itself, as its methods would then take a
// Go type that its closures do not declare.
func withTypes(script *parser.Script, config ir.Config) (*parser.Script, ir.Config, []parser.Diagnostic) {
	var captures []parser.Expr
	for _, named := range config.Types {
		captures = append(captures, &parser.Chain{Head: named.Type, Stages: []parser.Expr{&parser.Capture{Name: named.Name}}})
	}
	if len(captures) == 0 || len(script.Statements) == 0 {
		return script, config, nil
	}
	var refusals []parser.Diagnostic
	for _, statement := range script.Statements {
		parser.Walk(statement, func(n parser.Node) bool {
			capture, ok := n.(*parser.Capture)
			if ok && slices.ContainsFunc(config.Types, func(named ir.NamedType) bool { return named.Name == capture.Name }) {
				refusals = append(refusals, parser.Diagnostic{
					File: script.File, Span: capture.Span, ID: "RILL-X030",
					Message: "$" + capture.Name + " is the Go type that --type names, and cannot be captured", Hint: "rename this variable, or the type",
				})
			}
			return true
		})
	}
	extended := func(script parser.Script) *parser.Script {
		script.Statements = slices.Concat(captures, script.Statements)
		return &script
	}
	if config.Prelude != nil {
		config.Prelude = extended(*config.Prelude)
		return script, config, refusals
	}
	return extended(*script), config, refusals
}
