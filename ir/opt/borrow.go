package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// borrowForeign is the pass `borrow`. In a script that is generated into a Go package, it reads the slices and structs
// of the Go program where they lie: the arguments of a method, and the results of hosts. For
//
//	|order: dict(lines: list(dict(price: number)))| { $order.lines[0].price } => $first
//	true
//
// it turns
//
//	if !HasIndex(order.lines, 0)
//	receiver = AtIndex(order.lines, 0)
//	value = receiver.price
//
// into
//
//	if !go.inRange(go.member(order, `lines`), 0)
//	value = helper.convert(go.member(go.item(go.member(order, `lines`), 0), `price`))
//
// A variable is borrowed if every value that it gets is a part of such an argument, of one Go type. To read a field,
// an item or a length needs no conversion. Any other use converts the part that it uses, which makes a copy. So
// nothing that outlives the call refers to the caller's memory, and nothing writes to it.
//
// A script must not become slower by that, so each part may be converted only about once in a call; see
// borrow_cost.go. Where that cannot be shown, the variable is not borrowed, which moves the conversion to where the
// variable is written. That ends, at worst, with the whole argument being converted before the call.
func borrowForeign(program *ir.Program) {
	if !program.Borrows {
		return
	}
	b := &borrowing{provenance: findProvenance(program), sources: map[*ir.Var][]loan{}, held: map[*ir.Var]*ir.Foreign{}}
	b.findSources(program)
	b.spread()
	for changed := true; changed; {
		changed = b.dropMixed() || b.dropCostly(program)
	}
	if len(b.held) > 0 {
		b.rewrite(program)
	}
}

// borrowing has what the pass knows of the whole program.
type borrowing struct {
	*provenance
	// sources has the values that each variable gets, and vars the variables in the order of the program.
	sources map[*ir.Var][]loan
	vars    []*ir.Var
	// held has the Go type of each variable that is borrowed.
	held map[*ir.Var]*ir.Foreign
	// counters has the region of each variable that is another position each time that the region runs.
	counters map[*ir.Var]*region
}

// loan is a value that a variable gets. It is lent by the Go program, or is that of an expression in a statement. With
// neither it cannot be borrowed.
type loan struct {
	lent             *ir.Foreign
	statement, value *ir.Expr
	// region is where the variable has the value.
	region *region
}

func (b *borrowing) add(v *ir.Var, l loan) {
	if v != nil {
		if b.sources[v] == nil {
			b.vars = append(b.vars, v)
		}
		b.sources[v] = append(b.sources[v], l)
	}
}

func (b *borrowing) findSources(program *ir.Program) {
	lent, fixed := map[*ir.Var]*ir.Foreign{}, fixedSignatures(program)
	for _, export := range program.Exports {
		for i, f := range export.Method.Lent {
			lent[export.Argument(i)] = f
		}
	}
	b.counters = map[*ir.Var]*region{}
	for _, in := range program.Instances {
		for _, param := range in.Params {
			if fixed[in] {
				b.add(param, loan{lent: lent[param], region: b.bodies[in]})
			}
		}
		in.Body.EachStatement(b.noteSources)
	}
}

func (b *borrowing) noteSources(s *ir.Expr) {
	call, here := s.Invocation(), b.regionOf[s]
	switch {
	case s.Op == ir.OpCount && len(s.Last().Args) > 0:
		b.counters[s.Var] = b.regionOf[s.Last().Args[0]]
	case s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda:
	case isPlainAssign(s):
		for i, v := range s.Vars {
			b.add(v, loan{statement: s, value: s.Args[i], region: here})
		}
		return
	case call == nil:
	case call.Op == ir.OpDirect:
		for i, param := range call.Instance.Params {
			b.add(param, loan{statement: s, value: call.Args[i], region: b.bodies[call.Instance]})
		}
	case call.Prim.Host != nil && len(s.Vars) == 1:
		b.add(s.Vars[0], loan{lent: call.Prim.Host.Lent, region: here})
		return
	case call.Calls(builtin.Fan) && argumentsOf(call)[0].Calls(builtin.Positions):
		// The pass `positions` starts the body by giving the position to a variable.
		first := b.lambdas[call.Last().Variable()].Last().Args[0]
		b.counters[first.Vars[0]] = b.regionOf[first]
	}
	for _, v := range s.Written() {
		b.add(v, loan{})
	}
}

// spread takes every variable as borrowed that gets a part of something borrowed. That is optimistic, and dropMixed
// corrects it.
func (b *borrowing) spread() {
	for count := -1; count != len(b.held); {
		count = len(b.held)
		for _, v := range b.vars {
			for _, l := range b.sources[v] {
				if f := b.typeOfLoan(l); b.held[v] == nil && f.HasParts() {
					b.held[v] = f
				}
			}
		}
	}
}

// dropMixed ends the borrowing of each variable that gets other values too, and tells whether there was one.
func (b *borrowing) dropMixed() bool {
	count := len(b.held)
	for v, f := range b.held {
		if slices.ContainsFunc(b.sources[v], func(l loan) bool { return !f.Same(b.typeOfLoan(l)) }) {
			delete(b.held, v)
		}
	}
	return len(b.held) < count
}

func (b *borrowing) typeOfLoan(l loan) *ir.Foreign {
	if l.value == nil {
		return l.lent
	}
	return b.typeOf(l.value)
}

// typeOf gives the Go type of an expression that is a borrowed variable or a part of one, and nil for any other.
func (b *borrowing) typeOf(e *ir.Expr) *ir.Foreign {
	e = e.Bare()
	if e.Op == ir.OpGet {
		return b.held[e.Var]
	}
	whole, key, position := selection(e)
	if whole == nil {
		return nil
	}
	switch f := b.typeOf(whole); {
	case f == nil:
		return nil
	case position != nil:
		return f.Item
	default:
		return f.Fields[key]
	}
}

// selection takes apart an expression that reads a field by its key, or an item at a position that is known to be in
// the list. Whole is nil for any other.
func selection(e *ir.Expr) (whole *ir.Expr, key string, position *ir.Expr) {
	switch {
	case e.Op == ir.OpSlot && e.Args[0].Type.Kinds == ir.Dict:
		return e.Args[0], e.Args[0].Type.Fields[e.Index].Name, nil
	case e.Calls(builtin.Lookup):
		return e.Args[0], e.Args[1].Literal.Text, nil
	case e.Calls(builtin.ItemAt, builtin.AtIndex):
		return e.Args[0], "", e.Args[1]
	}
	return nil, "", nil
}
