package ir

// Var is a script's variable, or a temporary.
type Var struct {
	Name string
	// Type is set in a typed program, where each Instance has variables of its own.
	Type *Type
	// Frame is where it lives if a function other than its own uses it, and otherwise nil.
	Frame *Frame
	// Mutable is set if it may be written again after it has been read.
	Mutable bool
	// Named is set if the script wrote its name.
	Named bool
	// LoopState is set if it is carried from one step of a loop to the next.
	LoopState bool
	// Flag is set for a bool that is false until it is first written. No other variable is read before that.
	Flag bool
	// Holds is what the pass `ownership` has found of the collections in it.
	Holds Ownership
	// Literal is its only value, as lowered, if that is a constant or a closure literal.
	Literal *Expr
}

// Ownership tells whether a variable may hold a collection that is changed in place.
type Ownership uint8

// The classes of variable, which the pass `ownership` explains.
const (
	Shared Ownership = iota
	ViewOfOwned
	Owned
)

// IsFixedLocal tells whether one function alone sees v, and gives it one value.
func (v *Var) IsFixedLocal() bool { return !v.Mutable && v.Frame == nil }

// Frame is the variables that closures capture from one call, or from one step of a loop.
type Frame struct {
	Name   string
	Parent *Frame
	// Vars is those that some function reads.
	Vars []*Var
}

// Live is the nearest frame, from f outward, that has to exist. The outermost always does.
func (f *Frame) Live() *Frame {
	for len(f.Vars) == 0 && f.Parent != nil {
		f = f.Parent
	}
	return f
}

// Pointer is the type of a variable that points at the frame.
func (f *Frame) Pointer() *Type { return &Type{Go: "*frame", Frame: f, key: "*frame"} }
