package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// madeByGo is what is known of an argument that the typed API makes from the Go form of a written
// type: a struct gives exactly its keys. It is nil where Go's type proves nothing, as for `any`.
func madeByGo(written parser.TypeExpr) *ir.Type {
	n, ok := written.(*parser.TypeName)
	if !ok {
		return nil
	}
	switch {
	case slices.Contains([]string{"number", "string", "bool", "datetime", "duration", "vector"}, n.Name):
		return ir.SignatureType(ir.KindNamed(n.Name))
	case n.Name == "list" && len(n.Args) == 1:
		return ir.NewType(ir.Type{Kinds: ir.List, Item: madeByGo(n.Args[0].Type)})
	case n.Name == "optional" && len(n.Args) == 1 && madeByGo(n.Args[0].Type) != nil:
		return ir.Join(madeByGo(n.Args[0].Type), ir.OfKinds(ir.Invalid))
	case n.Name != "dict":
		return nil
	case len(n.Args) == 0 || n.Args[0].Name == "" || len(n.Args) > ir.MaxFields:
		return ir.OfKinds(ir.Dict)
	}
	var fields []ir.Field
	for _, arg := range n.Args {
		field := ir.Field{Name: arg.Name, Type: madeByGo(arg.Type)}
		if field.Type == nil {
			field.Type = ir.AnyType
		}
		if !slices.ContainsFunc(fields, func(f ir.Field) bool { return f.Name == arg.Name }) {
			fields = append(fields, field)
		}
	}
	return ir.RecordOf(fields...)
}

// exports describes each top-level closure whose parameters are all typed.
func (l *lowerer) exports() (exports []*ir.Export) {
	for _, b := range l.scope.Bindings {
		source, description := b.Source, ""
		if annotated, ok := source.(*parser.Annotated); ok {
			source, description = annotated.Target, descriptionIn(annotated.Annotations)
		}
		n, ok := source.(*parser.Closure)
		if !ok || slices.ContainsFunc(n.Params, func(p parser.Param) bool { return p.Type == nil && p.Default == nil }) {
			continue
		}
		export := &ir.Export{Name: b.Value.Name, Description: description, Syntax: n}
		export.Result, _ = kindsOf(n.Returns)
		for _, param := range n.Params {
			kinds, _ := kindsOf(typeOfParam(param))
			given := ir.SignatureType(kinds)
			if made := madeByGo(l.spelledOut(param.Type)); made != nil && made.Layout() == given.Layout() {
				given = made
			}
			export.Params, export.Given = append(export.Params, kinds), append(export.Given, given)
		}
		export.Func, exports = l.entry(export), append(exports, export)
	}
	return exports
}

func (l *lowerer) entry(export *ir.Export) *ir.Function {
	n := export.Syntax
	return l.afterRun(n, "call_"+export.Name, export.Name, func(fn *ir.Function, value *ir.Expr) *ir.Expr {
		var args []*ir.Expr
		for _, param := range n.Params {
			args = append(args, newInput(fn, resolve.VariableName(param.Name)))
		}
		return let("callee", value, func(callee *ir.Expr) *ir.Expr {
			return narrow(l.callValue(n, ir.CallPlain, callee, args...), ir.OfKinds(export.Result))
		})
	})
}

func descriptionIn(annotations []parser.Annotation) string {
	for _, a := range annotations {
		if text, ok := a.Value.(*parser.String); ok && a.Key == "description" && len(text.Exprs) == 0 {
			return text.Text[0]
		}
	}
	return ""
}
