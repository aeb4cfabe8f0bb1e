package lower

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// The constructors of lowered nodes, which have no types yet.

var (
	nothing = &ir.Expr{Op: ir.OpSeq}
	unset   = ir.UnsetValue
	noHalt  = ir.NoHalt
)

func text(s string) *ir.Expr { return ir.Const(ir.TextOf(s)) }

func runtimeName(name string) *ir.Expr { return ir.Const(ir.Literal{Kind: ir.RuntimeName, Text: name}) }

func get(v *ir.Var) *ir.Expr { return &ir.Expr{Op: ir.OpGet, Var: v} }

func set(v *ir.Var, x *ir.Expr) *ir.Expr { return &ir.Expr{Op: ir.OpSet, Var: v, Args: []*ir.Expr{x}} }

func seq(steps ...*ir.Expr) *ir.Expr { return &ir.Expr{Op: ir.OpSeq, Args: steps} }

func cond(c, yes, no *ir.Expr) *ir.Expr { return &ir.Expr{Op: ir.OpIf, Args: []*ir.Expr{c, yes, no}} }

func when(c, yes *ir.Expr) *ir.Expr { return cond(c, seq(yes, nothing), nothing) }

func and(a, b *ir.Expr) *ir.Expr { return cond(a, b, ir.BoolConst(false)) }

func or(a, b *ir.Expr) *ir.Expr { return cond(a, ir.BoolConst(true), b) }

func not(x *ir.Expr) *ir.Expr { return operator("!", x) }

func is(x *ir.Expr, kinds ir.Kinds) *ir.Expr {
	return &ir.Expr{Op: ir.OpIs, Kinds: kinds, Args: []*ir.Expr{x}}
}

func narrow(x *ir.Expr, to *ir.Type) *ir.Expr {
	return &ir.Expr{Op: ir.OpNarrow, Type: to, Args: []*ir.Expr{x}}
}

func jump(to *ir.Label, x *ir.Expr) *ir.Expr {
	return &ir.Expr{Op: ir.OpJump, Label: to, Args: []*ir.Expr{x}}
}

func feature(used *bool) *ir.Expr { return &ir.Expr{Op: ir.OpFeature, Only: used} }

func labelled(label *ir.Label, body *ir.Expr) *ir.Expr {
	return &ir.Expr{Op: ir.OpLabel, Label: label, Args: []*ir.Expr{body}}
}

func operator(op string, operands ...*ir.Expr) *ir.Expr {
	return &ir.Expr{Op: ir.OpOperator, Operator: ir.Operator(op), Args: operands}
}

func tuple(elements ...*ir.Expr) *ir.Expr { return &ir.Expr{Op: ir.OpTuple, Args: elements} }

// let evaluates x once, for body to read any number of times.
func let(name string, x *ir.Expr, body func(*ir.Expr) *ir.Expr) *ir.Expr {
	if x.Op == ir.OpConst {
		return body(x)
	}
	v := &ir.Var{Name: name}
	return &ir.Expr{Op: ir.OpLet, Var: v, Args: []*ir.Expr{x, body(get(v))}}
}

// letAll is let for several values, in order.
func letAll(xs []*ir.Expr, body func([]*ir.Expr) *ir.Expr) *ir.Expr {
	reads := make([]*ir.Expr, len(xs))
	for i, x := range xs {
		reads[i] = x
		if x.Op != ir.OpConst {
			reads[i] = get(&ir.Var{Name: "value"})
		}
	}
	result := body(reads)
	for i := len(xs) - 1; i >= 0; i-- {
		if reads[i] != xs[i] {
			result = &ir.Expr{Op: ir.OpLet, Var: reads[i].Var, Args: []*ir.Expr{xs[i], result}}
		}
	}
	return result
}

// try runs handler with the halt of body.
func try(body *ir.Expr, handler func(halt *ir.Expr) *ir.Expr) *ir.Expr {
	v := &ir.Var{Name: "halt"}
	return &ir.Expr{Op: ir.OpTry, Var: v, Args: []*ir.Expr{body, handler(get(v))}}
}

func rethrow(halt *ir.Expr) *ir.Expr { return &ir.Expr{Op: ir.OpThrow, Args: []*ir.Expr{halt}} }

// record is a dict of values that can be evaluated in any order.
func record(values map[ir.Literal]*ir.Expr) *ir.Expr {
	e := &ir.Expr{Op: ir.OpRecord, Keys: slices.SortedFunc(maps.Keys(values), compareKeys)}
	for _, key := range e.Keys {
		e.Args = append(e.Args, values[key])
	}
	return e
}

// compareKeys is the runtime's order of keys.
func compareKeys(a, b ir.Literal) int {
	switch {
	case a.Kind != b.Kind:
		return cmp.Compare(a.Kind, b.Kind)
	case a.Kind == ir.NumberLiteral:
		return cmp.Compare(numberValue(a).CompareTo(numberValue(b)), 0)
	case a.Kind == ir.BoolLiteral:
		return strings.Compare(a.String(), b.String())
	}
	return strings.Compare(a.Text, b.Text)
}

func numberValue(n ir.Literal) rt.Value {
	if n.IsBig() {
		return rt.Digits(n.Text)
	}
	return rt.Number(n.Number)
}
