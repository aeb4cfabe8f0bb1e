package typecheck

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/lower"
	"github.com/rillc/rillc/parser"
)

// namedCall visits `name(args)`, of a built-in or of a host.
func (c *checker) namedCall(n *parser.Call, piped bool) *ir.Schema {
	if n.Name == "test::halts" {
		return c.halts(n)
	}
	row, fn := lower.FunctionNamed(n.Name), hostFunction{}
	if at := strings.LastIndex(n.Name, "::"); at >= 0 && (row == nil || !strings.HasPrefix(n.Name, "json::")) {
		fn.host = strings.ReplaceAll(n.Name[:at], "::", ".")
		if host := c.hostNamed(fn.host); host != nil {
			row, fn.HostFunc = nil, host.Func(n.Name[at+len("::"):])
		}
	}
	if fn.HostFunc != nil {
		row = &fn.Builtin
	}
	var args []argument
	for _, written := range n.Args {
		if call, isCall := written.(*parser.Call); fn.HostFunc == nil && row != nil && (!isCall || takesBody(row, call)) {
			args = append(args, argument{written, c.inPlace(written)})
		} else {
			args = append(args, argument{written, c.expr(written)})
		}
	}
	switch {
	case n.Name == "raise" || n.Name == "nil":
		return never
	case row == nil || slices.ContainsFunc(n.Args, func(arg parser.Expr) bool { _, spreads := arg.(*parser.Spread); return spreads }):
		return nil
	}
	prepends, sure := lower.TakesPiped(row, fn.HostFunc, n.Args, piped)
	switch {
	case !sure:
		return nil
	case prepends:
		args = slices.Insert(args, 0, argument{parser.Span{Start: n.Start, End: min(n.Start+len(n.Name), n.End)}, c.pipe.value})
	}
	if fn.HostFunc != nil {
		return c.hostCall(n, fn, args)
	}
	return c.libraryCall(n, row, args)
}

// takesBody tells whether an argument is the bare name of a function, for a row that takes a closure.
func takesBody(row *ir.Builtin, call *parser.Call) bool {
	return (lower.FunctionNamed(call.Name) != nil || strings.Contains(call.Name, "::")) &&
		slices.ContainsFunc(row.Params, func(p ir.BuiltinParam) bool { return p.Kinds&ir.Valid == ir.Closure })
}

// halts visits a closure that a test wants to go wrong.
func (c *checker) halts(n *parser.Call) *ir.Schema {
	defer c.restore(c.place)
	c.expected = true
	for _, arg := range n.Args {
		c.apply(n, c.inPlace(arg))
	}
	return nil
}

// checkKinds holds the arguments of a built-in to its row.
func (c *checker) checkKinds(row *ir.Builtin, args []argument) {
	for i, arg := range args[:min(len(args), len(row.Params))] {
		c.operand(arg.from, arg.value, row.Params[i].Kinds, "'"+row.Params[i].Name+"' of "+row.Name)
	}
}

// resultOf is what a row says of its result, whatever its arguments.
func resultOf(row *ir.Builtin) *ir.Schema {
	if row.Result.Items != 0 {
		return holding(row.Result.Kinds&ir.Valid, ofKinds(row.Result.Items))
	}
	return ofKinds(row.Result.Kinds)
}

// method visits a built-in method, which some of the receiver's kinds have.
func (c *checker) method(n *parser.Member, row *ir.Builtin, receiver *ir.Schema) *ir.Schema {
	args, spreads := c.arguments(n.Args)
	if _, hidden := receiver.Field(n.Name); hidden && !n.Parens && row.On&ir.Dict != 0 {
		c.judge(question{n, 0}, c.fault(n.NameSpan, idHiddenByName, "."+n.Name+" is the method of every dict, and not this one's field `"+n.Name+"`",
			`write ["`+n.Name+`"] for the field, or .`+n.Name+"() for the method"))
		return nil
	}
	c.judge(question{n, 0})
	if spreads || !receiver.Kinds.Within(row.On) {
		return nil
	}
	c.checkKinds(row, args)
	var result *ir.Schema
	switch {
	case n.Name == "has" && len(args) == 1:
		c.compare(n.NameSpan, ".has", receiver.Item, args[0].value)
		return boolean
	case receiver.Kinds == ir.String && n.Name != "first":
		result = resultOf(row)
	case n.Name == "at" && len(args) == 1:
		return positionOf(receiver, n.Args[0])
	case n.Name == "head" || n.Name == "tail":
		return receiver.Item
	case n.Name == "reverse" || n.Name == "first":
		return holding(row.Result.Kinds, itemsOf(receiver))
	case n.Name == "values":
		return holding(ir.List, valuesOf(receiver))
	default:
		result = resultOf(row)
	}
	if result != nil {
		result.Stated = receiver.Stated
	}
	return result
}
