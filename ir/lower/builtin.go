package lower

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

var specialFunctions = []string{"seq", "fan", "filter", "fold", "acc", "raise", "nil", "error_tags"}

// FunctionNames lists all built-in functions, both the rows and those that lowering writes out itself.
func FunctionNames() []string {
	names := slices.Clone(specialFunctions)
	for _, row := range builtin.Functions() {
		names = append(names, row.Name)
	}
	return names
}

// FunctionNamed gives the row of a built-in function or of a collection operator, or nil.
func FunctionNamed(name string) *ir.Builtin {
	return cmp.Or(collectionOperators[name], builtin.Function(name))
}

// namedCall lowers `name(args)`.
func (l *lowerer) namedCall(n *parser.Call, piped bool) *ir.Expr {
	if slices.ContainsFunc(n.Args, func(arg parser.Expr) bool { return asClosure(arg) != nil }) {
		return l.missingWithin(n, l.callByName(n, piped), missingInBody)
	}
	return l.callByName(n, piped)
}

func (l *lowerer) callByName(n *parser.Call, piped bool) *ir.Expr {
	if (n.Name == "sort" || n.Name == "sort_descending") && len(n.Args) > 0 {
		l.sortKeys[n.Args[len(n.Args)-1]] = true
	}
	if row := l.builtinNamed(n.Name); row != nil {
		return l.builtinFunctionCall(n, row, piped)
	}
	if host, fn, ok := strings.Cut(n.Name, "::"); ok {
		return l.hostCall(n, host, fn, n.Args, piped)
	}
	switch n.Name {
	case "seq", "fan", "filter", "fold", "acc":
		return l.collectionOperator(n, l.arguments(n, collectionOperators[n.Name], nil, n.Args, piped))
	case "error_tags":
		return l.errorTags(n)
	case "nil":
		return l.placed(n, l.call(builtin.Nil, n))
	case "raise":
		return l.raise(n, l.arguments(n, raiseFunction, nil, n.Args, piped))
	}
	l.warnOfUnknownFunction(n)
	return l.throw(n, builtin.UnknownFunction, ir.GoStringConst(n.Name))
}

// functionCall calls a built-in or host function with written arguments.
func (l *lowerer) functionCall(at parser.Node, row *ir.Builtin, host *ir.HostFunc, args []parser.Expr, piped bool) *ir.Expr {
	l.info.Call(row, host, l.nameSite(at, row.Name))
	args = l.arguments(at, row, host, args, piped)
	if slices.ContainsFunc(args, isSpread) {
		return l.spreadInto(at, row, host, l.spreadOperands(args))
	}
	// With no arguments at all, a function that needs one takes $.
	if len(args) == 0 && required(row, host) > 0 && (!l.pipe.optional || host == nil && required(row, host) == 1) {
		first := l.implicitPipe()
		return seq(when(is(first, ir.Unset), l.wrongCount(at, row, host, 0, false)),
			l.builtinCall(at, row, host, nil, []*ir.Expr{narrow(first, ir.AnyType)}))
	}
	return letAll(l.exprs(args), func(values []*ir.Expr) *ir.Expr {
		if row.Name == "log" && host == nil && len(values) > 1 {
			l.warn(at, "RILL-R045", "log writes only its first argument", `interpolate the others: log("{$a} {$b}")`)
			values = values[:1]
		}
		if row.Name == "round" && host == nil && len(values) == 1 {
			return l.builtinCall(at, builtin.RoundWhole, nil, nil, values)
		}
		call := l.builtinCall(at, row, host, nil, values)
		if row.Name == "sort" && host == nil && len(values) == 2 {
			return cond(and(is(values[0], ir.List), is(values[1], ir.Closure)), l.sortList(at, values[0], values[1]), call)
		}
		return call
	})
}

// required counts the parameters up to the last that is not optional.
func required(row *ir.Builtin, host *ir.HostFunc) int {
	count := 0
	for i, param := range fixedParams(row, host) {
		if param.Kinds&ir.Unset == 0 {
			count = i + 1
		}
	}
	return count
}

func fixedParams(row *ir.Builtin, host *ir.HostFunc) []ir.BuiltinParam {
	if host != nil && host.Variadic {
		return row.Params[:len(row.Params)-1]
	}
	return row.Params
}

// spreadInto binds arguments, of which the last is spread, at run time.
func (l *lowerer) spreadInto(at parser.Node, row *ir.Builtin, host *ir.HostFunc, operands []*ir.Expr) *ir.Expr {
	if row.Name == "log" && host == nil {
		return seq(seq(operands...), l.foresee(at, "RILL_R001", "log takes one value, and no spread", "write log($value)"))
	}
	params := fixedParams(row, host)
	var names []*ir.Expr
	for _, param := range params {
		names = append(names, text(param.Name))
	}
	variadic := len(params) < len(row.Params)
	head := []*ir.Expr{tuple(names...), ir.GoIntConst(required(row, host)), ir.BoolConst(variadic)}
	return let("arguments", l.call(builtin.SpreadArguments, at, append(head, operands...)...), func(bound *ir.Expr) *ir.Expr {
		var args []*ir.Expr
		for i, param := range params {
			args = append(args, l.argument(at, row, nil, param, l.call(builtin.Item, at, bound, ir.GoIntConst(i))))
		}
		if variadic {
			args = append(args, l.call(builtin.Rest, at, bound, ir.GoIntConst(len(params))))
		}
		return l.checkedCall(at, row, host, args)
	})
}

func (l *lowerer) wrongCount(at parser.Node, row *ir.Builtin, host *ir.HostFunc, got int, certain bool) *ir.Expr {
	var names []string
	for _, param := range row.Params {
		names = append(names, param.Name)
	}
	code, message := "RILL_R045", fmt.Sprintf("too many arguments: %s takes %d, and was given %d", row.Name, len(names), got)
	if got < len(names) {
		code, message = "RILL_R044", fmt.Sprintf("missing argument for parameter '%s' of %s", names[got], row.Name)
	}
	hint := fmt.Sprintf("it is called as %s(%s); after `->` the piped value comes first", row.Name, strings.Join(names, ", "))
	code = cmp.Or(row.WrongCount, code)
	switch {
	case certain && host != nil:
		return l.reject(at, "RILL-X031", message, hint)
	case certain && row.On == 0:
		l.warn(at, idOf(code), message, hint)
	}
	if code == "RILL_R006" {
		return l.fail(at, code, message)
	}
	return l.throw(at, builtin.Fatal, ir.GoStringConst(code), ir.GoStringConst(message))
}

// builtinCall checks the count and kinds of arguments, and calls the Go function.
func (l *lowerer) builtinCall(at parser.Node, row *ir.Builtin, host *ir.HostFunc, receiver *ir.Expr, given []*ir.Expr) *ir.Expr {
	params := fixedParams(row, host)
	variadic := len(params) < len(row.Params)
	if len(given) < required(row, host) || len(given) > len(params) && !variadic {
		return l.wrongCount(at, row, host, len(given), true)
	}
	var args []*ir.Expr
	if receiver != nil {
		args = append(args, receiver)
	}
	for i, param := range params {
		if i < len(given) {
			args = append(args, l.argument(at, row, host, param, given[i]))
		} else {
			args = append(args, unset)
		}
	}
	if variadic {
		var rest []*ir.Expr
		for _, value := range given[min(len(params), len(given)):] {
			rest = append(rest, l.argument(at, row, host, row.Params[len(params)], value))
		}
		args = append(args, tuple(rest...))
	}
	return seq(append(l.checkArguments(at, row, given), l.checkedCall(at, row, host, args))...)
}

func (l *lowerer) argument(at parser.Node, row *ir.Builtin, host *ir.HostFunc, param ir.BuiltinParam, value *ir.Expr) *ir.Expr {
	what := fmt.Sprintf("'%s' of %s", param.Name, row.Name)
	if param.GoType != "" {
		what += ", a Go " + param.GoType + ","
	}
	check := l.expect
	if param.Mismatch == "" || param.Mismatch == "RILL_R003" || row.Name == "chain" {
		check = l.demand
	}
	checked := check(at, value, param.Kinds, cmp.Or(param.Mismatch, "RILL_R001"), what)
	if host != nil {
		checked.Walk(func(e *ir.Expr) bool {
			if doubt := e.Doubt; doubt != nil && e.Site.Span == at.Extent() {
				e.Doubt = func(got *ir.Type) (string, string, string) {
					_, message, hint := doubt(got)
					return "RILL-X031", message, hint
				}
			}
			return e.Op == ir.OpLet
		})
	}
	if param.Pattern {
		return l.call(builtin.PatternMaker(value.Text()), at, checked)
	}
	return checked
}

func (l *lowerer) checkedCall(at parser.Node, row *ir.Builtin, host *ir.HostFunc, args []*ir.Expr) *ir.Expr {
	if row == builtin.Range {
		return l.call(builtin.NewRange, at, args...)
	}
	if host == nil {
		return l.call(builtin.PrimOf(row, nil), at, args...)
	}
	if host.Template != nil {
		return l.render(at, host.Template, args)
	}
	prim := builtin.PrimOf(row, host)
	if host.Library != nil {
		prim = builtin.PrimOf(host.Library, nil)
	}
	return letAll(args, func(values []*ir.Expr) *ir.Expr {
		call := l.resumable(at, host, l.call(prim, at, values...))
		if !host.Fallible {
			return call
		}
		return l.watched(at, call, ir.BoolConst(true))
	})
}
