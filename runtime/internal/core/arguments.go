package core

import (
	"slices"
)

// Admit is called for an argument that is an invalid value. It returns nil if the callee's parameter at that
// position accepts one, and otherwise the halt of using the value.
func Admit(callee Value, position int, invalid Value) *Halt {
	if callee.Is(KindClosure) && callee.Closure().code.AcceptsInvalid>>position&1 != 0 {
		return nil
	}
	return Access(invalid)
}

// CallSpread is `$f(a, ...rest)`. The last of args is the tuple, ordered or dict that is spread.
func CallSpread(t Thread, callee Value, args ...Value) (Value, *Halt) {
	if !callee.Is(KindClosure) {
		return callOther(t, callee, nil)
	}
	code := callee.Closure().code
	bound, h := bindSpread(code, args)
	for i := 0; h == nil && i < len(bound); i++ {
		if bound[i].Is(KindInvalid) {
			h = Admit(callee, i, bound[i])
		}
	}
	if h != nil {
		return Value{}, h
	}
	return Call(t, callee, bound...)
}

// SpreadArguments binds the arguments of a call with a spread to the parameters of a built-in or host
// function, whose names are given as a list or a tuple. The last of args is what is spread. The result is a
// tuple with a value for each parameter, or Unset where it is absent.
func SpreadArguments(names Value, required int, variadic bool, args ...Value) (Value, *Halt) {
	code := Code{Required: required, Variadic: variadic}
	for _, name := range names.Items() {
		code.Params = append(code.Params, name.Text())
	}
	bound, h := bindSpread(&code, args)
	return Tuple(bound...), h
}

// bindSpread puts the arguments in the order of the parameters. A tuple is spread by position, and a dict or
// an ordered by name.
func bindSpread(code *Code, args []Value) ([]Value, *Halt) {
	bound, spread := slices.Clone(args[:len(args)-1]), args[len(args)-1]
	given := len(bound)
	if spread.Is(KindTuple) {
		bound = append(bound, spread.Items()...)
	} else if !spread.In(AnyKeyed) {
		return nil, WrongKind(CodeArgumentType, "what is spread into a call must be a tuple, an ordered or a dict", spread)
	}
	if len(bound) > len(code.Params) && !code.Variadic {
		return nil, Fail(CodeArgumentType, "the spread gives %d arguments for %d parameters", len(bound), len(code.Params))
	}
	for len(bound) < len(code.Params) {
		bound = append(bound, Unset())
	}
	if spread.In(AnyKeyed) {
		keys, values := spread.Entries()
		previous := given - 1
		for i, key := range keys {
			at := slices.Index(code.Params, ScalarText(key))
			switch {
			case at < given:
				return nil, Fail(CodeArgumentType, "the spread's key `%s` names no parameter that is left to fill", key)
			case spread.Is(KindOrdered) && at < previous:
				return nil, Fail(CodeArgumentType, "the key `%s` of an ordered spread is out of the parameters' order", key)
			}
			bound[at], previous = values[i], at
		}
	}
	if absent := slices.Index(bound[:code.Required], Unset()); absent >= 0 {
		return nil, wrongCount(code, absent)
	}
	return bound, nil
}

// Arguments gathers what the Entry of a variadic closure is given into one tuple.
func Arguments(a, b, rest Value) Value {
	all := append([]Value{a, b}, rest.Items()...)
	for len(all) > 0 && all[len(all)-1].Is(KindUnset) {
		all = all[:len(all)-1]
	}
	return Tuple(all...)
}

// Rest returns the items of a tuple from a position on.
func Rest(tuple Value, from int) Value { return Tuple(tuple.Items()[from:]...) }
