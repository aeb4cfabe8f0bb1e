package machine

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// converted changes how a value is held. The IR has shown that it fits, and knows these numbers of it.
func converted(value anyOperand, to class, known ir.Numbers) anyOperand {
	switch o := value.(type) {
	case operand[int64]:
		return convertedInt(o, to, known)
	case operand[float64]:
		return convertedFloat(o, to, known)
	case operand[bool]:
		if to != boolClass {
			return converted(computed(func(r cells) rt.Value { return rt.Bool(o.get(r)) }), to, known)
		}
	case operand[rt.Value]:
		return unboxed(o, to, known)
	}
	return value
}

func convertedInt(o operand[int64], to class, known ir.Numbers) anyOperand {
	switch {
	case to == intClass:
		return o
	case to == valueClass && known.Exact():
		return computed(func(r cells) rt.Value { return rt.Number(float64(o.get(r))) })
	case to == valueClass:
		return computed(func(r cells) rt.Value { return rt.Number(rt.FloatOfInt(o.get(r))) })
	case known.Exact():
		return convertedFloat(computed(func(r cells) float64 { return float64(o.get(r)) }), to, known)
	}
	return convertedFloat(computed(func(r cells) float64 { return rt.FloatOfInt(o.get(r)) }), to, known)
}

func convertedFloat(o operand[float64], to class, known ir.Numbers) anyOperand {
	switch {
	case to == floatClass:
		return o
	case to == intClass && known.Exact():
		return computed(func(r cells) int64 { return int64(o.get(r)) })
	case to == intClass:
		return computed(func(r cells) int64 { return rt.IntOfFloat(o.get(r)) })
	}
	return unboxed(computed(func(r cells) rt.Value { return rt.Number(o.get(r)) }), to, known)
}

func unboxed(o operand[rt.Value], to class, known ir.Numbers) anyOperand {
	switch {
	case to == valueClass:
		return o
	case to == boolClass:
		return computed(func(r cells) bool { return o.get(r).Bool() })
	case known.Big:
		return convertedFloat(computed(func(r cells) float64 { return o.get(r).Number() }), to, known)
	case to == intClass && known.Exact():
		return computed(func(r cells) int64 { return int64(o.get(r).Float()) })
	case to == intClass:
		return computed(func(r cells) int64 { return rt.IntOfFloat(o.get(r).Float()) })
	}
	return computed(func(r cells) float64 { return o.get(r).Float() })
}
