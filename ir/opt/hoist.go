package opt

import (
	"cmp"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// farthestHoist bounds the number of statements that a read is moved past, so that the search takes linear time.
const farthestHoist = 80

// hoistReads is the pass `hoist`. It moves the reads of a collection above its update, because only the last use of
// a collection can change it in place. A swap such as
//
//	range(0, 2) -> fold(list[1, 2, 3], |i| { put(put($@, $i, $@[2]), 2, $@[$i]) })
//
// reads its second item after it has put the first:
//
//	value.2 = ListWith(t, acc, i, value)
//	value.3 = AtIndex(acc, i)
//
// The pass reads it before:
//
//	earlier = ItemOr(acc, i, 0)
//	value.2 = ListWith(t, acc, i, value)
//
// That is safe because the moved read has no effect and cannot fail. The test of its index stays where it was, and
// so does the halt, since they need only the length of the old list.
func hoistReads(program *ir.Program) {
	updated := findUpdated(program).vars
	for _, in := range program.Instances {
		hoistIn(in, updated)
	}
}

func hoistIn(in *ir.Instance, updated map[*ir.Var]bool) {
	u := usageOf(in)
	changed := false
	in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
		for i := 0; i < len(statements); i++ {
			old := consumedBy(statements[i], updated)
			if old == nil || u.captured[old] {
				continue
			}
			if h := hoistAbove(statements, i, old, u); len(h.reads) > 0 && h.stuckAt == len(statements) {
				statements, changed = h.statements(), true
				i += len(h.reads)
			}
		}
		return statements
	})
	if changed {
		propagateCopies(in)
	}
}

// consumedBy gives the variable whose collection a statement may use up, or nil. Updated has the parameters
// that a callee may update.
func consumedBy(s *ir.Expr, updated map[*ir.Var]bool) *ir.Var {
	_, call := soleTarget(s)
	call = cmp.Or(s.Invocation(), call)
	switch {
	case call == nil:
	case updateKind(call) != ir.NoUpdate:
		return argumentsOf(call)[0].Variable()
	case call.Calls(builtin.Move):
		return call.Args[0].Variable()
	case call.Calls(builtin.TakeOut):
		return call.Args[2].Variable()
	case call.Op == ir.OpDirect:
		if at := slices.IndexFunc(call.Instance.Params, func(param *ir.Var) bool { return updated[param] }); at >= 0 {
			return call.Args[at].Variable()
		}
	}
	return nil
}

// hoisting moves the reads of one collection above one statement.
type hoisting struct {
	*usage
	old *ir.Var
	// all is the statements of the block, and at the position of the update. Those after it are rewritten in turn.
	all []*ir.Expr
	at  int
	// reads is the statements to put before the update, and rows the variables of those that give a list.
	reads []*ir.Expr
	rows  map[*ir.Var]bool
	// known has a value that can be computed before the update, for some of the variables that are written after
	// it. Written has all of those.
	known   map[*ir.Var]*ir.Expr
	written map[*ir.Var]bool
	// stuckAt is the position of the first statement that still uses the old collection, or else the length of all.
	stuckAt int
}

func newHoisting(statements []*ir.Expr, at int, u *usage) *hoisting {
	return &hoisting{
		usage: u, all: slices.Clone(statements), at: at, stuckAt: len(statements),
		rows: map[*ir.Var]bool{}, known: map[*ir.Var]*ir.Expr{}, written: map[*ir.Var]bool{},
	}
}

func hoistAbove(statements []*ir.Expr, at int, old *ir.Var, u *usage) *hoisting {
	end := min(at+1+farthestHoist, len(statements))
	if !slices.ContainsFunc(statements[at+1:end], func(s *ir.Expr) bool { return countReads(s, old) > 0 }) {
		return &hoisting{all: statements, at: at, stuckAt: len(statements)}
	}
	h := newHoisting(statements, at, u)
	h.old = old
	h.pass(statements[at])
	for i := at + 1; i < end && !h.written[old]; i++ {
		h.all[i] = h.statement(h.all[i])
		if usesStorage(h.all[i], old) {
			h.stuckAt = i
			break
		}
	}
	return h
}

func (h *hoisting) statements() []*ir.Expr { return slices.Insert(h.all, h.at, h.reads...) }

// pass notes that the reads from here on come after a statement.
func (h *hoisting) pass(s *ir.Expr) {
	if v, _ := soleTarget(s); v != nil && isPlainAssign(s) && h.writes[v] == 1 {
		h.known[v] = h.earlier(s.Args[0])
	}
	s.Visit(func(inner *ir.Expr) {
		for _, v := range inner.Written() {
			h.written[v] = true
		}
		if inner.Op == ir.OpStore {
			h.written[inner.Var] = true
		}
	})
}

func (h *hoisting) statement(s *ir.Expr) *ir.Expr {
	s = rewriteOperands(s, func(e *ir.Expr) *ir.Expr { return h.read(s, e) })
	if s.Op == ir.OpIf || s.Op == ir.OpLabel {
		return withNested(s, func(block *ir.Expr) *ir.Expr {
			statements := slices.Clone(block.Args)
			for i := range statements {
				statements[i] = h.statement(statements[i])
			}
			return ir.Block(statements...)
		})
	}
	h.pass(s)
	return s
}

// read replaces e by a variable that is written before the update, if e reads the old collection or a row of it.
func (h *hoisting) read(at, e *ir.Expr) *ir.Expr {
	if e.Op != ir.OpPrim || len(e.Args) == 0 {
		return e
	}
	isItem := e.Calls(builtin.ItemAt, builtin.AtIndex)
	if !isItem && !e.Calls(builtin.Get, builtin.Lookup) && (!e.Calls(builtin.Len) || e.Args[0].Type.Kinds&ir.Dict == 0) {
		return e
	}
	args := make([]*ir.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = h.earlier(arg)
		if args[i] == nil {
			return e
		}
	}
	from := args[0].Variable()
	if from == nil || from != h.old && !h.rows[from] {
		return e
	}
	value := ir.Call(e.Prim, nil, args...)
	switch items := from.Type.Positions(); {
	case isItem:
		value = restated(ir.Call(builtin.ItemOr, nil, ir.Get(from), args[1], placeholderFor(items)), items)
	case !e.Calls(builtin.Len):
		value = restated(value, ir.Join(from.Type.Values(), ir.UnsetValue.Type))
	}
	v := &ir.Var{Name: "earlier", Type: value.Type}
	h.reads, h.rows[v] = append(h.reads, setAt(at, v, value)), v.Type.Kinds == ir.List
	return ir.Get(v)
}

// placeholderFor gives what stands for an item that is not there. Nothing uses it, but it is unboxed like a real
// one, and may have its own items read in the same way.
func placeholderFor(item *ir.Type) *ir.Expr {
	switch item.Kinds {
	case ir.Bool:
		return ir.BoolConst(false)
	case ir.List:
		return ir.Call(builtin.UniformList, nil)
	}
	return ir.NumberConst(0)
}

// earlier gives an expression that has the value of e but can be evaluated before the update, or nil. It must be
// safe there even though the checks in between have not been made.
func (h *hoisting) earlier(e *ir.Expr) *ir.Expr {
	switch {
	case e.Constant:
		return e
	case e.Op == ir.OpGet && h.written[e.Var]:
		return h.known[e.Var]
	case e.Op == ir.OpGet && (!h.captured[e.Var] || h.writes[e.Var] == 1):
		return e
	case e.Op == ir.OpLoad && !e.Var.Mutable && !h.written[e.Var] && e.Var.Type.Kinds&ir.Unset == 0 && h.earlier(e.Args[0]) == e.Args[0]:
		return e
	case e.Op == ir.OpNarrow && e.Type.Kinds == e.Args[0].Type.Kinds && e.Type.Layout() == e.Args[0].Type.Layout():
		return h.earlier(e.Args[0])
	case e.Op != ir.OpOperator:
		return nil
	case e.Operator == "%" || e.Operator == "/" || e.Operator == ir.Quotient:
		if divisor, known := e.Args[1].Number(); !known || divisor == 0 {
			return nil
		}
	}
	args := make([]*ir.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = h.earlier(arg)
		if args[i] == nil {
			return nil
		}
	}
	return ir.Retyped(e, e.Type, args...)
}

// usesStorage tells whether e needs more of the collection in v than its kind, or the length of a list.
func usesStorage(e *ir.Expr, v *ir.Var) bool {
	if e.Op == ir.OpGet || e.Constant {
		return e.Op == ir.OpGet && e.Var == v
	}
	for i, arg := range e.Args {
		if arg.Variable() == v && onlyMeasures(e, i) {
			continue
		}
		if usesStorage(arg, v) {
			return true
		}
	}
	return false
}

// onlyMeasures tells whether e needs only the kind of its i-th argument, or its length if that is a list. A variable
// has those itself, so they stay right when its storage is changed in place. The size of a dict may be in its storage.
func onlyMeasures(e *ir.Expr, i int) bool {
	if e.Op != ir.OpPrim {
		return e.Op == ir.OpIs || e.Op == ir.OpOperator
	}
	i -= firstArgument(e)
	if i < 0 {
		return false
	}
	param := e.Prim.Param(i)
	return param.Demand == ir.DemandKind && param.ReadOnly && e.Prim.Result == ir.HaltType || param.LengthOnly && argumentsOf(e)[i].Type.Kinds&ir.Dict == 0
}
