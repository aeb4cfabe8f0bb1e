package host

import (
	"go/types"
	"slices"
)

// textual makes t a Text if it has MarshalText.
func textual(t *Type) bool {
	bytes, failure := types.NewSlice(types.Typ[types.Byte]), types.Universe.Lookup("error").Type()
	if !hasMethod(t.Go, "MarshalText", nil, []types.Type{bytes, failure}) {
		return false
	}
	t.Form, t.Elem, t.Parses = Text, nil, hasMethod(t.Go, "UnmarshalText", []types.Type{bytes}, []types.Type{failure})
	return true
}

// hasMethod tells whether a pointer to t has such a method.
func hasMethod(t types.Type, name string, params, results []types.Type) bool {
	method := types.NewMethodSet(types.NewPointer(t)).Lookup(nil, name)
	if method == nil {
		return false
	}
	fits := func(got *types.Tuple, want []types.Type) bool {
		return slices.EqualFunc(slices.Collect(got.Variables()), want, func(v *types.Var, t types.Type) bool { return types.Identical(v.Type(), t) })
	}
	s := method.Type().(*types.Signature)
	return !s.Variadic() && fits(s.Params(), params) && fits(s.Results(), results)
}
