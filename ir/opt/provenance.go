package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// To convert or to copy a collection takes time in proportion to its size. That is harmless if it happens only once
// for each collection that is made, since making it took as long. The passes `ownership` and `layout` both ask
// whether that is so, and provenance answers.

// region is code that may run many times: the body of an instance, a loop or a lambda.
type region struct {
	outer    *region
	instance *ir.Instance
	// loop is the statement whose body it is, if that is a loop.
	loop *ir.Expr
	// heat is 0 if the region runs at most once in a run. Otherwise it counts the loops around it.
	heat int
}

func (r *region) isIn(other *region) bool { return r != nil && (r == other || r.outer.isIn(other)) }

// definition is a value that a statement gives a variable. For a call, result tells which of its results that is.
// The value is nil if a loop, a handler or a caller writes the variable.
type definition struct {
	statement, value *ir.Expr
	result           int
}

// provenance knows where each statement of a program stands, and where each variable gets its values.
type provenance struct {
	regionOf    map[*ir.Expr]*region
	bodies      map[*ir.Instance]*region
	definitions map[*ir.Var][]definition
	// returns has the statements that return from the body of each instance and of each lambda, and lambdas the lambda
	// in each variable.
	returns map[*region][]*ir.Expr
	lambdas map[*ir.Var]*ir.Expr
}

func findProvenance(program *ir.Program) *provenance {
	p := &provenance{
		regionOf: map[*ir.Expr]*region{}, bodies: map[*ir.Instance]*region{},
		definitions: map[*ir.Var][]definition{}, returns: map[*region][]*ir.Expr{}, lambdas: map[*ir.Var]*ir.Expr{},
	}
	heat := measureHeat(program)
	for _, in := range program.Instances {
		p.bodies[in] = &region{instance: in, heat: heat[in]}
		for _, param := range in.Params {
			p.definitions[param] = append(p.definitions[param], definition{})
		}
		p.block(in.Body, p.bodies[in], p.bodies[in])
	}
	return p
}

// block records the statements of a block. Returning is the region that a return leaves.
func (p *provenance) block(block *ir.Expr, r, returning *region) {
	for _, s := range block.Args {
		p.regionOf[s] = r
		define := func(v *ir.Var, value *ir.Expr, result int) {
			if v != nil {
				p.definitions[v] = append(p.definitions[v], definition{s, value, result})
			}
		}
		inner, innerReturning := r, returning
		switch call := s.Invocation(); {
		case s.Op == ir.OpReturn:
			p.returns[returning] = append(p.returns[returning], s)
		case call != nil && call.Calls(builtin.BuilderAdd) && call.Args[0].Type.Layout() == ir.Native:
			define(call.Args[0].Variable(), call, 0)
		case call != nil:
			for i, v := range s.Vars {
				define(v, call, i)
			}
		case s.Op == ir.OpAssign && s.Args[0].Op != ir.OpLambda:
			for i, v := range s.Vars {
				define(v, s.Args[i], 0)
			}
		case s.Op == ir.OpDeclare:
			define(s.Var, ir.UnsetValue, 0)
		default:
			for _, v := range s.Written() {
				define(v, nil, 0)
			}
			if s.Op == ir.OpAssign {
				inner = &region{r, r.instance, nil, r.heat + 1}
				innerReturning, p.lambdas[s.Vars[0]] = inner, s.Args[0]
			} else if s.Op.IsLoop() {
				inner = &region{r, r.instance, s, r.heat + 1}
			}
		}
		for _, nested := range s.Nested() {
			p.block(nested, inner, innerReturning)
		}
	}
}

// paidFor tells how much of the value of e the statement s can go through at no cost to the program's order of
// growth. That is all of it if s runs only once, and otherwise as much as is made anew each time that s runs.
func (p *provenance) paidFor(s, e *ir.Expr, result int) ir.Extent {
	if p.regionOf[s].heat == 0 {
		return ir.Deep
	}
	const mostSteps = 500
	search := makerSearch{provenance: p, region: p.regionOf[s], seen: map[any]bool{}, budget: new(mostSteps)}
	return search.result(e, result)
}

// makerSearch follows a value back to where it is made, within one region.
type makerSearch struct {
	*provenance
	region *region
	// arguments has the extent of each parameter, when the search has entered a callee.
	arguments map[*ir.Var]ir.Extent
	// seen has the variables and calls that have been followed. Each adds nothing when it is met again.
	seen   map[any]bool
	budget *int
}

// holdsCollections tells whether the size of a value of the type may have no bound.
func holdsCollections(t *ir.Type) bool {
	if t.Kinds&^ir.Unset == ir.Dict && t.Closed {
		return slices.ContainsFunc(t.Fields, func(f ir.Field) bool { return holdsCollections(f.Type) })
	}
	if t.Kinds == ir.Tuple && t.Elements != nil {
		return slices.ContainsFunc(t.Elements, holdsCollections)
	}
	return t.Kinds&(ownable|ir.Tuple) != 0
}

func (m makerSearch) value(e *ir.Expr) ir.Extent {
	if e.Constant || e.Type.Layout() != ir.Native && !holdsCollections(e.Type) {
		return ir.Deep
	}
	return m.result(e, 0)
}

func (m makerSearch) result(e *ir.Expr, result int) ir.Extent {
	e = e.Bare()
	*m.budget--
	switch {
	case e.Constant:
		return ir.Deep
	case *m.budget < 0:
		return ir.NoExtent
	case e.Op == ir.OpGet:
		return m.variable(e.Var)
	case e.Op == ir.OpSlot:
		return m.value(e.Args[0])
	case e.Op == ir.OpRecord || e.Op == ir.OpTuple:
		return m.least(e.Args)
	case e.Op == ir.OpDirect:
		return m.call(e, result)
	case e.Op == ir.OpPrim:
		return m.primitive(e)
	}
	return ir.NoExtent
}

func (m makerSearch) least(values []*ir.Expr) ir.Extent {
	extent := ir.Deep
	for _, value := range values {
		if value.Type.Layout() != ir.Native {
			extent = min(extent, m.value(value))
		}
	}
	return extent
}

// asElements is the extent of a new collection that has these values as elements.
func (m makerSearch) asElements(values []*ir.Expr) ir.Extent { return max(m.least(values), ir.Shallow) }

func (m makerSearch) variable(v *ir.Var) ir.Extent {
	extent := ir.Deep
	if m.seen[v] {
		return extent
	}
	m.seen[v] = true
	for _, d := range m.definitions[v] {
		switch {
		case d.statement == nil:
			extent = min(extent, m.arguments[v])
		case d.value == nil || !m.regionOf[d.statement].isIn(m.region):
			return ir.NoExtent
		default:
			extent = min(extent, m.result(d.value, d.result))
		}
	}
	return extent
}

func (m makerSearch) call(call *ir.Expr, result int) ir.Extent {
	callee := m
	callee.region, callee.arguments = m.bodies[call.Instance], map[*ir.Var]ir.Extent{}
	extent, key := ir.Deep, [2]any{call.Instance, result}
	for i, param := range call.Instance.Params {
		callee.arguments[param] = m.least(call.Args[i : i+1])
		// The callee is followed only once, so the arguments of any other call of it count as they are.
		if m.seen[key] {
			extent = min(extent, callee.arguments[param])
		}
	}
	if !m.seen[key] {
		m.seen[key] = true
		for _, s := range m.returns[m.bodies[call.Instance]] {
			extent = min(extent, callee.value(s.Args[result]))
		}
	}
	return extent
}

// resultsOf is the extent of a new list of what a lambda has returned.
func (m makerSearch) resultsOf(lambda *ir.Expr) ir.Extent {
	m.region, m.arguments = m.regionOf[lambda.Last().Args[0]], nil
	// What was made in time for the code around the lambda is not made anew for each item.
	m.seen = map[any]bool{}
	var values []*ir.Expr
	for _, s := range m.returns[m.region] {
		values = append(values, s.Args...)
	}
	return m.asElements(values)
}

func (m makerSearch) primitive(call *ir.Expr) ir.Extent {
	args := argumentsOf(call)
	switch {
	case call.Calls(builtin.Fan) && m.lambdas[call.Last().Variable()] != nil:
		return m.resultsOf(m.lambdas[call.Last().Variable()])
	case call.Prim.Makes != ir.NoExtent:
		return call.Prim.Makes
	case call.Calls(builtin.UniformList, builtin.ListLiteral, builtin.BuilderAdd, builtin.NewListBuilder, builtin.NewNumberListBuilder):
		return m.asElements(args)
	case call.Calls(builtin.BuilderList, builtin.BuilderUniformList):
		return m.result(args[0], 0)
	case call.Calls(builtin.Share, builtin.Reserve):
		return m.value(args[0])
	case updateKind(call) != ir.NoUpdate || call.Prim.IsInPlace:
		return min(m.value(args[0]), m.asElements(args[1:]))
	case call.Prim.Selects != ir.SelectsNothing && m.value(args[0]) == ir.Deep:
		return ir.Deep
	}
	return ir.NoExtent
}
