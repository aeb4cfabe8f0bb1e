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
	// ReadsOnly is set if the result holds no list or dict that it was given, nor a part of such a list.
	ReadsOnly bool
	// Demand is how much a method reads of its receiver, or a function of its first argument.
	Demand Demand
}

// Demand is how much of an argument a primitive can observe, in its result or in its halts. The
// compiler does not build the parts of parsed JSON that nothing demands, so to claim too little here
// is a miscompile. The zero value claims everything.
type Demand uint8

// The demands. Each includes DemandKind.
const (
	// DemandAll: it may observe anything, at any depth.
	DemandAll Demand = iota
	// DemandKind: it observes only the kind, the value of a scalar, and the length of a list.
	DemandKind
	// DemandSize: it also observes how many keys a dict has.
	DemandSize
	// DemandItem: its result is one item of the list.
	DemandItem
	// DemandItems: its result is a list of some of the list's items.
	DemandItems
	// DemandEntry: its result is what the next argument names, as a key or a position.
	DemandEntry
	// DemandAsItem: the argument becomes an item of the result, which is a list.
	DemandAsItem
)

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

// Prim is a Go function that compiled code calls.
type Prim struct {
	// Go names it: "Name" in package rt, "sub.Name" in a package under that, ".Name" a method of
	// the first argument, and "t.Name" a method of the thread.
	Go string
	// Builtin is the row that it stands for, if any. With Host, Go names a wrapper in the generated package.
	Builtin *Builtin
	Host    *HostFunc
	// With Variadic, the last of Params stands for the rest.
	Params   []PrimParam
	Variadic bool
	Result   *Type
	Effects  Effects
	// Rare is set for the slow path of something that generated code tries in line.
	Rare bool
	// Constructs is set if a call with constant arguments is a constant, which is built only once.
	Constructs bool
}

// PrimParam is a parameter of a Prim.
type PrimParam struct {
	// Type gives the layout that it takes. With none, an argument is passed as it is.
	Type *Type
	// ReadOnly is set if the call keeps no reference to the argument's list or dict.
	ReadOnly bool
	// Demand is how much of the argument the call can observe.
	Demand Demand
}

// Param describes the parameter that takes an argument, not counting a thread.
func (p *Prim) Param(i int) PrimParam { return p.Params[min(i, len(p.Params)-1)] }
