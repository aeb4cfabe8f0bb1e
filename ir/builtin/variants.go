package builtin

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// WithoutCalls gives a copy of a primitive that does not have the effect Calls. It is for a call whose
// arguments are known to hold no closure, iterator or stream that the primitive could run.
func WithoutCalls(p *ir.Prim) *ir.Prim {
	variant := *p
	variant.Effects &^= ir.Calls
	return &variant
}

// Reading gives a copy of a primitive that reads a field or an entry, for a call that is known to invoke
// no closure which it finds there. Nothing else could keep the dict, so the first parameter is read-only.
func Reading(p *ir.Prim) *ir.Prim {
	variant := WithoutCalls(p)
	variant.Params = slices.Clone(p.Params)
	variant.Params[0].ReadOnly = true
	return variant
}
