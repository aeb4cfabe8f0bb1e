package store

import (
	"context"
	"fmt"
)

// A run can kill its worker, as by a crash in a host or by taking all the memory, and the other runs of that worker then
// pay for their calls again. Nothing says which run it was. So a run that has been under way at the deaths of two workers is
// a suspect, and has a worker to itself. If it dies there twice in a row without recording anything, it fails.
//
// DBOS counts the attempts, but also those that ended with a worker's orderly stop. An attempt therefore marks its run as
// idle whenever it is not executing it, and the next one counts a death unless it finds that mark. A first attempt that need
// not wait marks nothing before it begins.
const (
	deathsOfASuspect = 2
	mostStrikes      = 2
)

// admit waits until the worker has room for an attempt. Size is that of its journal. If the run is to fail instead, verdict says why.
func (w *Worker) admit(ctx context.Context, run Run, size int) (release func(), verdict string, _ error) {
	id, m, isFirst := run.status.ID, run.marks, run.status.Attempts <= 1
	if w.slots == nil {
		// A person starts each attempt at a single run, and it has no neighbours.
		return func() {}, "", nil
	}
	if isFirst && !m.Idle && w.slots.TryAcquire(1) {
		return func() { w.slots.Release(1) }, "", nil
	}
	if !isFirst && !m.Idle {
		m.Deaths++
		if m.Alone {
			m.Strikes++
		}
	}
	if size != m.Size {
		m.Strikes = 0
	}
	if m.Strikes >= mostStrikes {
		return func() {}, fmt.Sprintf("its worker died in %d attempts at it, and had no other run in the last %d; "+
			"look in that worker's log for a crash, or for a kill for want of memory", m.Deaths, m.Strikes), nil
	}
	if err := w.mark(id, changes{"idle": true, "deaths": m.Deaths, "strikes": m.Strikes, "size": size}); err != nil {
		return nil, "", err
	}
	alone, slots := m.Deaths >= deathsOfASuspect, int64(1)
	if alone {
		slots = int64(w.capacity)
		w.warn(fmt.Errorf("run %q was under way when %d workers died, so it will run alone", run.Name, m.Deaths))
	}
	if err := w.slots.Acquire(ctx, slots); err != nil {
		return nil, "", context.Cause(ctx)
	}
	release = func() { w.slots.Release(slots) }
	if err := w.mark(id, changes{"idle": false, "alone": alone}); err != nil {
		release()
		return nil, "", err
	}
	return release, "", nil
}
