package lower

import (
	"fmt"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

const (
	// maxOperations bounds one Go function, beyond which the Go compiler needs gigabytes.
	maxOperations = 60_000
	// maxNodes bounds the syntax of one script, and so the memory that compiling it takes.
	maxNodes = 300_000
)

func tooLargeFunction(site *ir.Site) []parser.Diagnostic {
	return []parser.Diagnostic{{
		File: site.File, Span: site.Span, ID: "RILL-X020",
		Message: "this closure or statement is too large to compile as one function",
		Hint:    "split it into several statements or closures; literals of plain data may be of any length",
	}}
}

// oversizedSyntax refuses, before any work is done on it, a script that is sure to be too large.
func oversizedSyntax(script *parser.Script) []parser.Diagnostic {
	total := 0
	for units := append([]parser.Expr(nil), script.Statements...); len(units) > 0; {
		unit, operations := units[len(units)-1], 0
		units = units[:len(units)-1]
		parser.Walk(unit, func(n parser.Node) bool {
			switch n.(type) {
			case *parser.Number, *parser.Bool, *parser.String, *parser.Sequence, *parser.Dict:
				return true
			case *parser.Closure:
				if n != unit {
					units = append(units, n)
					return false
				}
			}
			operations++
			return true
		})
		if operations > maxOperations {
			return tooLargeFunction(&ir.Site{File: script.File, Span: unit.Extent()})
		}
		total += operations
		if total > maxNodes {
			return []parser.Diagnostic{{
				File: script.File, ID: "RILL-X020", Message: fmt.Sprintf("this script has more than %d operations", maxNodes),
				Hint: "split it into several programs; literals of plain data do not count",
			}}
		}
	}
	return nil
}

// Oversized refuses a typed program that has a function too large for the Go compiler.
func Oversized(program *ir.Program) []parser.Diagnostic {
	for _, in := range program.Instances {
		if in.Body.Size() > maxOperations {
			return tooLargeFunction(in.Func.Site)
		}
	}
	return nil
}
