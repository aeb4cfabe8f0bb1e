package ir

import "slices"

// What the passes over a finished instance share.

// rewrite applies change to e and everything under it, parents last.
func rewrite(e *Expr, change func(*Expr) *Expr) *Expr {
	return change(withParts(e, func(part *Expr) *Expr { return rewrite(part, change) }))
}

// withParts is e with change applied to its arguments, unless it is a constant.
func withParts(e *Expr, change func(*Expr) *Expr) *Expr {
	if e.Constant {
		return e
	}
	var args []*Expr
	for i, arg := range e.Args {
		if changed := change(arg); changed != arg {
			if args == nil {
				args = slices.Clone(e.Args)
			}
			args[i] = changed
		}
	}
	if args == nil {
		return e
	}
	return typed(e, e.Type, args...)
}

func readCounts(body *Expr) map[*Var]int {
	reads := map[*Var]int{}
	body.Walk(func(e *Expr) bool {
		if e.Op == OpGet {
			reads[e.Var]++
		}
		return !e.Constant
	})
	return reads
}

// flatten appends the steps of nested sequences.
func flatten(steps []*Expr, e *Expr) []*Expr {
	if e.Op != OpSeq || len(e.Args) == 0 {
		return append(steps, e)
	}
	for _, step := range e.Args {
		steps = flatten(steps, step)
	}
	return steps
}

// isFixedLocal tells whether one function alone sees v, and gives it one value.
func (v *Var) isFixedLocal() bool { return !v.Mutable && v.Frame == nil }

func (in *Instance) mutable(name string, t *Type) *Var {
	v := &Var{Name: name, Mutable: true}
	in.vars[v] = t
	return v
}

func (in *Instance) read(v *Var) *Expr { return typed(get(v), in.TypeOf(v)) }

// receiving is a loop's body for an item that no list has held, so that a struct stays one.
func (in *Instance) receiving(item *Var, given *Type, body *Expr) *Expr {
	if !given.Unboxed || given.Kinds != Dict || !given.boxed().same(in.TypeOf(item)) {
		return body
	}
	in.vars[item] = given
	return rewrite(body, func(e *Expr) *Expr {
		if e.Op == OpGet && e.Var == item {
			return in.read(item)
		}
		return e
	})
}
