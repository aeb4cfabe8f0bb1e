package lists

import (
	"github.com/rillc/rillc/runtime/internal/core"
)

// Identity is `identity`.
func Identity(v core.Value) core.Value { return v }

// Chain is `chain`. It passes v through a closure, or through each of a list of closures in turn.
func Chain(t core.Thread, v, transform core.Value) (core.Value, *core.Halt) {
	steps := []core.Value{transform}
	if transform.Is(core.KindList) {
		steps = transform.Items()
	}
	for _, step := range steps {
		if !step.Is(core.KindClosure) {
			return core.Value{}, core.Misused(core.CodeNotClosure, "each step of chain must be a closure", step)
		}
		h := t.Poll()
		if h == nil && v.Is(core.KindInvalid) {
			h = core.Admit(step, 0, v)
		}
		if h == nil {
			v, h = core.Call1(t, step, v)
		}
		if h != nil {
			return core.Value{}, h
		}
	}
	return v, nil
}
