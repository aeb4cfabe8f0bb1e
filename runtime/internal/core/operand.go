package core

// AutoInvoke readies an operand: a closure is invoked with $, if that is bound.
func AutoInvoke(t Thread, v, pipe Value) (Value, *Halt) {
	if v.Is(KindClosure) && !pipe.Is(KindUnset) {
		var h *Halt
		if v, h = CallBare(t, v, pipe); h != nil {
			return Value{}, h
		}
	}
	if v.Is(KindInvalid) {
		return Value{}, Access(v)
	}
	return v, nil
}

// NumberOperand is the slow path of an operand of arithmetic.
func NumberOperand(t Thread, v, pipe Value, op string) (float64, *Halt) {
	v, h := AutoInvoke(t, v, pipe)
	if h != nil {
		return 0, h
	}
	if !v.Is(KindNumber) {
		return 0, WrongKind(CodeType, "an operand of "+op+" must be a number", v)
	}
	return v.Number(), nil
}

// BoolOperand is the slow path of an operand of !, && or ||.
func BoolOperand(t Thread, v, pipe Value, op string) (bool, *Halt) {
	v, h := AutoInvoke(t, v, pipe)
	if h == nil && !v.Is(KindBool) {
		h = WrongKind(CodeType, "an operand of "+op+" must be a bool", v)
	}
	return h == nil && v.Bool(), h
}
