package ir

import "math"

// The constructors of typed nodes. They keep three rules: Effects covers everything underneath,
// nothing follows a node that never ends, and no operand is such a node.

// The typed nodes that have no parts.
var (
	// Nothing does nothing, and has no value.
	Nothing     = &Expr{Op: OpSeq, Type: VoidType}
	Unreachable = &Expr{Op: OpUnreachable, Type: NeverType, Effects: Halts}
	UnsetValue  = Const(Literal{Kind: UnsetLiteral})
	NoHalt      = Const(Literal{Kind: GoNil})
)

// Const is a literal.
func Const(literal Literal) *Expr {
	return &Expr{Op: OpConst, Literal: literal, Constant: true, Type: literal.Type()}
}

// NumberConst is a number.
func NumberConst(x float64) *Expr { return Const(NumberOf(x)) }

// BoolConst is a bool.
func BoolConst(truth bool) *Expr { return Const(BoolOf(truth)) }

// GoStringConst is a string of Go.
func GoStringConst(text string) *Expr { return Const(Literal{Kind: GoString, Text: text}) }

// GoIntConst is an int of Go.
func GoIntConst(n int) *Expr { return Const(Literal{Kind: GoInt, Number: float64(n)}) }

// RuneConst is a rune of Go.
func RuneConst(r rune) *Expr { return Const(Literal{Kind: GoRune, Number: float64(r)}) }

// Retyped is a copy of a node with a type and new arguments.
func Retyped(form *Expr, t *Type, args ...*Expr) *Expr {
	e := *form
	e.Type, e.Args, e.Only, e.Doubt = t, args, nil, nil
	e.Effects = e.OwnEffects()
	e.Constant = e.Op.IsAggregate() || e.Op == OpNarrow || e.Op == OpSite || e.Op == OpShape || e.Op == OpConst ||
		e.Op == OpPrim && e.Prim.Constructs
	for i, arg := range args {
		effects := arg.Effects
		if e.Op == OpTry && i == 0 && e.Label == nil {
			effects &^= Halts
		}
		if e.Op != OpLambda {
			e.Effects |= effects
		}
		e.Constant = e.Constant && arg.Constant
	}
	return &e
}

// Get reads a variable that has its type.
func Get(v *Var) *Expr { return Retyped(&Expr{Op: OpGet, Var: v}, v.Type) }

// Set writes a variable.
func Set(v *Var, value *Expr) *Expr { return Retyped(&Expr{Op: OpSet, Var: v}, VoidType, value) }

// Declare gives a variable its zero value.
func Declare(v *Var) *Expr { return Retyped(&Expr{Op: OpDeclare, Var: v}, VoidType) }

// Call calls a primitive.
func Call(p *Prim, site *Site, args ...*Expr) *Expr {
	return Retyped(&Expr{Op: OpPrim, Prim: p, Site: site}, p.Result, args...)
}

// Throw halts with what a primitive makes.
func Throw(halt *Prim, site *Site, args ...*Expr) *Expr {
	return Retyped(&Expr{Op: OpThrow, Site: site}, NeverType, Call(halt, site, args...))
}

// If is a conditional.
func If(condition, yes, no *Expr) *Expr {
	return Retyped(&Expr{Op: OpIf}, Join(yes.Type, no.Type), condition, yes, no)
}

// Seq is its steps in order, without those that have no effect or cannot be reached.
func Seq(steps ...*Expr) *Expr {
	kept := make([]*Expr, 0, len(steps))
	for i, step := range steps {
		if i == len(steps)-1 || !step.Pure() || step.Op == OpLine || step.Op == OpSeq && len(step.Args) > 0 {
			kept = append(kept, step)
		}
		if step.Type.Never() {
			break
		}
	}
	switch len(kept) {
	case 0:
		return Nothing
	case 1:
		return kept[0]
	}
	return Retyped(Nothing, kept[len(kept)-1].Type, kept...)
}

// Split parts a node into the steps before its value, and its value.
func Split(e *Expr) (before []*Expr, value *Expr) {
	for e.Op == OpSeq && len(e.Args) > 0 {
		before, e = append(before, e.Args[:len(e.Args)-1]...), e.Last()
	}
	return before, e
}

const longestFlat = 16

// OnValue applies an operation to the value of x, after x's steps.
func OnValue(x *Expr, apply func(value *Expr) *Expr) *Expr {
	if x.Type.Never() {
		return x
	}
	before, value := Split(x)
	// Nesting the steps keeps each stage of a long pipe from copying all those before it.
	if len(before) > longestFlat {
		before = []*Expr{Retyped(Nothing, VoidType, append(before, Nothing)...)}
	}
	return Seq(append(before, apply(value))...)
}

// Narrow states what has been shown of a value.
func Narrow(x *Expr, shown *Type) *Expr {
	return OnValue(x, func(x *Expr) *Expr {
		if x.Type.Go != "" || shown.Go != "" {
			return x
		}
		switch t := Meet(x.Type, shown); {
		case t.Never():
			return Seq(x, Unreachable)
		case t.Same(x.Type):
			return x
		default:
			return Retyped(&Expr{Op: OpNarrow}, t, x.Bare())
		}
	})
}

// Is tests a value for some kinds, unless its type decides that.
func Is(value *Expr, kinds Kinds) *Expr {
	if has := value.Type.Kinds; has.Within(kinds) || has&kinds == 0 {
		return Seq(value, BoolConst(has&kinds != 0))
	}
	return Retyped(&Expr{Op: OpIs, Kinds: kinds & value.Type.Kinds}, BoolType, value)
}

// Slot reads a part of a record, a tuple or a range.
func Slot(whole *Expr, i int) *Expr {
	if made := whole.Bare(); made.Op.IsAggregate() && made.Pure() {
		return made.Args[i]
	}
	return Retyped(&Expr{Op: OpSlot, Index: i}, whole.Type.Slots()[i], whole)
}

// Aggregate makes a value of a type that has Slots.
func Aggregate(t *Type, parts ...*Expr) *Expr {
	form := &Expr{Op: map[Kinds]Op{Dict: OpRecord, Tuple: OpTuple, Iterator: OpRange}[t.Kinds]}
	for _, f := range t.Fields {
		form.Keys = append(form.Keys, TextOf(f.Name))
	}
	return Retyped(form, t, parts...)
}

// Not negates a bool.
func Not(x *Expr) *Expr {
	switch {
	case x.Op == OpConst:
		return BoolConst(!x.Literal.Truth)
	case x.Op == OpOperator && x.Operator == "!":
		return x.Args[0]
	}
	return Retyped(&Expr{Op: OpOperator, Operator: "!"}, BoolType, x)
}

// Binary applies an operator to two numbers, two Go values of one type, or two bools. It folds constants.
func Binary(a *Expr, op Operator, b *Expr) *Expr {
	x, aKnown := a.Number()
	y, bKnown := b.Number()
	form := &Expr{Op: OpOperator, Operator: op}
	switch {
	case op.Compares() && aKnown && bKnown:
		return BoolConst(map[Operator]bool{"==": x == y, "!=": x != y, "<": x < y, "<=": x <= y, ">": x > y, ">=": x >= y}[op])
	case op.Compares() && a.Op == OpConst && b.Op == OpConst && a.Literal.Kind == GoNil && b.Literal.Kind == GoNil:
		return BoolConst(op == "==")
	case op.Compares() || op == "&&" || op == "||":
		return Retyped(form, BoolType, a, b)
	case aKnown && bKnown:
		z := map[Operator]float64{"+": x + y, "-": x - y, "*": x * y, "/": x / y, "%": math.Mod(x, y), Quotient: (x - math.Mod(x, y)) / y}[op]
		if !math.IsInf(z, 0) && !math.IsNaN(z) {
			return NumberConst(z)
		}
	}
	return Retyped(form, Numeric(a.Type.Numbers.Apply(op, b.Type.Numbers)), a, b)
}

// Negated is -x.
func Negated(x *Expr) *Expr {
	if n, known := x.Number(); known {
		return NumberConst(-n)
	}
	numbers := x.Type.Numbers
	numbers.Big, numbers.NotNegative = false, false
	return Retyped(&Expr{Op: OpOperator, Operator: "-"}, Numeric(numbers), x)
}
