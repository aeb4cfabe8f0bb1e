package lower

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// builtinNamed finds a function that is always there, unless a host has taken its namespace. Those
// of json:: are older than that rule.
func (l *lowerer) builtinNamed(name string) *ir.Builtin {
	if space, _, qualified := strings.Cut(name, "::"); qualified && space != "json" && l.hostNamed(space) != nil {
		return nil
	}
	return builtin.Function(name)
}

// namesIn lists the built-in functions of a namespace.
func namesIn(space string) (names []string) {
	for _, row := range builtin.Functions() {
		if name, ok := strings.CutPrefix(row.Name, space+"::"); ok {
			names = append(names, name)
		}
	}
	return names
}

// notInNamespace rejects a name that no host has, in a namespace of the library.
func (l *lowerer) notInNamespace(at parser.Node, space, name string) *ir.Expr {
	names := namesIn(space)
	if slices.Contains(names, name) {
		return l.reject(at, "RILL-X030", "the host `"+space+"` is not bound", "the library's function needs no use<>: write "+space+"::"+name+"(…)")
	}
	hint := "it has " + space + "::" + strings.Join(names, ", "+space+"::")
	return l.reject(at, "RILL-X030", "`"+space+"` has no function `"+name+"`", didYouMean(space+"::", name, names, hint))
}

// builtinFunctionCall is functionCall, with what the written arguments show.
func (l *lowerer) builtinFunctionCall(n *parser.Call, row *ir.Builtin, piped bool) *ir.Expr {
	if row.Go == "" {
		return l.libraryLoop(n, row, piped)
	}
	args := n.Args
	switch row.Name {
	case "lazy::map", "lazy::filter", "lazy::fan", "sort_descending":
		args = slices.Clone(args)
		for i, arg := range args {
			if i > 0 || piped {
				args[i] = l.blockForName(arg)
			}
		}
	case "csv::parse", "csv::rows":
		if rows := l.writtenRows(args); rows != nil {
			return narrow(l.functionCall(n, row, nil, args, piped), ir.Holding(row.Result.Kinds, rows))
		}
	}
	return l.functionCall(n, row, nil, args, piped)
}

// writtenRows gives the type of CSV rows whose options are written out with a `type: dict(…)` that has fields, or nil.
func (l *lowerer) writtenRows(args []parser.Expr) *ir.Type {
	if len(args) == 0 {
		return nil
	}
	options, ok := args[len(args)-1].(*parser.Dict)
	if !ok {
		return nil
	}
	// A later entry may replace an earlier one.
	for _, entry := range slices.Backward(options.Entries) {
		key, isText := entry.Key.(*parser.String)
		if !isText || len(key.Exprs) > 0 {
			return nil
		}
		if key.Text[0] != "type" {
			continue
		}
		typ, isName := l.spelledOut(entry.Value).(*parser.TypeName)
		if !isName || len(namedFields(typ)) == 0 {
			return nil
		}
		var fields []ir.Field
		for _, f := range namedFields(typ) {
			cell := shownBy(f.Type)
			if f.Default != nil && LiteralTypeName(f.Default) == "" {
				cell = ir.AnyType
			}
			fields = append(fields, ir.Field{Name: f.Name, Type: cell})
		}
		return ir.RecordOf(fields...)
	}
	return nil
}
