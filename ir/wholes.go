package ir

import "math"

const (
	// exactBits bounds the whole numbers on which int64 and float64 arithmetic agree.
	exactBits = 53
	// countBits bounds a length. It is taken to bound a loop's steps too, as so many would take days.
	countBits = 48
)

var wholeType = opaque("int64")

// wholes holds in an int64 the local numbers that are sure to be whole: counts, and sums and
// products of them. An index or a remainder then needs no conversion, nor a check of one.
type wholes struct {
	in *Instance
	// bits bounds the size of each variable that is an int64, as a power of two.
	bits map[*Var]int
	// values is what each variable was given, but for those that are declared in an outer block.
	values   map[*Var]*Expr
	declared map[*Var]bool
}

// whole is an int64 expression, and the bound on its size.
type whole struct {
	*Expr
	bits int
}

func findWholes(in *Instance) {
	w := &wholes{in: in, bits: map[*Var]int{}, values: map[*Var]*Expr{}, declared: map[*Var]bool{}}
	in.Body = w.expr(in.Body)
}

// expr marks a number as whole by making it the conversion of an int64, for its parent to undo.
func (w *wholes) expr(e *Expr) *Expr {
	if e.Op == OpEach {
		w.enterLoop(e)
	}
	switch e = withParts(e, w.expr); {
	case e.Op == OpGet && w.bits[e.Var] > 0:
		return whole{w.in.read(e.Var), w.bits[e.Var]}.number()
	case e.Op == OpDeclare:
		w.declared[e.Var] = true
	case e.Op == OpIf && e.Args[0].Op == OpConst && e.Args[0].Value == false && e.Args[2] == typedNothing:
		return typedNothing
	case e.Op == OpOperator && e.Value == "!":
		return typedNot(e.Args[0])
	case e.Op == OpSet && e.Var.isFixedLocal() && !w.declared[e.Var]:
		return w.set(e)
	case e.Op == OpSlot && e.Args[0].Op == OpGet:
		return w.slot(e)
	case e.Op == OpOperator:
		return wholeOperation(e)
	case e.Op == OpPrim && !e.Constant:
		return wholeCall(e)
	}
	return e
}

func (x whole) number() *Expr {
	converted := typedPrim(primFromWhole, nil, x.Expr)
	converted.Value = x.bits
	return converted
}

func wholeOf(e *Expr) (x whole, ok bool) {
	if n, isNumber := e.Value.(float64); isNumber && e.Op == OpConst && n == math.Trunc(n) && math.Abs(n) <= math.MaxInt32 {
		_, bits := math.Frexp(n)
		return whole{&Expr{Op: OpConst, Value: GoValue{int(n)}, Type: wholeType}, bits}, true
	}
	if e.Prim != primFromWhole {
		return whole{}, false
	}
	return whole{e.Args[0], e.Value.(int)}, true
}

func (w *wholes) hold(v *Var, bits int) { w.in.vars[v], w.bits[v] = wholeType, max(bits, 1) }

// enterLoop finds a range that counts up by one from a whole number.
func (w *wholes) enterLoop(loop *Expr) {
	source := w.values[variableOf(loop.Args[0])]
	if source == nil || source.Prim != primRange || !loop.Args[0].Type.IsSpan() || source.Args[2].Type.Kinds != Unset {
		return
	}
	start, isWhole := wholeOf(source.Args[0])
	if !isWhole || start.bits >= exactBits {
		return
	}
	bits := max(start.bits, countBits) + 1
	if end, isWhole := wholeOf(source.Args[1]); isWhole {
		bits = min(bits, max(start.bits, end.bits))
	}
	w.hold(loop.Var, bits)
}

func (w *wholes) set(e *Expr) *Expr {
	value := e.Args[0]
	w.values[e.Var] = value
	if x, ok := wholeOf(value); ok && value.Op != OpConst && w.in.TypeOf(e.Var).Kinds == Number {
		w.hold(e.Var, x.bits)
		return typedSet(e.Var, x.Expr)
	}
	return e
}

// slot reads past a struct to the variable that its field was given.
func (w *wholes) slot(e *Expr) *Expr {
	if record := w.values[e.Args[0].Var]; record != nil && record.Op == OpRecord {
		field := record.Args[e.Value.(int)]
		if x, ok := wholeOf(field); ok && variableOf(x.Expr) != nil && e.Type.Kinds == Number {
			return field
		}
	}
	return e
}

func wholeOperation(e *Expr) *Expr {
	if len(e.Args) != 2 || e.Args[0].Op == OpConst && e.Args[1].Op == OpConst {
		return e
	}
	a, isWhole := wholeOf(e.Args[0])
	b, bothWhole := wholeOf(e.Args[1])
	if !isWhole || !bothWhole {
		return e
	}
	bits := max(a.bits, b.bits) + 1
	switch {
	case e.Type.Kinds == Bool:
		return typed(e, boolType, a.Expr, b.Expr)
	case e.Value == "*":
		bits = a.bits + b.bits
	case e.Value == "%" && b.Op == OpConst && b.bits > 0:
		bits = b.bits
	case e.Value != "+" && e.Value != "-":
		return e
	}
	if bits > exactBits {
		return e
	}
	return whole{typed(e, wholeType, a.Expr, b.Expr), bits}.number()
}

func wholeCall(e *Expr) *Expr {
	if e.callsBuiltin("len") && e.Prim.builtin.On&List != 0 {
		return whole{typedPrim(primWholeLength, nil, e.Args...), countBits}.number()
	}
	switch e.Prim {
	case primFinite:
		if _, ok := wholeOf(e.Args[0]); ok && e.Pure() {
			return typedConstant(true)
		}
	case primHasIndex, primAtIndex, primHasItem, primItemAt, primHasByte, primByteAt:
		if i, ok := wholeOf(e.Args[1]); ok && i.Op != OpConst {
			return typed(e, e.Type, e.Args[0], i.Expr)
		}
	}
	return e
}
