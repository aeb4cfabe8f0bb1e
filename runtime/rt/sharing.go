package rt

import "sync/atomic"

// Growable lists, strings and tables change under the values that share them. While one
// goroutine has them all, that needs no atomics and no lock.
var (
	// valuesShared is set if several runs can have one value.
	valuesShared bool
	// tablesShared is set, for good, before a second goroutine can have a value.
	tablesShared atomic.Bool
)

// ShareValues notes, during package initialisation, that Go code can hold values, and so
// hand one to several runs at once.
func ShareValues() {
	valuesShared = true
	tablesShared.Store(true)
}

// alone tells that no other goroutine can claim the spare room of a list or a string.
func (t Thread) alone() bool { return !valuesShared && t.run.pure == nil }
