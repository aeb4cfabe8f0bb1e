package specialize

import "github.com/rillc/rillc/ir"

func (p *pass) get(v *ir.Var) *ir.Expr {
	switch {
	case p.aliases[v] != nil:
		return p.known(p.aliases[v])
	case v.Literal != nil && v.Literal.Op == ir.OpConst && p.mode != Unoptimized:
		return v.Literal
	case v.Frame != nil:
		if p.readers[v] == nil {
			p.readers[v] = &jobSet{}
		}
		p.readers[v].add(p.job)
	case v.Mutable:
		p.consulted[v] = true
	}
	switch t := p.job.typeOf(v); {
	case !t.Never():
		return p.known(ir.Retyped(&ir.Expr{Op: ir.OpGet, Var: v}, t))
	case v.Flag:
		return ir.BoolConst(false)
	}
	p.mistakes++
	return ir.Unreachable
}

func (p *pass) declare(v *ir.Var) *ir.Expr {
	p.declared[v] = true
	if v.Frame != nil {
		return ir.Nothing
	}
	if v.Type != nil {
		p.job.vars[v] = v.Type
	}
	return ir.Declare(v)
}

// assign is set, except that a variable which only copies another becomes a name for it.
func (p *pass) assign(v *ir.Var, value *ir.Expr) *ir.Expr {
	source := value.Variable()
	if source == nil || source.Mutable || !v.IsFixedLocal() || v.Literal != nil || p.declared[v] {
		return p.set(v, value)
	}
	// The variable is where the data can be converted to a layout of its own.
	if v.Named && value.Type.RevealsParts(p.job.typeOf(source)) {
		delete(p.aliases, v)
		return p.set(v, value)
	}
	if v.Named && !source.Named && source.Frame == nil {
		source.Name, source.Named = v.Name, true
	}
	p.aliases[v] = value
	return ir.Nothing
}

func (p *pass) set(v *ir.Var, value *ir.Expr) *ir.Expr {
	old := p.job.typeOf(v)
	t := p.widened(p.job, old, value.Type)
	if v.Frame == nil {
		p.job.vars[v] = t
	} else {
		v.Type = t
	}
	if !t.Same(old) {
		if p.consulted[v] {
			p.invalidate(p.job)
		}
		p.readers[v].each(p.invalidate)
	}
	if v.IsFixedLocal() && value.Effects == 0 && p.mode != Unoptimized {
		p.definitions[v] = value
	}
	return ir.Set(v, value)
}

// receive types a variable that a loop or the runtime fills, and tells whether it ever does.
func (p *pass) receive(v *ir.Var, t *ir.Type) bool {
	p.job.vars[v] = p.widened(p.job, ir.NeverType, t)
	return !t.Never()
}

// let binds a temporary, where it cannot be done without.
func (p *pass) let(v *ir.Var, x *ir.Expr, body func() *ir.Expr) *ir.Expr {
	return ir.OnValue(x, func(value *ir.Expr) *ir.Expr {
		if _, isPlace := placeOf(value); isPlace || value.Constant {
			p.aliases[v] = value
			return body()
		}
		delete(p.aliases, v)
		bound := p.set(v, value)
		return ir.Seq(bound, body())
	})
}

// hold evaluates typed values in order, for body to read any number of times.
func (p *pass) hold(values []*ir.Expr, body func(held []*ir.Expr) *ir.Expr) *ir.Expr {
	held := make([]*ir.Expr, len(values))
	var from func(i int) *ir.Expr
	from = func(i int) *ir.Expr {
		if i == len(values) {
			return body(held)
		}
		return p.holdOne("value", values[i], func(value *ir.Expr) *ir.Expr {
			held[i] = value
			return from(i + 1)
		})
	}
	return from(0)
}

func (p *pass) holdOne(name string, value *ir.Expr, body func(held *ir.Expr) *ir.Expr) *ir.Expr {
	v := &ir.Var{Name: name}
	return p.let(v, value, func() *ir.Expr { return body(p.get(v)) })
}
