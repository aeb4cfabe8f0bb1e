package core

import "context"

// Approver decides whether a host call may be made. It returns nil to allow it. It is called without the run
// lock, so it may wait for a person, and several goroutines may be in it at once.
type Approver func(ctx context.Context, name string, args []Value) error

// RequireApproval has runs ask approver before each host call. With nil, they ask nobody.
func RequireApproval(options *Options, approver Approver) { options.approver = approver }

// RequiresApproval tells whether runs with these options have an Approver.
func RequiresApproval(options *Options) bool { return options.approver != nil }

// NeedsApproval tells whether the wrapper of a host function has to call Approve.
func NeedsApproval(t Thread) bool { return t.run.options.approver != nil }

// Approve asks the run's Approver. A refusal is a halt that nothing catches, so that a script cannot go on to try
// another way.
func Approve(t Thread, name string, args []Value) (h *Halt) {
	t.BeginWait()
	defer func() {
		if p := recover(); p != nil {
			h = panicked(p)
		}
		if cancelled := t.EndWait(); cancelled != nil {
			h = cancelled
		}
	}()
	if err := t.run.options.approver(t.Context(), name, args); err != nil {
		h = Failure("FORBIDDEN", name+" was not approved: "+ForeignString(err.Error()).Text(), "runtime", Value{}, err)
		h.status.fatal = true
	}
	return h
}
