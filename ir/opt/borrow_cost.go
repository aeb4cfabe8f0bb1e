package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// To convert the whole argument before the call goes through each of its parts once. The pass `borrow` may convert a
// part later only if that is no worse. A number or a bool is converted in constant time. Any other part has a home:
// the region that meets each such part once in a call. The home of an argument is the body of its function, and that
// of an item is the loop that counts through its list. A part may be converted in its home, and not in a loop within.

// conversion is a place that needs a borrowed value converted.
type conversion struct {
	statement, value *ir.Expr
}

// dropCostly ends the borrowing of each variable that does not gain by it, and tells whether there was one.
func (b *borrowing) dropCostly(program *ir.Program) bool {
	conversions, isReadInPlace := b.findConversions(program)
	var costly []*ir.Var
	type part struct {
		root *ir.Var
		name string
	}
	converted := map[part]bool{}
	for _, c := range conversions {
		f, root := b.typeOf(c.value), rootOf(c.value)
		if f.Type.Kinds.Within(ir.Number | ir.Bool | ir.Datetime | ir.Duration) {
			continue
		}
		isCopy := f.Type.Kinds != ir.String && c.statement.Op != ir.OpThrow
		if b.homeOf(c.value, map[*ir.Var]bool{}) != b.regionOf[c.statement] || isCopy && converted[part{root, f.Name}] {
			costly = append(costly, root)
		}
		converted[part{root, f.Name}] = converted[part{root, f.Name}] || isCopy
	}
	for v := range b.held {
		if !isReadInPlace[v] {
			costly = append(costly, v)
		}
	}
	for _, v := range costly {
		delete(b.held, v)
	}
	return costly != nil
}

// findConversions rewrites the program on trial. It also gives the variables that are not only converted whole.
func (b *borrowing) findConversions(program *ir.Program) ([]conversion, map[*ir.Var]bool) {
	r := &borrowRewriter{borrowing: b, isReadInPlace: map[*ir.Var]bool{}}
	for _, in := range program.Instances {
		in.Body.EachStatement(func(s *ir.Expr) { r.operands(s) })
	}
	return r.conversions, r.isReadInPlace
}

func rootOf(e *ir.Expr) *ir.Var {
	if whole, _, _ := selection(e.Bare()); whole != nil {
		return rootOf(whole)
	}
	return e.Variable()
}

// homeOf gives the home of a borrowed value, or nil if it has none.
func (b *borrowing) homeOf(e *ir.Expr, under map[*ir.Var]bool) *region {
	whole, _, position := selection(e.Bare())
	if whole == nil {
		return b.homeOfVariable(e.Variable(), under)
	}
	home := b.homeOf(whole, under)
	if position != nil && home != nil {
		if loop := b.counters[position.Variable()]; loop != nil && loop.outer == home {
			return loop
		}
	}
	return home
}

func (b *borrowing) homeOfVariable(v *ir.Var, under map[*ir.Var]bool) *region {
	if under[v] {
		return nil
	}
	under[v] = true
	defer delete(under, v)
	loans := b.sources[v]
	isBroken := slices.ContainsFunc(loans, func(l loan) bool {
		return l.region != loans[0].region || l.value != nil && b.homeOf(l.value, under) != b.regionOf[l.statement]
	})
	if isBroken {
		return nil
	}
	return loans[0].region
}
