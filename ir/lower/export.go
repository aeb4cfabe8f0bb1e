package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// exports describes each top-level closure whose parameters are all typed.
func (l *lowerer) exports(script *parser.Script) (exports []*ir.Export) {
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
			export.Params, export.Given = append(export.Params, kinds), append(export.Given, ir.SignatureType(kinds))
		}
		export.Func, exports = l.entry(export), append(exports, export)
	}
	if l.config.Caller == nil {
		return exports
	}
	for i, method := range l.config.Caller(script, exports) {
		exports[i].Method = method
		for j, given := range method.Given {
			if given.Layout() == exports[i].Given[j].Layout() {
				exports[i].Given[j] = ir.Meet(given, exports[i].Given[j])
			}
		}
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
