package ir

// Builtin is a built-in function or method, and the runtime function behind it.
//
// That function takes the thread if Threaded, then a method's receiver as an rt.Value, then
// the parameters. A parameter or result that can only be a number is a float64, one that can
// only be a bool is a bool, and any other is an rt.Value; see Digits. Lowering checks the count and the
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
	// ReadOnly sets Usage.ReadOnly for the receiver and for every parameter.
	ReadOnly bool
	// Receiver is what else the passes may assume of how a method uses its receiver.
	Receiver Usage
	// Update is set for a function that gives a changed copy of its first argument.
	Update Update
	// Walks sets Usage.Walks for the receiver and for every parameter. Makes and Cached are as in Prim.
	Walks, Makes Extent
	Cached       *Prim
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
	// Items is the kinds of the items of a list, an iterator or a stream; empty if unknown.
	Items Kinds
	// Infer, if set, gives what more follows from the types of the receiver and the arguments.
	Infer func(args []*Type) *Type
}

// SignatureType is the type of a parameter or a result of these kinds.
func SignatureType(kinds Kinds) *Type {
	if kinds == Number {
		return FloatType
	}
	return OfKinds(kinds &^ Digits)
}
