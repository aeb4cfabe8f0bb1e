package core

// AutoInvoke prepares an operand of an operator. If it is a closure and $ is bound, the operand is the result
// of calling it with $, which is given as pipe. An invalid operand halts.
func AutoInvoke(t Thread, v, pipe Value) (Value, *Halt) {
	if v.Is(KindClosure) && !pipe.Is(KindUnset) && (!IsRemote(v) || !v.Closure().code.takes(0)) {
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

// NumberOperand is called for an operand of the arithmetic operator op that is not a number as it stands. It
// invokes a closure as AutoInvoke does, and halts unless that gives a number.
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

// BoolOperand is called for an operand of !, && or || that is not a bool as it stands. It invokes a closure
// as AutoInvoke does, and halts unless that gives a bool.
func BoolOperand(t Thread, v, pipe Value, op string) (bool, *Halt) {
	v, h := AutoInvoke(t, v, pipe)
	if h == nil && !v.Is(KindBool) {
		h = WrongKind(CodeType, "an operand of "+op+" must be a bool", v)
	}
	return h == nil && v.Bool(), h
}
