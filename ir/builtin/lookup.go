package builtin

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

var (
	functions = slices.Concat(dataFunctions, sourceFunctions, updateFunctions, libraryFunctions, []*ir.Builtin{Range})
	methods   = slices.Concat(builtinMethods, sourceMethods)
)

// Functions lists the built-in functions, but for the language's operators, such as seq.
func Functions() []*ir.Builtin { return functions }

// Function finds one of Functions, or gives nil.
func Function(name string) *ir.Builtin {
	if i := slices.IndexFunc(functions, func(row *ir.Builtin) bool { return row.Name == name }); i >= 0 {
		return functions[i]
	}
	return nil
}

// Methods gives the rows of a method.
func Methods(name string) []*ir.Builtin {
	var rows []*ir.Builtin
	for _, row := range methods {
		if row.Name == name {
			rows = append(rows, row)
		}
	}
	return rows
}

// MethodNames lists the methods that any of the kinds has.
func MethodNames(on ir.Kinds) []string {
	var names []string
	for _, row := range methods {
		if row.On&on != 0 {
			names = append(names, row.Name)
		}
	}
	return names
}

// PrimOf describes the Go function behind a row. Host is nil for a built-in.
func PrimOf(row *ir.Builtin, host *ir.HostFunc) *ir.Prim {
	p := &ir.Prim{Go: row.Go, Builtin: row, Host: host, Result: ir.SignatureType(row.Result.Kinds), Effects: row.Effects}
	if row.On != 0 {
		p.Params = append(p.Params, ir.PrimParam{Type: ir.MaybeType, ReadOnly: row.ReadsOnly})
	}
	for _, param := range row.Params {
		if param.Pattern {
			p.Params = append(p.Params, ir.PrimParam{})
		} else {
			p.Params = append(p.Params, ir.PrimParam{Type: ir.SignatureType(param.Kinds), ReadOnly: row.ReadsOnly})
		}
	}
	if row.Demand != ir.DemandAll {
		p.Params[0].Demand = row.Demand
	}
	if host != nil && host.Variadic {
		p.Params[len(p.Params)-1].Type = ir.MaybeType
	}
	return p
}
