package ir

// Effects is what a node may do besides giving its value.
type Effects uint8

// The effects.
const (
	// Halts: it may halt. The Go function of a primitive returns a *rt.Halt after its result.
	Halts Effects = 1 << iota
	// Threaded: the Go function takes an rt.Thread first, for limits, polling or the clock.
	Threaded
	// Observable: it logs, reads the clock, consumes a stream, or otherwise has a place in time.
	Observable
	// Waits: it may block, so a fan runs such bodies concurrently.
	Waits
	// Calls: it may run closures that it is given or finds in its arguments.
	Calls
	// Acts: it writes a variable, jumps, or changes state in the runtime.
	Acts
	// Unstable: it reads something that is written again.
	Unstable
)

// HostEffects is the effects that every host function has.
const HostEffects = Threaded | Halts | Observable | Waits

// OwnEffects is the effects of a typed node, without those of its arguments.
func (e *Expr) OwnEffects() Effects {
	switch e.Op {
	case OpGet, OpLoad:
		if e.Var.Mutable {
			return Unstable
		}
	case OpSet, OpDeclare, OpJump, OpLoop, OpAssign, OpStore, OpReturn, OpCount:
		return Acts
	case OpEmit:
		if len(e.Args) > 0 {
			return Acts | Halts
		}
		return Acts
	case OpStep, OpDirect, OpFan, OpFilter, OpEnter:
		return Acts | Halts
	case OpThrow, OpUnreachable:
		return Halts
	case OpChunks:
		return Acts | Halts | Calls
	case OpEach:
		if source := e.Args[0].Type; source.RunsCode() {
			return Acts | Halts | Calls
		} else if source.Kinds != List && source.Kinds != String && !source.IsRange() {
			return Acts | Halts
		}
		return Acts
	case OpPrim:
		return e.Prim.Effects
	}
	return 0
}

// RunsCode tells whether going through the value may run closures or the body of a stream.
func (t *Type) RunsCode() bool {
	return t.Kinds&Stream != 0 || t.Kinds&Iterator != 0 && t.Range == nil || t.MayIterate()
}
