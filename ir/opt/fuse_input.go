package opt

import (
	"math"
	"slices"

	"github.com/rillc/rillc/ir"
)

// inputs is the variables that hold a stream which a host gave, such as the lines of standard input.
//
// To read such a stream has effects, but it runs none of the script's code. So a later stage without effects may
// run between its chunks, and the stream need not be gathered in a list first.
type inputs map[*ir.Var]bool

func findInputs(program *ir.Program, in *ir.Instance) inputs {
	found := inputs{}
	// With background work there are no inputs. While a loop waits for a chunk, another task could change a variable
	// that the next stage reads.
	if !program.Features.Async {
		in.Body.Visit(func(e *ir.Expr) {
			if e.Op == ir.OpSet && e.Var.IsFixedLocal() {
				_, value := ir.Split(e.Args[0])
				known, again := found[e.Var]
				found[e.Var] = (known || !again) && found.has(value)
			}
		})
	}
	return found
}

// has tells whether e gives an input. The host function must take only scalars, or its stream could call a closure
// of the script.
func (s inputs) has(e *ir.Expr) bool {
	e = e.Bare()
	if e.Op == ir.OpGet {
		return s[e.Var]
	}
	return e.Op == ir.OpPrim && e.Prim.Host != nil && e.Type.Kinds == ir.Stream &&
		!slices.ContainsFunc(e.Args, func(arg *ir.Expr) bool { return !arg.Type.Kinds.Within(ir.Scalars | ir.Unset) })
}

// withoutReading replaces each loop over an input by its body. The result is never run: it serves to find the
// effects that a tree has besides reading its inputs.
func (s inputs) withoutReading(e *ir.Expr) *ir.Expr {
	return ir.Rewrite(e, func(e *ir.Expr) *ir.Expr {
		if e.Op == ir.OpEach && s[e.Args[0].Variable()] {
			return e.Last()
		}
		return e
	})
}

// skipsAsLoops rewrites each `skip` of a constant number of an input's chunks as a loop, so that it can be fused
// too. That is how a script drops the header of a file.
func (s inputs) skipsAsLoops(body *ir.Expr) *ir.Expr {
	return ir.Rewrite(body, func(e *ir.Expr) *ir.Expr {
		if !e.CallsBuiltin("skip") || !s[e.Args[0].Variable()] {
			return e
		}
		source := e.Args[0]
		count, known := e.Args[1].Number()
		if !known || count < 0 || count > math.MaxInt16 || count != math.Trunc(count) || source.Type.Items().Never() {
			return e
		}
		item, ahead := &ir.Var{Name: "item", Type: source.Type.Items()}, &ir.Var{Name: "to_skip", Type: ir.GoIntType, Mutable: true}
		// As in the runtime's skip, the chunks that are dropped do not count as steps.
		skipOrEmit := func(step *ir.Expr, emit emitter) *ir.Expr {
			return ir.If(ir.Binary(ir.Get(ahead), ">", ir.GoIntConst(0)),
				ir.Set(ahead, ir.Binary(ir.Get(ahead), "-", ir.GoIntConst(1))), ir.Seq(step, emit(ir.Get(item))))
		}
		return collectEach(item, e.Site, source, ir.Holding(ir.List, item.Type), ir.GoIntConst(0), skipOrEmit, ir.Set(ahead, ir.GoIntConst(int(count))))
	})
}
