package lower

import (
	"cmp"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt"
)

// suspect has values, which can be read twice, inspected once their types are known. It warns if
// every instance does, and leaves no code.
func (l *lowerer) suspect(at parser.Node, inspect func(values []*ir.Expr) (id, message, hint string), values ...*ir.Expr) *ir.Expr {
	return &ir.Expr{Op: ir.OpInspect, Inspect: inspect, Site: l.site(at), Args: values}
}

// neverMeet tells whether no two values of these types are of one kind.
func neverMeet(a, b *ir.Type) bool {
	const iterators = ir.Dict | ir.Iterator // a dict with the right fields is one
	both := a.Kinds | b.Kinds
	return !a.Never() && !b.Never() && a.Kinds&b.Kinds&ir.Valid == 0 && a.Kinds&ir.Valid != 0 && b.Kinds&ir.Valid != 0 &&
		both&(ir.Closure|ir.Unset) == 0 && both&iterators != iterators
}

// checkComparison warns of an operator or a method that compares values of different types.
func (l *lowerer) checkComparison(at parser.Node, op string, a, b *ir.Expr) *ir.Expr {
	return l.suspect(at, func(v []*ir.Expr) (id, message, hint string) {
		left, right := v[0].Type, v[1].Type
		if op == ".has" {
			left = left.Items()
		}
		if !neverMeet(left, right) {
			return "", "", ""
		}
		id, outcome := "RILL-W009", "so they are compared as text"
		switch op {
		case "==", ".eq", ".has":
			outcome = "so it is never true"
		case "!=", ".ne":
			outcome = "so it is always true"
		case "<", ">", "<=", ">=":
			id, outcome = "RILL-R002", "which have no order"
		}
		got, other := right.Kinds&ir.Valid, left.Kinds&ir.Valid
		if howToConvert(got, other) == "" {
			got, other = other, got
		}
		hint = "compare two values of one type"
		if how := howToConvert(got, other); how != "" {
			hint += "; for the " + got.String() + ", " + how
		}
		return id, op + " compares " + WithArticle(left.Kinds&ir.Valid) + " with " + WithArticle(right.Kinds&ir.Valid) + ", " + outcome, hint
	}, a, b)
}

var comparingMethods = []string{"eq", "ne", "lt", "gt", "le", "ge", "has"}

// checkMethod warns of a built-in method that does not do what it seems to.
func (l *lowerer) checkMethod(n *parser.Member, row *ir.Builtin, receiver *ir.Expr, args []*ir.Expr) *ir.Expr {
	l.checkReplacement(n, row)
	if len(args) == 1 && slices.Contains(comparingMethods, n.Name) {
		return l.checkComparison(n.NameSpan, "."+n.Name, receiver, args[0])
	}
	if n.Parens || row.On&ir.Dict == 0 {
		return nothing
	}
	known := l.suspect(n.NameSpan, func(v []*ir.Expr) (id, message, hint string) {
		if v[0].Type.Field(n.Name) < 0 {
			return "", "", ""
		}
		return "RILL-W013", "." + n.Name + " is the method of every dict, and not this one's field `" + n.Name + "`",
			`write ["` + n.Name + `"] for the field, or .` + n.Name + "() for the method"
	}, receiver)
	if !slices.Contains(hidingMethods, n.Name) {
		return known
	}
	return seq(known, when(is(receiver, ir.Keyed), l.call(builtin.HiddenKey, n.NameSpan, receiver, ir.GoStringConst(n.Name), l.siteValue(n.NameSpan))))
}

// hidingMethods are the methods of a dict whose names are common as keys of outside data.
var hidingMethods = []string{"first", "keys", "values", "entries"}

// checkCallee warns of `.name(…)` on a field that cannot be called.
func (l *lowerer) checkCallee(n *parser.Member, receiver, callee *ir.Expr) *ir.Expr {
	return l.suspect(n.NameSpan, func(v []*ir.Expr) (id, message, hint string) {
		kinds := v[0].Type.Kinds & ir.Valid
		// The receiver has lost the kinds that have a built-in method of that name.
		mayBeMethod := slices.Contains(builtin.MethodNames(v[1].Bare().Type.Kinds), n.Name)
		if kinds == 0 || kinds&(ir.Closure|ir.Stream|ir.Atom) != 0 || mayBeMethod {
			return "", "", ""
		}
		return "RILL-W011", "the field `" + n.Name + "` is " + WithArticle(kinds) + ", and cannot be called",
			cmp.Or(rt.HintForName(n.Name), "drop the brackets to read it")
	}, callee, receiver)
}
