package ir

// listAppend writes into a list's spare room in line, where the types show that the item fits.
func (s *specializer) listAppend(call *Expr) *Expr {
	items := join(call.Args[0].Type.items(), call.Args[1].Type).boxed()
	if !items.Uniform() || s.mode == unoptimized {
		return typedNarrow(call, holding(List, items))
	}
	can, push := primCanPush, primPush
	if items.Kinds == Number {
		can, push = primCanPushNumber, primPushNumber
	}
	return typedNarrow(s.holdBoth(call.Args, func(list, item func() *Expr) *Expr {
		return typedIf(typedPrim(can, nil, list()), typedPrim(push, nil, list(), item()), typedPrim(call.Prim, call.Site, list(), item()))
	}), holding(List, items))
}

// reserve gives the seed of a fold room for what it will append to the state in e.Var.
func (s *specializer) reserve(e *Expr, args []*Expr) *Expr {
	seed, room := args[0], args[1]
	if seed.Type.Kinds != List || s.mode == unoptimized {
		return seed
	}
	s.consulted[e.Var] = true
	numbers := typedConstant(s.in.TypeOf(e.Var).items().Kinds == Number)
	return typedNarrow(typedPrim(primReserve, nil, seed, room, numbers), seed.Type)
}

// slice drops the checks that the types of a slice's operands pass.
func slice(call *Expr) *Expr {
	of, bounds := call.Args[0].Type, call.Args[1].Type.Kinds|call.Args[2].Type.Kinds
	unchecked := map[Kinds]*Prim{List: primSliceList, String: primSliceText}[of.Kinds]
	switch {
	case unchecked == nil:
		return call
	case bounds.Within(Number|Unset) && call.Args[3].Op == OpConst && call.Args[3].Type.Kinds == Unset:
		call = typedPrim(unchecked, nil, call.Args[:3]...)
	}
	return typedNarrow(call, of)
}
