package core

// Unpack checks that `destruct<…>` can take count positions from v.
func Unpack(v Value, count int) *Halt {
	if !v.In(1<<KindList | 1<<KindTuple) {
		return WrongKind(CodeType, "what destruct takes positions from must be a list", v)
	}
	if SizeOf(v) != count {
		return Fail(CodeType, "destruct has %d patterns, but the %s has %d elements", count, v.Kind(), SizeOf(v))
	}
	return nil
}

// UnpackKey returns the field that `destruct<name: …>` takes from v, and halts if there is none.
func UnpackKey(v Value, name string) (Value, *Halt) {
	if !v.In(AnyKeyed) {
		return Value{}, WrongKind(CodeType, "what destruct takes keys from must be a dict", v)
	}
	return Index(v, String(name))
}
