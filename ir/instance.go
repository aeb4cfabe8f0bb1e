package ir

import "github.com/rillc/rillc/parser"

// Program is a compiled script.
type Program struct {
	// Main takes the script's input. Top is its frame.
	Main *Instance
	Top  *Frame
	// Instances is every function that can run, Main and the exports' entries included.
	Instances []*Instance
	// Atoms is the atoms that the script and its hosts register.
	Atoms []string
	// ReadsInput is set if the script writes $ where nothing else binds it.
	ReadsInput bool
	// HostFuncs is the host functions that it can call.
	HostFuncs []*HostFunc
	Exports   []*Export
}

// Function is a closure literal, a module, or a part of the script's top level.
type Function struct {
	Name string
	// Frame is the frame that it is written in, and nil for the main function.
	Frame *Frame
	// These describe it to dynamic callers, as in rt.Code.
	Params         []string
	Required       int
	Variadic       bool
	UsesSelf       bool
	IsHost         bool
	AcceptsInvalid uint64
	Fingerprint    uint64
	// Inputs receive the arguments: one for each of Params, then $ if there are none or $@ if
	// there is one and it is read. Self, if UsesSelf, receives the closure.
	Inputs []*Var
	Self   *Var
	// Dynamic is the instance behind its closures, if any is made.
	Dynamic *Instance

	id        int
	site      *Site
	syntax    *parser.Closure
	body      *Expr
	isCall    bool // a closure, whose calls count toward the depth limit
	readsPipe bool
	instances []*Instance
}

// CountsDepth tells whether calling it counts toward the depth limit.
func (f *Function) CountsDepth() bool { return f.isCall }

// Instance is a function compiled for particular argument types.
type Instance struct {
	Func *Function
	// Params is the types of Func.Inputs, then of Func.Self.
	Params []*Type
	Result *Type
	Body   *Expr

	vars        map[*Var]*Type
	boxed       map[*Var]bool // variables that would otherwise be boxed at each use
	typed       *Expr         // Body before pruning
	callers     instanceSet
	verdicts    map[*Expr]*parser.Diagnostic // the warning of each doubted operation, or nil
	fixedResult bool
	dirty       bool
	passes      int
}

// TypeOf gives the type of a variable that the instance uses.
func (in *Instance) TypeOf(v *Var) *Type {
	t := in.vars[v]
	if v.Frame != nil {
		t = v.Type
	}
	if t == nil {
		return neverType
	}
	return t
}

// Receivers lists the variables that Params describes.
func (f *Function) Receivers() []*Var {
	if f.UsesSelf {
		return append(f.Inputs[:len(f.Inputs):len(f.Inputs)], f.Self)
	}
	return f.Inputs
}
