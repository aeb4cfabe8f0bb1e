package ir

import "math"

// refine picks the cheapest form of a runtime call that the types of its arguments allow, and
// the narrowest type for its result.
func (s *specializer) refine(e *Expr, args []*Expr) *Expr {
	if e.Prim.inspect != nil {
		id, message, hint := e.Prim.inspect(args)
		s.judge(e, id, message, hint)
		return typedNothing
	}
	if cheaper := s.refineAccess(e, args); cheaper != nil {
		return cheaper
	}
	call := typedPrim(e.Prim, e.Site, args...)
	switch e.Prim {
	case primFinite:
		if args[0].Op == OpConst {
			return typedConstant(true)
		}
	case primEqual, primSameKey:
		return s.equality(call)
	case primCompare:
		if args[0].Type.Kinds == String && args[1].Type.Kinds == String {
			return s.compareText(args)
		}
	case primVacant:
		return s.vacancy(e, call)
	case primCapacity:
		return capacity(args[0])
	case primMaxStepsOver:
		return maxStepsOver(args[0])
	case primListLiteral:
		items := neverType
		for _, arg := range args {
			items = join(items, arg.Type)
		}
		if items.Never() || items.Uniform() {
			call = typedPrim(primUniformList, e.Site, args...)
		}
		return typedNarrow(call, holding(List, items))
	case primListAppend:
		return s.listAppend(call)
	case primReserve:
		return s.reserve(e, args)
	case primListConcat:
		return typedNarrow(call, holding(List, join(args[0].Type.items(), args[1].Type.items())))
	case primSlice:
		return slice(call)
	case primFitArgument:
		if args[0].Type.Kinds.Within(Number | Bool | String | Atom | Closure) {
			return typedNarrow(call, args[0].Type)
		}
	}
	s.noteBoxing(call)
	if row := e.Prim.builtin; row != nil {
		return typedNarrow(s.withFastPath(call), resultOf(e.Prim, args))
	}
	return call
}

// holdBoth is hold for two values.
func (s *specializer) holdBoth(args []*Expr, body func(a, b func() *Expr) *Expr) *Expr {
	return s.hold("left", args[0], func(a func() *Expr) *Expr {
		return s.hold("right", args[1], func(b func() *Expr) *Expr { return body(a, b) })
	})
}

// withFastPath does the usual case of `.at` in line. Go cannot inline it together with the rest.
func (s *specializer) withFastPath(call *Expr) *Expr {
	if !call.callsBuiltin("at") || call.Prim.builtin.On == Tuple || s.mode == unoptimized {
		return call
	}
	return s.holdBoth(call.Args, func(v, i func() *Expr) *Expr {
		if v().Type.Kinds == List {
			return typedIf(typedPrim(primHasItem, nil, v(), i()), typedPrim(primItemAt, nil, v(), i()), typedThrow(primOutOfRange, call.Site, v(), i()))
		}
		return typedIf(typedPrim(primHasByte, nil, v(), i()), typedPrim(primByteAt, nil, v(), i()), typedPrim(call.Prim, call.Site, v(), i()))
	})
}

// compareText orders a string and a character literal by their bytes, as a scanner does all the time.
func (s *specializer) compareText(args []*Expr) *Expr {
	literal, ok := keyOf(args[1])
	if !ok || len(literal) != 1 || literal == "\x00" {
		return typedPrim(primCompareText, nil, args...)
	}
	return typedPrim(primCompareByte, nil, args[0], typedConstant(GoValue{int(literal[0])}))
}

// sameText compares with a literal as Go does, which takes no call.
func sameText(a, b *Expr) *Expr {
	literal, ok := keyOf(b)
	if atom, isAtom := b.Value.(AtomName); isAtom {
		literal, ok = string(atom), true
	}
	if !ok {
		return typedPrim(primSameText, nil, a, b)
	}
	return operate("==", typedPrim(primText, nil, a), typedConstant(GoValue{literal}))
}

// Uniform tells whether values of the type are valid and all of one kind.
func (t *Type) Uniform() bool { return t.Kinds.Single() && t.Kinds.Within(Valid) }

// noteBoxing keeps a variable boxed if the runtime is handed it, rather than boxing at each use.
func (s *specializer) noteBoxing(call *Expr) {
	for _, arg := range call.Args {
		if v := variableOf(arg); v != nil && v.Written && arg.Type.Unboxed && arg.Type.Kinds == Dict && call.Type != haltType {
			s.in.boxed[v] = true
			s.invalidate(s.in)
		}
	}
}

func resultOf(p *Prim, args []*Expr) *Type {
	result := p.builtin.Result
	switch result.From {
	case SameValue:
		return args[0].Type.boxed()
	case OneItem:
		return args[0].Type.items()
	case SameItems:
		if args[0].Type.Kinds == List && result.Kinds&Ordered != 0 {
			result.Kinds = List
		}
		return holding(result.Kinds, args[0].Type.items())
	case Copies:
		return holding(result.Kinds, args[0].Type)
	case GroupedItems:
		return holding(result.Kinds, holding(List, args[0].Type.items()))
	}
	if p.Host == nil && p.builtin.Name == "enumerate" && args[0].Type.Kinds.Within(sources) {
		return holding(List, enumeratedItem(args[0].Type))
	}
	if p.Host == nil || p.Host.Fields == nil {
		return result.typ()
	}
	values := map[any]*Expr{}
	for name, kinds := range p.Host.Fields {
		values[name] = &Expr{Type: ofKinds(kinds)}
	}
	shaped := record(values)
	dict := recordType(shaped.Value.([]any), shaped.Args)
	if result.Kinds&Dict != 0 {
		return join(dict, ofKinds(result.Kinds&^Dict))
	}
	if result.Items&^Dict != 0 {
		dict = join(dict, ofKinds(result.Items&^Dict))
	}
	return holding(result.Kinds, dict)
}

func capacity(source *Expr) *Expr {
	switch {
	case source.Type.IsSpan():
		return typedPrim(primSpanCapacity, nil, source)
	case source.Type.Kinds&(List|String) != 0:
		return typedPrim(primCapacity, nil, source)
	}
	return typedConstant(GoValue{0})
}

// maxStepsOver reads the source only if its type leaves the limit open, so that loops can still be joined.
func maxStepsOver(source *Expr) *Expr {
	switch kinds := source.Type.Kinds; {
	case kinds.Within(List | String | Ordered):
		return typedPrim(primMaxItems, nil)
	case kinds == Iterator:
		return typedPrim(primMaxIterations, nil)
	}
	return typedPrim(primMaxStepsOver, nil, source)
}

func (s *specializer) equality(call *Expr) *Expr {
	const scalars = Number | Bool | String | Atom
	a, b := call.Args[0].Type.Kinds, call.Args[1].Type.Kinds
	switch {
	case a == b && a == Number:
		return operate("==", call.Args...)
	case a == b && (a == String || a == Atom):
		return sameText(call.Args[0], call.Args[1])
	case (a | b).Within(scalars) && a&b == 0:
		return typedSeq(call.Args[0], call.Args[1], typedConstant(false))
	case (a | b).Within(scalars):
		return typedPrim(primSameKey, nil, call.Args...)
	case (b == String || b == Atom) && a&b != 0:
		return s.holdBoth(call.Args, func(x, text func() *Expr) *Expr {
			return typedIf(test(is(nil, b), x()), sameText(x(), text()), typedPrim(call.Prim, call.Site, x(), text()))
		})
	}
	return call
}

func (s *specializer) vacancy(e, call *Expr) *Expr {
	value := call.Args[0]
	kinds := value.Type.Kinds
	if e.doubt != nil && (kinds == Number || kinds == Bool) && value.Op != OpConst && s.arrivals[e.Label] == nil {
		id, message, hint := e.doubt(value.Type)
		s.judge(e, id, message, hint)
	} else {
		s.judge(e, "", "", "")
	}
	switch kinds {
	case Number:
		return operate("==", value, typedConstant(0.0))
	case Bool:
		return typedNot(value)
	case Invalid:
		return typedSeq(value, typedConstant(true))
	}
	if kinds.Within(Number | Invalid) {
		return typedPrim(primVacantNumber, nil, value)
	}
	return call
}

// operate applies a Go operator to numbers, or ! to a bool, and folds constants.
func operate(op string, args ...*Expr) *Expr {
	if op == "!" {
		return typedNot(args[0])
	}
	a, aKnown := args[0].Value.(float64)
	b, bKnown := args[len(args)-1].Value.(float64)
	result := numberType
	var folded any
	switch op {
	case "+":
		folded = a + b
	case "-":
		if folded = a - b; len(args) == 1 {
			folded = -a
		}
	case "*":
		folded = a * b
	case "/":
		folded = a / b
	case "%":
		folded = math.Mod(a, b)
	default:
		result = boolType
		folded = map[string]bool{"==": a == b, "!=": a != b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b}[op]
	}
	if n, isNumber := folded.(float64); aKnown && bKnown && (!isNumber || !math.IsInf(n, 0) && !math.IsNaN(n)) {
		return typedConstant(folded)
	}
	return typed(operator(op), result, args...)
}
