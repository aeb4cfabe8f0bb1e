package ir

import "slices"

// Form tells which rules the nodes of a program follow.
type Form uint8

// The forms, in the order that a program takes them.
const (
	Lowered Form = iota
	Typed
	Statements
)

// Program is a script, with its modules, on its way to Go.
type Program struct {
	Form Form
	// Unoptimized is set if it is to take no short cut.
	Unoptimized bool
	// Evaluated is that of its Config.
	Evaluated bool
	// Poll is Config.Poll.
	Poll func(visits int)
	// WaitingFans says of each fan and filter whether its items may wait. If it is nil, the pass `fans` finds that out.
	WaitingFans map[Site]bool
	// Functions is every function, as lowered. The first is the top level, which takes the script's input.
	Functions []*Function
	// Instances is every function that can run, once the program is typed. Main is the top level's.
	Instances []*Instance
	Main      *Instance
	// Top is the frame of the top level.
	Top      *Frame
	Features *Features
	// Shapes gives, for each key, a few of the sets of keys that dict literals have it in.
	Shapes map[string][][]Literal

	// Faults is where lowering has warned of something, or refused it.
	Faults []Site

	// Atoms is the atoms that the script and its hosts register.
	Atoms []string
	// ReadsInput is set if the script writes $ where nothing else binds it.
	ReadsInput bool
	// HostFuncs is the host functions that it can call.
	HostFuncs []*HostFunc
	Exports   []*Export
	// Borrows is set if the program is generated into a Go package, whose values it may then borrow.
	Borrows bool
	// Remarks is what the pass `layout` has to say of the collections.
	Remarks []Remark
}

// Features is what a construct anywhere in the program makes the rest prepare for.
type Features struct {
	// Breaks: a break may leave a closure. Resumes: there is a resume handler. Async: there is async work.
	Breaks, Resumes, Async bool
	// Methods: a closure may be bound to a dict. Properties: reading a field may call one.
	Methods, Properties bool
}

// MayBeMethod tells whether a value of the type has to be bound to a dict that holds it.
func (f *Features) MayBeMethod(t *Type) bool {
	return f.Methods && t.Kinds&Closure != 0 && (t.Codes() == nil || slices.ContainsFunc(t.Codes(), func(fn *Function) bool { return fn.UsesSelf }))
}

// Progress calls Poll, if there is one.
func (p *Program) Progress(visits int) {
	if p.Poll != nil {
		p.Poll(visits)
	}
}

// Roots lists the instances that Go calls, whose signatures are therefore fixed.
func (p *Program) Roots() []*Instance {
	roots := []*Instance{p.Main}
	for _, export := range p.Exports {
		roots = append(roots, export.Entry)
	}
	return roots
}

// ExportOf gives the export whose entry an instance is, or nil.
func (p *Program) ExportOf(in *Instance) *Export {
	if i := slices.IndexFunc(p.Exports, func(export *Export) bool { return export.Entry == in }); i >= 0 {
		return p.Exports[i]
	}
	return nil
}

// Function is a closure literal, a module, or the top level of a script or a part of that.
type Function struct {
	Name string
	// ID is distinct within a program.
	ID   int
	Site *Site
	// Frame is the frame that it is written in, and nil for the top level.
	Frame *Frame
	// IsClosure is set if its calls count toward the depth limit.
	IsClosure bool

	// These describe it to callers that have only its closure, as in rt.Code.
	Params         []string
	Required       int
	Variadic       bool
	UsesSelf       bool
	IsHost         bool
	AcceptsInvalid uint64
	Fingerprint    uint64

	// Inputs receive the arguments: one for each of Params, then $ if there are none, or $@ if there
	// is one and it is read. Self, if UsesSelf, receives the closure.
	Inputs []*Var
	Self   *Var
	// ReadsPipe is set if a closure without parameters reads its caller's $.
	ReadsPipe bool
	// Checks has, for an input with a type or a default, what turns the argument into its value.
	// The caller does that, so a check that it can prove costs nothing, and checked callers share a body.
	Checks map[*Var]*Expr
	Body   *Expr

	// Dynamic is the entry of its closures, if any is made.
	Dynamic *Instance
}

// Receivers lists the variables that a call fills.
func (f *Function) Receivers() []*Var {
	if f.UsesSelf {
		return append(f.Inputs[:len(f.Inputs):len(f.Inputs)], f.Self)
	}
	return f.Inputs
}

// Instance is a Function for particular types of arguments.
type Instance struct {
	Func *Function
	// Params stands for Func.Receivers. In statements it is the parameters of the Go function.
	Params []*Var
	// Results has one type, until statements split a record into its fields.
	Results []*Type
	Body    *Expr
}

// IsDynamic tells whether the instance is the entry of its function's closures.
func (in *Instance) IsDynamic() bool { return in == in.Func.Dynamic }

// Reachable lists the instances that the roots can lead to. It calls prepare, if that is not nil,
// on each before it looks inside.
func Reachable(roots []*Instance, prepare func(*Instance)) []*Instance {
	var found []*Instance
	seen := map[*Instance]bool{nil: true}
	add := func(in *Instance) {
		if !seen[in] {
			seen[in], found = true, append(found, in)
		}
	}
	for _, root := range roots {
		add(root)
	}
	for i := 0; i < len(found); i++ {
		if prepare != nil {
			prepare(found[i])
		}
		found[i].Body.Visit(func(e *Expr) {
			switch e.Op {
			case OpDirect:
				add(e.Instance)
			case OpClosure, OpCode:
				add(e.Func.Dynamic)
			}
		})
	}
	return found
}
