package core

// Awaited runs body and then waits for the async work that it started, as a whole run would.
func Awaited(t Thread, body func(Thread) (Value, *Halt)) (Value, *Halt) {
	b := OpenBackground(t)
	defer b.group.handOver()
	v, h := body(b.Thread())
	if h != nil {
		return v, h
	}
	t.run.join(t.scope.ctx, &b.group)
	return v, t.Cancelled()
}

// Resting is false while one of several tasks of the run executes script code or is queued to.
func (t Thread) Resting() bool {
	return !t.run.lock.enabled || t.run.lock.state.Load() == lockFree
}
