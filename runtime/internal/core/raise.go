package core

// CallAtom is `#A(message, payload)`, which makes an invalid value. The message and the payload may each be
// Unset.
func CallAtom(atom, message, payload Value) (Value, *Halt) {
	if message.Is(KindUnset) {
		message = String("")
	}
	if payload.Is(KindUnset) {
		payload = EmptyDict
	}
	if !message.Is(KindString) || !payload.Is(KindDict) {
		return Value{}, Fail(CodeArgumentType, "an atom is called with a message and a dict, not with a %s and a %s",
			message.Kind(), payload.Kind())
	}
	return Failure(atom.Text(), message.Text(), "script", payload, nil).Value(), nil
}

// AtomError is `#A(message)` for a message that is known to be a string, so it cannot halt.
func AtomError(atom, message Value) Value {
	return Failure(atom.Text(), message.Text(), "script", EmptyDict, nil).Value()
}

// Signal is the halt that `raise(v)` stands for.
func Signal(v Value) *Halt {
	switch v.Kind() {
	case KindInvalid:
		return v.Status()
	case KindAtom:
		return Failure(v.Text(), "", "script", Value{}, nil)
	case KindString:
		return Failure(CodeRaised, v.Text(), "script", Value{}, nil)
	default:
		return WithField(Failure(CodeRaised, "raised a "+v.Kind().String(), "script", Value{}, nil), "value", v)
	}
}

// Placed sets the site of an invalid value that has none yet. It returns any other value as it is.
func Placed(v Value, site *Site) Value {
	if v.Is(KindInvalid) {
		return v.Status().At(site).Value()
	}
	return v
}

// MalformedAtom returns the invalid value of an atom literal whose name is not allowed, such as #Qq1.
func MalformedAtom(name string) Value {
	return Fail(CodeUnknownAtom, "#%s is not an atom: a name has only capitals, digits and _", name).Value()
}

// Must returns the uncatchable halt of `must` on an invalid value.
func Must(invalid Value) *Halt {
	cause := invalid.Status()
	h := WithField(Fatal(CodeMust, "panic-unwrap: %s", DescribeHalt(cause)), "cause", invalid)
	h.status.cause = cause.Cause()
	return h
}

// DescribeHalt returns the message of a halt, or its atom if the message is empty.
func DescribeHalt(h *Halt) string {
	if message := h.Message(); message != "" {
		return message
	}
	return "#" + h.Code()
}

// Raised returns the uncatchable halt of `error`. If culprit or the message is an invalid value, the trace
// gets a wrap frame that holds its status.
func Raised(message, culprit Value) *Halt {
	switch message.Kind() {
	case KindString:
	case KindInvalid:
		message, culprit = String(DescribeHalt(message.Status())), message
	default:
		return Fail(CodeType, "error requires string, got %s", message.KindName())
	}
	h := Fatal(CodeError, "%s", message.Text())
	if culprit.Is(KindInvalid) {
		h.status.cause = culprit.Status().Cause()
		h = h.push(frameWrap)
		h.wrapped = culprit.Status()
	}
	return h
}

// AssertionFailed is the halt of `assert`.
func AssertionFailed(message Value) *Halt { return Fatal(CodeAssertion, "%s", message.Text()) }

// Break makes the halt that carries a `break` and its value out of a closure, to the loop that called it. If
// no loop takes it, it is an ordinary uncatchable halt.
func Break(value Value) *Halt {
	h := Fatal(CodeType, "break has no loop to leave: only while, do, seq and acc take it")
	h.status.breaks, h.status.payload = true, value
	return h
}

// IsBreak tells whether h came from Break.
func IsBreak(h *Halt) bool { return h.status.breaks }

// BreakValue is the value given to Break.
func BreakValue(h *Halt) Value { return h.status.payload }

// StopBreak turns a halt from Break into an ordinary uncatchable one, and returns any other as it is. An
// operator that does not take `break` calls it, so that a loop further out does not take it either.
func StopBreak(h *Halt) *Halt {
	if h.status.breaks {
		return h.restated(func(s *status) { s.breaks, s.payload = false, Value{} })
	}
	return h
}
