package ir

var enumeratedKeys = []any{"index", "value"}

func enumeratedItem(source *Type) *Type {
	return recordType(enumeratedKeys, []*Expr{{Type: numberType}, {Type: source.items()}})
}

// enumerateInPlace keeps a list as it is if only loops read its `enumerate`. They count instead.
func enumerateInPlace(in *Instance) {
	lists, loops := map[*Var]*Type{}, map[*Var]int{}
	in.Body.Walk(func(e *Expr) bool {
		switch {
		case e.Op == OpSet && e.Var.isFixedLocal():
			if call := unnarrowed(e.Args[0]); call.callsBuiltin("enumerate") && call.Args[0].Type.Kinds == List {
				lists[e.Var] = call.Args[0].Type
			}
		case e.Op == OpEach || e.Prim == primCapacity:
			if e.Args[0].Op == OpGet {
				loops[e.Args[0].Var]++
			}
		}
		return !e.Constant
	})
	if len(lists) == 0 {
		return
	}
	reads := readCounts(in.Body)
	inPlace := func(v *Var) bool { return lists[v] != nil && loops[v] == reads[v] }
	in.Body = rewrite(in.Body, func(e *Expr) *Expr {
		switch {
		case e.Op == OpSet && inPlace(e.Var):
			call := unnarrowed(e.Args[0])
			return typedSeq(typedSet(e.Var, call.Args[0]), typedPrim(primCheckLength, call.Site, in.read(e.Var)))
		case e.Op == OpEach && e.Args[0].Op == OpGet && inPlace(e.Args[0].Var):
			return counting(in, e, lists[e.Args[0].Var])
		}
		return e
	})
}

func counting(in *Instance, loop *Expr, list *Type) *Expr {
	if list.items().Never() {
		return typedNothing
	}
	count, index, value := in.mutable("count", wholeType), &Var{Name: "index"}, &Var{Name: "value"}
	in.vars[index], in.vars[value] = numberType, list.items()
	shape := enumeratedItem(list).unpacked()
	item := typed(&Expr{Op: OpRecord, Value: enumeratedKeys}, shape, in.read(index), in.read(value))
	body := typedSeq(
		typedSet(index, whole{in.read(count), countBits}.number()),
		typedSet(count, typed(operator("+"), wholeType, in.read(count), typedConstant(GoValue{1}))),
		typedSet(loop.Var, item),
		in.receiving(loop.Var, shape, loop.Args[1]))
	return typedSeq(typedDeclare(count), typed(&Expr{Op: OpEach, Var: value, Site: loop.Site}, voidType, loop.Args[0], body))
}
