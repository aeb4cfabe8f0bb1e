package core

import (
	"sync"
)

// HostLocals returns two maps in which the wrappers of hosts keep their own state. The first lasts until this
// run ends. The second is that of the run which loaded the script, or nil. Any goroutine may call it.
func HostLocals(t Thread) (own, loaded *sync.Map) {
	if t.threadState == nil {
		return new(sync.Map), nil // A config is converted outside any run.
	}
	r := t.run
	if r.options.callerLocals != nil {
		return r.options.callerLocals, r.options.loadedLocals
	}
	if r.hostLocals.Load() == nil {
		r.retain()
		r.hostLocals.CompareAndSwap(nil, new(sync.Map))
	}
	return r.hostLocals.Load(), r.options.loadedLocals
}
