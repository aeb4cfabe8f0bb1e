package opt

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
)

// mostScalars is the most slots that an aggregate may have and still be replaced.
const mostScalars = ir.MaxFields

// flowGraph records how records, tuples and ranges move between the variables of a program.
type flowGraph struct {
	// params has each instance's parameters, and results a variable that stands for each of its results.
	params, results map[*ir.Instance][]*ir.Var
	candidates      map[*ir.Var]*candidate
	features        *ir.Features
	updatedFields   map[string]bool
}

// candidate is a variable that could be replaced by scalars.
type candidate struct {
	sources []source
	uses    []use
	// depth is the most loops around any write of it.
	depth    int
	isResult bool
	// isNeeded is set if a collection in it is updated, which can be in place only once that has a variable.
	isNeeded bool
}

// source is a value that a candidate is given: a copy of the variable from, an aggregate that is made on the spot,
// or a constant. With none of these it exists already, as the result of a primitive does, and would have to be
// unpacked.
type source struct {
	from           *ir.Var
	made, constant bool
}

// use is a read of a candidate other than of one slot, within depth loops. It needs the aggregate whole, unless it
// is a copy to a variable that is replaced too.
type use struct {
	to    *ir.Var
	depth int
}

func buildFlowGraph(program *ir.Program) *flowGraph {
	f := &flowGraph{
		params: map[*ir.Instance][]*ir.Var{}, results: resultVars(program), candidates: map[*ir.Var]*candidate{}, features: program.Features,
		updatedFields: findUpdated(program).fields,
	}
	for _, in := range program.Instances {
		f.params[in] = in.Params
		for _, result := range f.results[in] {
			if c := f.candidate(result); c != nil {
				c.isResult = true
			}
		}
	}
	fixed := fixedSignatures(program)
	var boxed []*ir.Var
	for _, in := range program.Instances {
		f.block(in.Body, 0, f.results[in], &boxed)
		if fixed[in] {
			boxed = slices.Concat(boxed, in.Params, f.results[in])
		}
	}
	for _, v := range boxed {
		delete(f.candidates, v)
	}
	return f
}

// resultVars makes a variable for each result of each instance, so that an analysis can treat a return as an
// assignment.
func resultVars(program *ir.Program) map[*ir.Instance][]*ir.Var {
	vars := map[*ir.Instance][]*ir.Var{}
	for _, in := range program.Instances {
		for _, t := range in.Results {
			vars[in] = append(vars[in], &ir.Var{Name: "result", Type: t})
		}
	}
	return vars
}

// candidate gives the entry for v, or nil if v cannot be replaced. A dict that may have methods cannot, because
// they are bound to the dict itself.
func (f *flowGraph) candidate(v *ir.Var) *candidate {
	if v == nil || f.candidates[v] != nil {
		return f.candidates[v]
	}
	if slots := v.Type.Slots(); len(slots) > 0 && len(slots) <= mostScalars && !slices.ContainsFunc(slots, f.features.MayBeMethod) {
		f.candidates[v] = &candidate{isNeeded: f.hasUpdatedField(v.Type)}
	}
	return f.candidates[v]
}

func (f *flowGraph) hasUpdatedField(t *ir.Type) bool {
	for i, slot := range t.Slots() {
		if f.updatedFields[slotName(t, i)] && t.Kinds != ir.Iterator && (slot.Slots() == nil && slot.Kinds&ownable != 0 || f.hasUpdatedField(slot)) {
			return true
		}
	}
	return false
}

// block records the sources and uses in a block. It adds to boxed the variables that a loop or the runtime fills,
// which have to stay whole. A use in a throw or in a rare call is not recorded, since it costs nothing on the usual
// path.
func (f *flowGraph) block(block *ir.Expr, depth int, results []*ir.Var, boxed *[]*ir.Var) {
	for _, s := range block.Args {
		call, inner, innerResults := s.Invocation(), depth, results
		switch {
		case s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda:
			*boxed, inner, innerResults = append(*boxed, s.Args[0].Vars...), depth+1, nil
		case isPlainAssign(s):
			f.copies(s.Vars, s.Args, depth)
		case s.Op == ir.OpReturn && results != nil:
			f.copies(results, s.Args, depth)
		case call != nil && call.Op == ir.OpDirect:
			f.copies(f.params[call.Instance], call.Args, depth)
			for i, v := range s.Vars {
				if v != nil {
					f.copies([]*ir.Var{v}, []*ir.Expr{ir.Get(f.results[call.Instance][i])}, depth)
				}
			}
		case s.Op.IsLoop():
			*boxed, inner = append(*boxed, s.Var), depth+1
			fallthrough
		case s.Op != ir.OpThrow && (call == nil || !call.Prim.Rare):
			for _, operand := range s.Operands() {
				f.needsWhole(operand, depth)
			}
			for _, v := range s.Vars {
				if c := f.candidate(v); c != nil {
					c.sources = append(c.sources, source{})
				}
			}
		}
		for _, nested := range s.Nested() {
			f.block(nested, inner, innerResults, boxed)
		}
	}
}

func (f *flowGraph) copies(targets []*ir.Var, values []*ir.Expr, depth int) {
	for i, value := range values {
		from := value.Variable()
		if c := f.candidate(targets[i]); c != nil {
			c.sources = append(c.sources, source{from, value.Bare().Op.IsAggregate() && !value.Constant, value.Constant})
			c.depth = max(c.depth, depth)
		}
		if c := f.candidate(from); c != nil {
			c.uses = append(c.uses, use{targets[i], depth})
		} else {
			f.needsWhole(value, depth)
		}
	}
}

// needsWhole records a use for each candidate in value, except where only a slot of it is read.
func (f *flowGraph) needsWhole(value *ir.Expr, depth int) {
	value.Walk(func(e *ir.Expr) bool {
		if e.Op == ir.OpGet && f.candidate(e.Var) != nil {
			f.candidates[e.Var].uses = append(f.candidates[e.Var].uses, use{depth: depth})
		}
		return !e.Constant && (e.Op != ir.OpSlot || e.Args[0].Variable() == nil)
	})
}

// worthScalarizing chooses the variables to replace. It starts from all that a newly made aggregate can reach, and
// drops those for which replacing is not profitable. That may make their neighbours unprofitable, so it repeats
// until it drops none.
func (f *flowGraph) worthScalarizing() map[*ir.Var]*candidate {
	allowed := maps.Clone(f.candidates)
	for {
		chosen := f.reachedByNewValues(allowed)
		var costly []*ir.Var
		for v, c := range chosen {
			if !c.isNeeded && !c.isProfitable(chosen) {
				costly = append(costly, v)
			}
		}
		if costly == nil {
			return chosen
		}
		for _, v := range costly {
			delete(allowed, v)
		}
	}
}

func (f *flowGraph) reachedByNewValues(allowed map[*ir.Var]*candidate) map[*ir.Var]*candidate {
	reached := map[*ir.Var]*candidate{}
	var reach func(v *ir.Var)
	reach = func(v *ir.Var) {
		if c := allowed[v]; c != nil && reached[v] == nil {
			reached[v] = c
			for _, u := range c.uses {
				reach(u.to)
			}
		}
	}
	for v, c := range allowed {
		if c.isNeeded || slices.ContainsFunc(c.sources, func(s source) bool { return s.made }) {
			reach(v)
		}
	}
	return reached
}

// isProfitable tells whether replacing the candidate saves allocations, if all of chosen are replaced. Each use
// that needs it whole has to build it again. That is cheap if all such uses are in fewer loops than a write, or if
// a single one takes the place of the allocation that is saved. A result is judged by its callers: none may need it
// whole, or else some must not, and the callee must always have made it anew.
func (c *candidate) isProfitable(chosen map[*ir.Var]*candidate) bool {
	wholes, deepest := 0, -1
	for _, u := range c.uses {
		if chosen[u.to] == nil {
			wholes, deepest = wholes+1, max(deepest, u.depth)
		}
	}
	unpacks := slices.ContainsFunc(c.sources, func(s source) bool { return !s.made && !s.constant && chosen[s.from] == nil })
	if c.isResult {
		return wholes == 0 || !unpacks && wholes < len(c.uses)
	}
	return deepest < c.depth || wholes == 1 && deepest == c.depth && !unpacks
}
