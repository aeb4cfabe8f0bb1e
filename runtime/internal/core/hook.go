package core

import (
	"time"
)

// Hook stands between a run and all that is outside it, which is hosts and time. The journal and the fakes of
// tests are hooks. Its methods are called with the run lock held.
type Hook interface {
	// Call makes a host call, or answers in its place. It is called only by wrappers that were generated for
	// use with a hook.
	Call(t Thread, call HostCall) (Value, *Halt)
	// Now is the clock of `now()` and of the time-domain operators.
	Now(t Thread) time.Time
	// Sleep is the wait of a backoff.
	Sleep(t Thread, d time.Duration) *Halt
	// AfterFunc sets the timer of a timeout. Any goroutine may call fire.
	AfterFunc(t Thread, d time.Duration, fire func()) Timer
}

// Timer is as much of a time.Timer as a timeout needs.
type Timer interface {
	Stop() bool
	Reset(time.Duration) bool
}

// HostCall is a call of a host function that has not been made yet.
type HostCall struct {
	// Name is as a script writes it, such as ai::message.
	Name string
	// Args has a value for each parameter. The rest of a variadic function's are one last tuple.
	Args []Value
	// Form is a fingerprint of the structure of the result. The compiled script relies on that structure, so
	// an answer that was recorded under another Form may not fit.
	Form uint32
	// Make makes the call, with these arguments or with others of the same kinds.
	Make func(t Thread, args []Value) (Value, *Halt)
}

// FormOfMember is the Form of a call that only returns an extension's dict of closures. Such a call has no
// effect, and each of the closures makes a HostCall of its own when it is called.
const FormOfMember = 1

// RealWorld is the Hook that changes nothing.
type RealWorld struct{}

// Call makes the call.
func (RealWorld) Call(t Thread, call HostCall) (Value, *Halt) { return call.Make(t, call.Args) }

// Now reads Options.Now, or the machine's clock.
func (RealWorld) Now(t Thread) time.Time {
	if clock := t.run.options.Now; clock != nil {
		return clock()
	}
	return time.Now()
}

// Sleep waits, unless the thread is cancelled first.
func (RealWorld) Sleep(t Thread, d time.Duration) *Halt {
	timer := time.NewTimer(d)
	defer timer.Stop()
	t.BeginWait()
	select {
	case <-timer.C:
	case <-t.scope.ctx.Done():
	}
	return t.EndWait()
}

// AfterFunc calls fire on a goroutine of its own after d has passed.
func (RealWorld) AfterFunc(_ Thread, d time.Duration, fire func()) Timer {
	return time.AfterFunc(d, fire)
}

// CallHost makes a host call through the run's Hook, or directly if it has none. Wrappers that were generated
// for use with a hook call it. The compiled script relies on the result being in the set kinds, so the hook's
// answer is checked against that.
func CallHost(t Thread, name string, kinds, form uint32, call func(Thread, []Value) (Value, *Halt), args ...Value) (Value, *Halt) {
	if NeedsApproval(t) && form != FormOfMember {
		if h := Approve(t, name, args); h != nil {
			return Value{}, h
		}
	}
	hook := t.run.options.Hook
	if hook == nil {
		return call(t, args)
	}
	if form != FormOfMember && t.cutAt(MarkCall) {
		return Value{}, t.Cancelled()
	}
	v, h := hook.Call(t, HostCall{name, args, form, call})
	switch {
	case h != nil:
		return Value{}, h
	case !v.In(kinds):
		return Value{}, Fatal(CodeArgumentType, "%s cannot give a %s, but what stands in for it did", name, v.KindName())
	}
	return v, nil
}

// ClockOf returns the time for `now()`: that of the Hook, of Options.Now or of the machine.
func ClockOf(t Thread) time.Time {
	if hook := t.run.options.Hook; hook != nil && !t.cutAt(MarkClock) {
		return hook.Now(t)
	}
	return RealWorld{}.Now(t)
}

// StopwatchOf returns a time for measuring the gaps between chunks: that of the Hook, or else of the machine.
// It ignores Options.Now, since waits take real time whatever that says.
func StopwatchOf(t Thread) time.Time {
	if hook := t.run.options.Hook; hook != nil && !t.cutAt(MarkClock) {
		return hook.Now(t)
	}
	return time.Now()
}

func (t Thread) sleep(d time.Duration) *Halt {
	if t.cutAt(MarkCall) {
		return t.Cancelled()
	}
	if hook := t.run.options.Hook; hook != nil {
		return hook.Sleep(t, d)
	}
	return RealWorld{}.Sleep(t, d)
}

func (t Thread) afterFunc(d time.Duration, fire func()) Timer {
	if hook := t.run.options.Hook; hook != nil {
		return hook.AfterFunc(t, d, fire)
	}
	return time.AfterFunc(d, fire)
}
