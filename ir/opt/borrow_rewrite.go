package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// borrowRewriter writes the reads of borrowed variables anew, and notes what that takes.
type borrowRewriter struct {
	*borrowing
	at            *ir.Expr
	conversions   []conversion
	isReadInPlace map[*ir.Var]bool
}

func (b *borrowing) rewrite(program *ir.Program) {
	for v, f := range b.held {
		v.Type = ir.Unconverted(f)
	}
	r := &borrowRewriter{borrowing: b, isReadInPlace: map[*ir.Var]bool{}}
	for _, in := range program.Instances {
		in.Body = rewriteStatements(in.Body, r.operands)
		foldPaths(in)
	}
}

// operands gives a statement with its own operands rewritten.
func (r *borrowRewriter) operands(s *ir.Expr) *ir.Expr {
	r.at = s
	args, call := slices.Clone(s.Args), s.Invocation()
	switch {
	case s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda:
		return s
	case isPlainAssign(s):
		args = r.valuesFor(s.Vars, s.Args)
	case call != nil && call.Op == ir.OpDirect:
		args[0] = ir.Retyped(call, call.Type, r.valuesFor(call.Instance.Params, call.Args)...)
	case call != nil && call.Prim.Host != nil && len(s.Vars) == 1 && r.held[s.Vars[0]] != nil:
		lending := *call.Prim
		lending.Go, lending.Result = call.Prim.Host.GoLending, ir.Unconverted(call.Prim.Host.Lent)
		args[0] = ir.Call(&lending, call.Site, r.value(call).Args...)
	default:
		for i, operand := range s.Operands() {
			args[i] = r.value(operand)
		}
	}
	return ir.Statement(s, args...)
}

func (r *borrowRewriter) valuesFor(targets []*ir.Var, values []*ir.Expr) []*ir.Expr {
	changed := make([]*ir.Expr, len(values))
	for i, value := range values {
		if r.held[targets[i]] != nil {
			changed[i] = r.inPlace(value)
		} else {
			changed[i] = r.value(value)
		}
	}
	return changed
}

// inPlace gives a borrowed value as Go has it, for a use that needs no conversion.
func (r *borrowRewriter) inPlace(e *ir.Expr) *ir.Expr {
	r.isReadInPlace[rootOf(e)] = true
	return r.path(e)
}

func (r *borrowRewriter) path(e *ir.Expr) *ir.Expr {
	e = e.Bare()
	t := ir.Unconverted(r.typeOf(e))
	whole, key, position := selection(e)
	switch {
	case whole == nil:
		return ir.Retyped(e, t)
	case position == nil:
		return ir.Call(builtin.Instance(builtin.GoMember, t, nil), nil, r.inPlace(whole), ir.GoStringConst(key))
	}
	slice := r.inPlace(whole)
	return ir.Call(builtin.Instance(builtin.GoItem, t, nil), nil, slice, positionIn(slice, r.value(position), e.Calls(builtin.AtIndex)))
}

// value gives an expression as a value of rill.
func (r *borrowRewriter) value(e *ir.Expr) *ir.Expr {
	bare := e.Bare()
	switch f := r.typeOf(bare); {
	case e.Constant:
		return e
	case f != nil:
		r.conversions = append(r.conversions, conversion{r.at, bare})
		convert := builtin.Instance(builtin.HelperConvert, f.Type, nil)
		convert.Makes, convert.ConstantTime = ir.Deep, f.Type.Layout() != ir.Boxed
		return known(ir.Call(convert, nil, r.path(bare)), e.Type)
	case bare.Calls(builtin.Len) && r.isSlice(bare.Args[0]):
		return known(ir.Call(builtin.GoLength, nil, r.inPlace(bare.Args[0])), e.Type)
	case bare.Calls(builtin.HasItem, builtin.HasIndex) && r.isSlice(bare.Args[0]):
		slice := r.inPlace(bare.Args[0])
		return ir.Call(builtin.GoInRange, nil, slice, positionIn(slice, r.value(bare.Args[1]), bare.Calls(builtin.HasIndex)))
	}
	args := make([]*ir.Expr, len(bare.Args))
	for i, arg := range bare.Args {
		if bare.Op == ir.OpPrim && r.isSlice(arg) && onlyMeasures(bare, i) {
			args[i] = ir.Call(builtin.ListOfLength, nil, lengthOf(r.inPlace(arg)))
		} else {
			args[i] = r.value(arg)
		}
	}
	if slices.Equal(args, bare.Args) {
		return e
	}
	return known(ir.Retyped(bare, bare.Type, args...), e.Type)
}

func (b *borrowing) isSlice(e *ir.Expr) bool { return b.typeOf(e) != nil && b.typeOf(e).Item != nil }

// foldPaths replaces each borrowed variable that only names a part of another by the way to that part, as in
// order.Lines[i]. That spares the copy of a struct.
func foldPaths(in *ir.Instance) {
	for {
		u, paths := usageOf(in), map[*ir.Var]*ir.Expr{}
		in.Body.EachStatement(func(s *ir.Expr) {
			v, value := soleTarget(s)
			if v == nil || v.Type.Foreign == nil || !isPlainAssign(s) || u.writes[v] != 1 || u.reads[v] == 0 {
				return
			}
			// The variables of the path have to keep their values, and to stay until this one has been replaced.
			if !value.Contains(func(e *ir.Expr) bool {
				return e.Op == ir.OpLoad || e.Op == ir.OpGet && (u.writes[e.Var] != 1 || paths[e.Var] != nil || u.captured[v] && !slices.Contains(in.Params, e.Var))
			}) {
				paths[v] = value
			}
		})
		if len(paths) == 0 {
			return
		}
		for v := range paths {
			v.Named = false
		}
		substitute(in, paths)
		removeDeadCode(in)
	}
}
