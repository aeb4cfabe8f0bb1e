package builtin

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

var (
	functions = withCosts(slices.Concat(dataFunctions, sourceFunctions, updateFunctions, libraryFunctions, []*ir.Builtin{Range}))
	methods   = withCosts(slices.Concat(builtinMethods, sourceMethods))
)

// Functions lists the built-in functions. It leaves out the collection operators, such as seq, which lowering
// defines itself.
func Functions() []*ir.Builtin { return functions }

// Function gives the row of the built-in function of that name, or nil if there is none.
func Function(name string) *ir.Builtin {
	if i := slices.IndexFunc(functions, func(row *ir.Builtin) bool { return row.Name == name }); i >= 0 {
		return functions[i]
	}
	return nil
}

// Methods gives the rows of the method of that name. There are several if it has a Go function for each kind of
// receiver.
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

// PrimOf gives the primitive that calls the Go function of a row. The host is nil unless the row is that of a host
// function.
func PrimOf(row *ir.Builtin, host *ir.HostFunc) *ir.Prim {
	p := &ir.Prim{
		Go: row.Go, Builtin: row, Host: host, Result: ir.SignatureType(row.Result.Kinds), Effects: row.Effects,
		// A built-in needs the thread when it builds or walks a value, whose size the limits bound.
		Costly: row.Effects&ir.Threaded != 0, Update: row.Update, Makes: row.Makes, Cached: row.Cached,
	}
	isNoNumber := func(param ir.BuiltinParam) bool { return !param.Kinds.Within(ir.Number | ir.Unset) }
	p.ConstantTime = host == nil && row.On == 0 && row.Result.Kinds == ir.Number && !slices.ContainsFunc(row.Params, isNoNumber)
	walks := row.Walks
	if host != nil {
		walks, p.Makes = ir.Deep, ir.Deep
	}
	if row.On != 0 {
		receiver := ir.PrimParam{Name: "receiver", Type: ir.MaybeType, Usage: row.Receiver}
		receiver.ReadOnly, receiver.Walks = row.ReadOnly, walks
		p.Params = append(p.Params, receiver)
	}
	for _, param := range row.Params {
		described := ir.PrimParam{Name: param.Name}
		if !param.Pattern {
			described.Type, described.ReadOnly, described.Walks = ir.SignatureType(param.Kinds), row.ReadOnly, walks
		}
		p.Params = append(p.Params, described)
	}
	if host != nil && host.Variadic {
		p.Params[len(p.Params)-1].Type = ir.MaybeType
	}
	return p
}
