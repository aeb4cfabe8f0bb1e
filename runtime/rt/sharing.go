package rt

// IsOwned tells whether v is the only way to its storage.
func (v Value) IsOwned() bool { return v.p != nil && v.n&flagOwned != 0 }

// Share gives v without its ownership. An owner replaces its v with this before a second reference
// can exist, and the storage never changes again.
func (v Value) Share() Value {
	if v.p != nil {
		v.n &^= flagOwned
	}
	return v
}

// valuesShared is set if several runs can have one value. Otherwise, claiming the spare room of a
// list or a string needs no atomics outside a pure fan.
var valuesShared bool

// ShareValues notes, during package initialisation, that Go code can hold values, and so
// hand one to several runs at once.
func ShareValues() { valuesShared = true }

// alone tells that no other goroutine can claim the spare room of a list or a string.
func (t Thread) alone() bool { return !valuesShared && t.run.pure == nil }
