package ir

// Prim is a primitive: a Go function that compiled code calls. Package builtin has the table of them.
//
// The fields after Effects, and the Usage of each parameter, are the properties that the passes of
// package opt consult. The zero value of each is safe. To leave a property out can only cost speed,
// but to claim one that does not hold can make a script give a wrong result.
type Prim struct {
	// Go names the function. "Name" is in package rt, "sub.Name" is in a package under that, ".Name"
	// is a method of the first argument, and "t.Name" is a method of the thread. Package codegen writes
	// "go.name" and "helper.name" itself.
	Go string
	// Builtin is the built-in function or method that the primitive implements, if there is one.
	Builtin *Builtin
	// Host is set for a call of a host function. Go then names a wrapper in the generated package.
	Host *HostFunc
	// Params leaves out the thread. If Variadic is set, the last one stands for all further arguments.
	Params   []PrimParam
	Variadic bool
	// Result leaves out the halt, which follows it if Effects has Halts.
	Result  *Type
	Effects Effects

	// Constructs is set if a call with constant arguments is itself a constant, which is built only once.
	Constructs bool
	// ConstantTime is set if the time of a call does not grow with its arguments, or does so only when
	// amortised. A loop that makes no other calls need not poll for cancellation at every step.
	ConstantTime bool
	// Costly is set if a call takes so long that inlining the closure around it would gain little.
	Costly bool
	// Rare is set for the slow path of something that generated code first tries in line. What it
	// costs to build the arguments of such a call is not counted against scalar replacement.
	Rare bool
	// Selects is set if the result is an element of the first argument, which the second argument names.
	Selects Selection
	// Update is set if the result is a changed copy of the first argument.
	Update Update
	// IsInPlace is set if the primitive is the Update.InPlace of another.
	IsInPlace bool
	// Fresh is set if the result may be an owned collection although no argument is.
	Fresh bool
	// Makes is how much of its result the call makes anew, and so takes the time to go through.
	Makes Extent
	// Cached is a primitive with the same parameters for a first argument that never changes, or nil. It remembers
	// what it finds out about that, and so is faster when it is called again.
	Cached *Prim
	// Element is the type of the elements that an instance of a generic primitive works on.
	Element *Type
}

// Extent is how much of a collection something covers.
type Extent uint8

// The extents. A record or a tuple is no level of its own, so the extent of one applies to each of its slots.
const (
	NoExtent Extent = iota
	// Shallow is the collection, but not the collections in it.
	Shallow
	// Deep is all of it, at any depth.
	Deep
)

// Param describes the parameter that takes the i-th argument, not counting a thread.
func (p *Prim) Param(i int) PrimParam { return p.Params[min(i, len(p.Params)-1)] }

// PrimParam is a parameter of a Prim.
type PrimParam struct {
	Name string
	// Type gives the layout that the argument is converted to. If it is nil, the argument is passed as it is.
	Type *Type
	Usage
}

// Usage is what a primitive promises about its use of one argument. The zero value promises
// nothing: the call may read all of the value, and keep it.
type Usage struct {
	// ReadOnly promises that the argument's list or dict gets no second reference, so that its owner
	// may go on changing it in place. Nor does the result refer to a list or a dict that the argument
	// owns in turn, unless Prim.Selects says so.
	ReadOnly bool
	// LengthOnly promises that the call looks only at the kind and the length of a list or a dict.
	LengthOnly bool
	// NoEscape promises that the storage of a list of strings, or of the dict that .match gives, may be
	// overwritten once the call has returned. The result may be one of the strings, but it is never the
	// list of groups, and no halt refers to the storage.
	NoEscape bool
	// Demand is how much of the argument the call can observe.
	Demand Demand
	// Walks is how much of the argument the call goes through anyway, so that to convert it first costs only a
	// constant factor.
	Walks Extent
}

// Demand is how much of an argument a primitive can observe, in its result or in its halts. The
// compiler does not build the fields of parsed JSON that nothing demands.
type Demand uint8

// The demands. Each includes DemandKind.
const (
	// DemandAll means that the call may observe anything, at any depth.
	DemandAll Demand = iota
	// DemandKind means that it observes only the kind, the value of a scalar, and the length of a list.
	DemandKind
	// DemandSize means that it also observes how many keys a dict has.
	DemandSize
	// DemandItem means that its result is one item of the list.
	DemandItem
	// DemandItems means that its result is a list of some of the list's items.
	DemandItems
	// DemandEntry means that its result is the element that the next argument names, as a key or a position.
	DemandEntry
	// DemandAsItem means that the argument becomes an item of the result, which is a list.
	DemandAsItem
)

// Selection tells how a primitive takes one element out of a collection.
type Selection uint8

// The selections.
const (
	// SelectsNothing means that the passes assume no relation between the result and the arguments.
	SelectsNothing Selection = iota
	// SelectsItem gives the item of a list at a position. If the list owns that item, the result still
	// has its owned flag, so the pass `ownership` has to follow it.
	SelectsItem
	// SelectsEntry gives the value of a dict for any key, and marks that value as shared.
	SelectsEntry
	// SelectsField gives the value of a dict for a name, and keeps no reference to the dict's own storage.
	SelectsField
)

// Update describes a primitive that gives a changed copy of the list or dict in its first argument.
type Update struct {
	Kind UpdateKind
	// InPlace is the primitive with the same parameters that uses the first argument up. It changes the
	// storage itself if that argument has the owned flag, and its result may have the flag in turn.
	InPlace *Prim
}

// UpdateKind tells what an update changes.
type UpdateKind uint8

// The kinds of update.
const (
	// NoUpdate means that the primitive is not known as an update, and so is never made in place.
	NoUpdate UpdateKind = iota
	// UpdateElement stores the third argument under the key or at the position in the second.
	UpdateElement
	// UpdateAppend adds items at the end of a list. It is quick even without an owner, since the first
	// append to a list may claim its spare capacity.
	UpdateAppend
	// UpdateSlice gives a range of a list, which shares that list's storage.
	UpdateSlice
	// UpdateOther is any other change.
	UpdateOther
)
