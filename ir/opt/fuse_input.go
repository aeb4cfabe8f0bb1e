package opt

import (
	"math"
	"slices"

	"github.com/rillc/rillc/ir"
)

// inputs is the variables that hold a stream which a host gave, such as the lines of standard input.
// Reading one has effects, but runs none of the script's code. So a silent stage that follows may run
// between its chunks, and the stream need not be gathered in a list.
type inputs map[*ir.Var]bool

func findInputs(program *ir.Program, in *ir.Instance) inputs {
	found := inputs{}
	// While a loop waits for a chunk, another task could change a variable that the next stage reads.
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

func (s inputs) has(e *ir.Expr) bool {
	e = e.Bare()
	if e.Op == ir.OpGet {
		return s[e.Var]
	}
	return e.Op == ir.OpPrim && e.Prim.Host != nil && e.Type.Kinds == ir.Stream &&
		!slices.ContainsFunc(e.Args, func(arg *ir.Expr) bool { return !arg.Type.Kinds.Within(ir.Scalars | ir.Unset) })
}

// aside is a tree with only the bodies of its loops over inputs, for their effects to be judged.
func (s inputs) aside(e *ir.Expr) *ir.Expr {
	return ir.Rewrite(e, func(e *ir.Expr) *ir.Expr {
		if e.Op == ir.OpEach && s[e.Args[0].Variable()] {
			return e.Last()
		}
		return e
	})
}

// skipsAsLoops writes out `skip` of an input, as for a header, so that it can be joined too.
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
		// What is skipped counts as no steps.
		skipOrEmit := func(step *ir.Expr, emit emitter) *ir.Expr {
			return ir.If(ir.Binary(ir.Get(ahead), ">", ir.GoIntConst(0)),
				ir.Set(ahead, ir.Binary(ir.Get(ahead), "-", ir.GoIntConst(1))), ir.Seq(step, emit(ir.Get(item))))
		}
		return collectEach(item, e.Site, source, ir.Holding(ir.List, item.Type), ir.GoIntConst(0), skipOrEmit, ir.Set(ahead, ir.GoIntConst(int(count))))
	})
}
