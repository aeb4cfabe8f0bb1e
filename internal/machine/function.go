package machine

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// function is an instance or a lambda. Its registers are its halt, its results, its parameters, the boxes that a
// lambda has captured, and then its other variables.
type function struct {
	entry *step
	// size counts its registers, and params is the place of its first parameter.
	size   int
	params offset
	// onHeap is set if a step hands its registers to a closure that the runtime keeps.
	onHeap bool
}

// The places of a function's halt and of its first result.
const (
	haltPlace   offset = 0
	resultPlace        = cellSize
)

// builder translates one function.
type builder struct {
	*translator
	*scopes
	fn      *function
	results []*ir.Type
	// places has the register of each variable in scope, and used counts the registers that are taken.
	places map[*ir.Var]offset
	used   int
	// targets has the step that each label leads to, and handlers says where each OpTry takes its halts.
	targets  map[*ir.Label]*step
	handlers map[*ir.Label]failure
}

// scopes is what an instance shares with its lambdas.
type scopes struct {
	declaredAt map[*ir.Expr][]*ir.Var
	// captured has the variables that a lambda shares with other code. The register of one points at a box, which is a
	// cell on the heap. As in Go, each time that its declaration is reached makes a new one.
	captured map[*ir.Var]bool
}

func (t *translator) instance(in *ir.Instance) {
	shared := &scopes{ir.SurveyOf(in).Declarations(), capturedIn(in)}
	t.newBuilder(shared, t.functions[in], in.Results).body(in.Params, nil, in.Body)
}

func (t *translator) newBuilder(shared *scopes, fn *function, results []*ir.Type) *builder {
	return &builder{
		translator: t, scopes: shared, fn: fn, results: results,
		places: map[*ir.Var]offset{}, targets: map[*ir.Label]*step{}, handlers: map[*ir.Label]failure{},
	}
}

func (b *builder) body(params, captures []*ir.Var, block *ir.Expr) {
	b.used = 1 + len(b.results)
	b.fn.size, b.fn.params = b.used, offset(b.used)*cellSize
	for _, v := range slices.Concat(params, captures) {
		b.places[v] = b.register()
	}
	b.fn.entry = b.block(block, nil)
	for _, v := range params {
		b.fn.entry = b.received(v, b.fn.entry)
	}
}

// register takes a register until the end of the statement or the block that is being translated.
func (b *builder) register() offset {
	b.used++
	b.fn.size = max(b.fn.size, b.used)
	return offset(b.used-1) * cellSize
}

// bind gives a register to the variable of a loop or a handler, which may be nil.
func (b *builder) bind(v *ir.Var) offset {
	b.places[v] = b.register()
	return b.places[v]
}

// received follows the step that has put a new value in the register of a variable. If the variable is captured, it
// moves the value to a new box.
//
//go:noinline
func (b *builder) received(v *ir.Var, next *step) *step {
	if !b.captured[v] {
		return next
	}
	place := b.places[v]
	return &step{func(r cells) *step {
		register := at[cell](r, place)
		*register = cell{pointer: pointer(new(*register))}
		return next
	}}
}

func (b *builder) variable(v *ir.Var) location {
	place, ok := b.places[v]
	switch {
	case !ok:
		panic("machine: the variable " + v.Name + " is not in scope")
	case b.captured[v]:
		return location{row: &operand[pointer]{place: place}}
	}
	return location{place: place}
}

// destination gives the register in which a step is to put a value for v, and the step to go on with. A nil variable
// drops the value.
func (b *builder) destination(v *ir.Var, next *step) (offset, *step) {
	if v == nil {
		return b.register(), next
	}
	to := b.variable(v)
	if to.row == nil {
		return to.place, next
	}
	place := b.register()
	return place, store(to, operand[cell]{place: place}, next)
}

// eachMention visits the variables that a statement reads or writes, apart from the statements in it.
func eachMention(s *ir.Expr, visit func(*ir.Var)) {
	s.EachRead(visit)
	for _, v := range s.Written() {
		if !isLambda(s) || !slices.Contains(s.Args[0].Vars, v) {
			visit(v)
		}
	}
}

func isLambda(s *ir.Expr) bool { return s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda }

// capturedIn finds the variables that more than one of an instance and its lambdas mention.
func capturedIn(in *ir.Instance) map[*ir.Var]bool {
	hasLambda := false
	in.Body.EachStatement(func(s *ir.Expr) { hasLambda = hasLambda || isLambda(s) })
	if !hasLambda {
		return nil
	}
	captured, owners := map[*ir.Var]bool{}, map[*ir.Var]*ir.Expr{}
	var visit func(block, owner *ir.Expr, params []*ir.Var)
	visit = func(block, owner *ir.Expr, params []*ir.Var) {
		mention := func(v *ir.Var) {
			if owners[v] == nil {
				owners[v] = owner
			} else if owners[v] != owner {
				captured[v] = true
			}
		}
		for _, v := range params {
			mention(v)
		}
		for _, s := range block.Args {
			eachMention(s, mention)
			if isLambda(s) {
				visit(s.Args[0].Last(), s, s.Args[0].Vars)
			}
			for _, nested := range s.Blocks() {
				visit(nested, owner, nil)
			}
		}
	}
	visit(in.Body, in.Body, in.Params)
	return captured
}

// lambda makes a Go func for the runtime to call. Each call has registers of its own, since it may be on another goroutine.
func (b *builder) lambda(e *ir.Expr) operand[pointer] {
	var captures []*ir.Var
	var boxes []operand[cell]
	e.Last().EachStatement(func(s *ir.Expr) {
		eachMention(s, func(v *ir.Var) {
			if place, isOuter := b.places[v]; isOuter && b.captured[v] && !slices.Contains(captures, v) && !slices.Contains(e.Vars, v) {
				captures, boxes = append(captures, v), append(boxes, operand[cell]{place: place})
			}
		})
	})
	fn := new(function)
	b.newBuilder(b.scopes, fn, []*ir.Type{ir.AnyType}).body(e.Vars, captures, e.Last())
	switch {
	case len(e.Vars) == 1:
		return eraseOperand(func(r cells) func(rt.Thread) (rt.Value, *rt.Halt) {
			kept := gather(r, boxes)
			return func(t rt.Thread) (rt.Value, *rt.Halt) { return fn.call(kept, threadCell(t)) }
		})
	case e.Vars[1].Type.Layout() == ir.Boxed:
		return eraseOperand(func(r cells) func(rt.Thread, rt.Value) (rt.Value, *rt.Halt) {
			kept := gather(r, boxes)
			return func(t rt.Thread, v rt.Value) (rt.Value, *rt.Halt) { return fn.call(kept, threadCell(t), valueCell(v)) }
		})
	}
	// The parameter is a pointer of the runtime, such as a sink or a halt.
	return eraseOperand(func(r cells) func(rt.Thread, pointer) (rt.Value, *rt.Halt) {
		kept := gather(r, boxes)
		return func(t rt.Thread, p pointer) (rt.Value, *rt.Halt) {
			return fn.call(kept, threadCell(t), cell{pointer: p})
		}
	})
}
