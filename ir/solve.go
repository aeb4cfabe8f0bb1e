package ir

import (
	"slices"

	"github.com/rillc/rillc/parser"
)

// maxInstances bounds the copies of one function. Further calls share one that takes anything.
const maxInstances = 12

// instanceSet keeps its order, so that compiling is deterministic.
type instanceSet struct {
	order   []*Instance
	members map[*Instance]bool
}

func (set *instanceSet) add(in *Instance) {
	if set.members[in] {
		return
	}
	if set.members == nil {
		set.members = map[*Instance]bool{}
	}
	set.order, set.members[in] = append(set.order, in), true
}

func (set *instanceSet) each(visit func(*Instance)) {
	if set != nil {
		for _, in := range set.order {
			visit(in)
		}
	}
}

// instance finds or makes the copy of fn for some argument types.
func (l *linker) instance(fn *Function, params []*Type) *Instance {
	find := func() *Instance {
		for _, in := range fn.instances {
			if in != fn.Dynamic && slices.EqualFunc(in.Params, params, (*Type).same) {
				return in
			}
		}
		return nil
	}
	if l.mode == optimized {
		if in := find(); in != nil {
			return in
		}
	}
	if l.mode != optimized || len(fn.instances) >= maxInstances {
		params = anyParams(fn)
	}
	if in := find(); in != nil {
		return in
	}
	return l.newInstance(fn, params, nil)
}

func anyParams(fn *Function) []*Type { return slices.Repeat([]*Type{maybeType}, len(fn.Receivers())) }

// newInstance specialises fn at once, so that its caller usually sees its final result type.
// A result that is given is fixed.
func (l *linker) newInstance(fn *Function, params []*Type, result *Type) *Instance {
	in := &Instance{Func: fn, Params: params, Result: result, fixedResult: result != nil}
	if result == nil {
		in.Result = neverType
	}
	l.start(in)
	return in
}

func (l *linker) start(in *Instance) {
	in.Func.instances = append(in.Func.instances, in)
	in.vars, in.boxed, in.dirty = map[*Var]*Type{}, map[*Var]bool{}, true
	l.settle(in)
}

// invalidate has an instance specialised again, since a type that it relied on has grown.
func (l *linker) invalidate(in *Instance) {
	if !in.dirty {
		in.dirty = true
		l.dirty = append(l.dirty, in)
	}
}

// solve settles every instance. Closures go first, since the top level depends on them all.
func (l *linker) solve() {
	for len(l.dirty) > 0 {
		round := l.dirty
		l.dirty = nil
		closuresLeft := slices.ContainsFunc(round, func(in *Instance) bool { return in.dirty && in.Func.isCall })
		for _, in := range round {
			if in.Func.isCall || !closuresLeft {
				l.settle(in)
			} else if in.dirty {
				l.dirty = append(l.dirty, in)
			}
		}
	}
}

func (l *linker) settle(in *Instance) {
	for in.dirty {
		in.dirty, in.verdicts = false, map[*Expr]*parser.Diagnostic{}
		in.passes++
		s := &specializer{
			linker: l, in: in,
			aliases: map[*Var]*Expr{}, facts: map[*Var]*Type{}, arrivals: map[any]*Type{},
			consulted: map[*Var]bool{}, declared: map[*Var]bool{}, pinned: map[*Var]bool{},
		}
		for i, v := range in.Func.Receivers() {
			in.vars[v] = in.Params[i]
		}
		in.typed = s.expr(in.Func.body)
		result := s.widened(in.Result, in.typed.Type)
		if l.mode == unoptimized {
			result = result.erased()
		}
		if !in.fixedResult && !result.same(in.Result) {
			in.Result = result
			in.callers.each(l.invalidate)
		}
	}
}
