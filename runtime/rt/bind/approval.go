package bind

import "github.com/rillc/rillc/runtime/internal/core"

// NeedsApproval tells whether the run has rill.WithApproval. A wrapper boxes its arguments for [Approve] only if so.
func NeedsApproval(t core.Thread) bool { return core.NeedsApproval(t) }

// Approve asks whether a host function may be called with these arguments. It comes before [Call.Enter].
func Approve(t core.Thread, name string, args []core.Value) *core.Halt {
	return core.Approve(t, name, args)
}
