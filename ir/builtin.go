package ir

// Effects is what an operation may do besides giving its result.
type Effects uint8

// The effects.
const (
	// Halts: the Go function returns a *rt.Halt after its result.
	Halts Effects = 1 << iota
	// Threaded: the Go function takes an rt.Thread first, for limits, polling or the clock.
	Threaded
	// Observable: it logs, reads the clock, consumes a stream, or otherwise has a place in time.
	Observable
	// Waits: it may block, so a fan runs such bodies concurrently.
	Waits
	// Calls: it may run closures that it is given or finds in its arguments.
	Calls
)

// Builtin is a built-in function or method, and the runtime function behind it.
//
// That function takes the thread if Threaded, then a method's receiver as an rt.Value, then
// the parameters. A parameter or result that can only be a number is a float64, one that can
// only be a bool is a bool, and any other is an rt.Value. Lowering checks the count and the
// kinds of the arguments, so the function does not.
type Builtin struct {
	Name string
	// On is the receivers of a method, and empty for a function. Several rows may have one
	// name, for receivers that do not overlap.
	On     Kinds
	Params []BuiltinParam
	Result Result
	// Go names the function in package rt, or as "regex.Match" in a package under it.
	Go      string
	Effects Effects
	// WrongReceiver is the atom for a receiver that no row of this name takes; "" is RILL_R003.
	WrongReceiver string
	// WrongCount is the atom for too few or too many arguments; "" is RILL_R044 and RILL_R045.
	WrongCount string
	// WithClosure is the row that serves when the last argument is a closure, or nil.
	WithClosure *Builtin
}

// BuiltinParam is a parameter of a Builtin.
type BuiltinParam struct {
	Name string
	// Kinds is what it takes. With Unset among them it is optional.
	Kinds Kinds
	// Mismatch is the atom for an argument of another kind; "" is RILL_R001.
	Mismatch string
	// Pattern marks a regular expression. The Go function takes it as an rt.Pattern.
	Pattern bool
	// Whole marks a count whose fraction is dropped, and Options gives the keys of a dict of
	// options. They serve only warnings.
	Whole   bool
	Options map[string]Kinds
	// GoType names the type of the handle that a host function takes, for messages.
	GoType string
}

// Result describes what a Builtin gives.
type Result struct {
	Kinds Kinds
	// Items is the kinds of the elements of a list, iterator or stream; empty if unknown.
	Items Kinds
	// From derives the structure of the result from the receiver or the first argument.
	From Derivation
}

// Derivation is how a result's structure follows from an operand's.
type Derivation uint8

// The derivations.
const (
	// Unrelated results are described by Kinds and Items alone.
	Unrelated Derivation = iota
	// SameValue is the operand itself, as from log.
	SameValue
	// OneItem is an element of the operand, as from .head.
	OneItem
	// SameItems has the operand's elements, as from take or sort on a list.
	SameItems
	// Copies has the operand as each element, as from repeat.
	Copies
	// GroupedItems has lists of the operand's elements, as from batch.
	GroupedItems
)
