package specialize

import (
	"slices"
	"strconv"

	"github.com/rillc/rillc/ir"
)

// facts is what the tests on the way to a point have shown.
type facts struct {
	types map[place]*ir.Type
	// trail has them in the order that they were learnt, so that they can be forgotten again.
	trail   []fact
	ignored bool
}

// place is a variable that is never written again, or a part of one.
type place struct {
	root  *ir.Var
	slots string
}

// fact is a type of a place, or else a remainder that is 0.
type fact struct {
	place     place
	was, now  *ir.Type
	remainder *ir.Expr
}

func placeOf(e *ir.Expr) (_ place, ok bool) {
	e = e.Bare()
	switch e.Op {
	case ir.OpGet:
		return place{root: e.Var}, !e.Var.Mutable
	case ir.OpSlot:
		at, ok := placeOf(e.Args[0])
		at.slots += "." + strconv.Itoa(e.Index)
		return at, ok
	}
	return place{}, false
}

func (f *facts) add(learnt fact) {
	if f.ignored {
		return
	}
	if learnt.remainder == nil {
		learnt.was, f.types[learnt.place] = f.types[learnt.place], learnt.now
	}
	f.trail = append(f.trail, learnt)
}

func (f *facts) mark() int { return len(f.trail) }

// forget drops what has been learnt since a mark, and gives it.
func (f *facts) forget(mark int) []fact {
	dropped := slices.Clone(f.trail[mark:])
	for _, learnt := range slices.Backward(dropped) {
		if learnt.remainder == nil {
			f.types[learnt.place] = learnt.was
		}
	}
	f.trail = f.trail[:mark]
	return dropped
}

// learn remembers the type that a value has been narrowed to, and gives the value.
func (f *facts) learn(value *ir.Expr) *ir.Expr {
	if at, ok := placeOf(value); ok && value.Op == ir.OpNarrow && f.types[at] != value.Type {
		f.add(fact{place: at, now: value.Type})
	}
	return value
}

// known is a value with all that has been learnt of it.
func (f *facts) known(value *ir.Expr) *ir.Expr {
	if at, ok := placeOf(value); ok && f.types[at] != nil {
		return ir.Narrow(value, f.types[at])
	}
	return value
}

// assume learns what follows from a condition having a value.
func (p *pass) assume(condition *ir.Expr, holds bool) {
	switch _, c := ir.Split(condition); {
	case c.Op == ir.OpIs:
		kinds := c.Kinds
		if !holds {
			kinds = ^kinds
		}
		if at, ok := placeOf(c.Args[0]); ok {
			p.add(fact{place: at, now: c.Args[0].Type.Only(kinds)})
		}
	case c.Op == ir.OpIf && c.Args[2].IsBool(false) && holds:
		p.assume(c.Args[0], true)
		p.assume(c.Args[1], true)
	case c.Op == ir.OpIf && c.Args[1].IsBool(true) && !holds:
		p.assume(c.Args[0], false)
		p.assume(c.Args[2], false)
	case c.Op != ir.OpOperator:
		if defined := p.definition(c); defined != c.Bare() {
			p.assume(defined, holds)
		}
	case c.Operator == "!":
		p.assume(c.Args[0], !holds)
	case c.Operator == "==" && holds, c.Operator == "!=" && !holds:
		if x, ok := c.Args[1].Number(); ok && x == 0 && isOperator(p.definition(c.Args[0]), "%") {
			p.add(fact{remainder: p.definition(c.Args[0])})
		}
	}
}

// divides tells whether a test has shown that x % by is 0.
func (p *pass) divides(by, x *ir.Expr) bool {
	const farthest = 64
	return slices.ContainsFunc(p.trail[max(len(p.trail)-farthest, 0):], func(learnt fact) bool {
		return learnt.remainder != nil && p.sameValue(learnt.remainder.Args[0], x) && p.sameValue(learnt.remainder.Args[1], by)
	})
}

func isOperator(e *ir.Expr, op ir.Operator) bool {
	return e.Op == ir.OpOperator && e.Operator == op && len(e.Args) == 2
}

// definition looks through variables to how a value was computed.
func (p *pass) definition(e *ir.Expr) *ir.Expr {
	for e = e.Bare(); e.Op == ir.OpGet && p.definitions[e.Var] != nil; {
		e = p.definitions[e.Var].Bare()
	}
	return e
}

// sameValue tells whether two nodes are sure to give the same.
func (p *pass) sameValue(a, b *ir.Expr) bool {
	budget := 32
	var same func(a, b *ir.Expr) bool
	same = func(a, b *ir.Expr) bool {
		if v := a.Variable(); v != nil && v == b.Variable() {
			return !v.Mutable
		}
		a, b = p.definition(a), p.definition(b)
		budget--
		if budget < 0 || a.Op != b.Op || a.Effects|b.Effects != 0 {
			return false
		}
		switch a.Op {
		case ir.OpConst, ir.OpGet, ir.OpSlot, ir.OpOperator, ir.OpPrim:
			return a.Literal == b.Literal && a.Var == b.Var && a.Index == b.Index && a.Operator == b.Operator && a.Prim == b.Prim &&
				slices.EqualFunc(a.Args, b.Args, same)
		}
		return false
	}
	return same(a, b)
}
