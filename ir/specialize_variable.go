package ir

func (s *specializer) get(v *Var) *Expr {
	if alias := s.aliases[v]; alias != nil && alias.Constant {
		return alias
	} else if alias != nil {
		v = variableOf(alias)
	}
	if v.literal != nil && v.literal.Op == OpConst && s.mode != unoptimized {
		return s.constant(v.literal)
	}
	if v.Frame != nil {
		if v.readers == nil {
			v.readers = &instanceSet{}
		}
		v.readers.add(s.in)
	} else if v.Mutable {
		s.consulted[v] = true
	}
	t := s.in.TypeOf(v)
	if t.Never() && v.flag {
		return typedConstant(false)
	} else if t.Never() {
		s.mistakes++
		return unreachable
	}
	read := typed(get(v), t)
	if known := s.facts[v]; known != nil {
		return typedNarrow(read, known)
	}
	return read
}

// assign is set, except that a variable which only copies another becomes a name for it.
func (s *specializer) assign(v *Var, value *Expr) *Expr {
	source := variableOf(value)
	if source == nil || v.Mutable || v.Frame != nil || v.literal != nil || s.declared[v] || value.Type.Unboxed {
		return s.set(v, value)
	}
	if v.Written && !source.Written && source.Frame == nil {
		source.Name = v.Name
	}
	s.alias(v, value)
	s.pinned[source] = true
	return typedNothing
}

func (s *specializer) alias(v *Var, value *Expr) {
	if s.aliases[v] = value; value.Op == OpNarrow && !value.Constant {
		s.learn(variableOf(value), value.Type)
	}
}

func (s *specializer) set(v *Var, value *Expr) *Expr {
	t, old := value.Type, s.in.TypeOf(v)
	if v.Frame != nil || s.in.boxed[v] {
		t = t.boxed()
	}
	if v.Frame != nil || v.Mutable {
		t = s.widened(old, t)
	}
	if v.loopState && !s.mayHoldMethods(t) {
		t = t.unpacked()
	}
	if s.mode == unoptimized {
		t = t.erased()
	}
	if v.Frame == nil {
		s.in.vars[v] = t
	} else {
		v.Type = t
	}
	if !t.same(old) {
		if s.consulted[v] {
			s.invalidate(s.in)
		}
		v.readers.each(s.invalidate)
	}
	return typedSet(v, value)
}

// widened joins types, and gives up on structure in an instance that is slow to settle.
func (s *specializer) widened(old, more *Type) *Type {
	const patientPasses = 24
	t := join(old, more)
	if s.in.passes > patientPasses && !old.Never() && !t.boxed().same(old.boxed()) {
		return t.erased()
	}
	return t
}

// let binds a temporary, where it cannot be done without.
func (s *specializer) let(v *Var, x *Expr, body func() *Expr) *Expr {
	return onValue(x, func(value *Expr) *Expr {
		if variableOf(value) != nil || value.Constant && value.Pure() {
			s.alias(v, value)
			return body()
		}
		bound, rest := s.set(v, value), body()
		if s.in.vars[v].same(value.Type) && !s.pinned[v] {
			if merged := sink(v, value, rest); merged != nil {
				return merged
			}
		}
		return typedSeq(bound, rest)
	})
}

// hold is let for a typed value.
func (s *specializer) hold(name string, value *Expr, body func(read func() *Expr) *Expr) *Expr {
	v := &Var{Name: name}
	return s.let(v, value, func() *Expr { return body(func() *Expr { return s.get(v) }) })
}
