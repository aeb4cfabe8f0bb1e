package ir

import "github.com/rillc/rillc/parser"

// Op is the form of an Expr.
type Op uint8

// The forms. Each comment lists Args in order.
const (
	// OpConst is Value: a float64, bool, string, AtomName, NoValue, GoValue, RuntimeName or *Site.
	OpConst Op = iota
	// OpGet reads Var.
	OpGet
	// OpSet (value) writes Var.
	OpSet
	// OpDeclare gives Var its zero value.
	OpDeclare
	// OpLet (value, body) binds Var for body. Specialisation removes it.
	OpLet
	// OpSeq (steps...) has the value of its last step.
	OpSeq
	// OpLine marks the start of the statement at Site.
	OpLine
	// OpFrame (body) enters Frame.
	OpFrame
	// OpIf (condition, then, else).
	OpIf
	// OpLabel (body) has the value of body, or of a jump to Label.
	OpLabel
	// OpJump (value) leaves Label.
	OpJump
	// OpLoop (body) repeats until a jump or a halt.
	OpLoop
	// OpEach (source, body) runs body with each item in Var.
	OpEach
	// OpStep (limit) counts a step in Var against the limit, and polls. Value is the RuntimeName of its slow half.
	OpStep
	// OpCollect (capacity, body) gives the list of what body emits to Var; as a number, its length.
	OpCollect
	// OpEmit (value) adds to the collection Var. With no argument it only counts.
	OpEmit
	// OpFan (source, options, lambda) is fan, or filter if Value is true.
	OpFan
	// OpTry (body, handler) runs handler with body's halt in Var.
	OpTry
	// OpThrow (halt).
	OpThrow
	// OpUnreachable is code that no run gets to.
	OpUnreachable
	// OpFinally (body, cleanup) runs cleanup when body ends other than by a halt.
	OpFinally
	// OpWithThread (thread, body).
	OpWithThread
	// OpLambda (body) is a Go function literal of a thread and, if set, Var.
	OpLambda
	// OpIs (value) tests for Kinds.
	OpIs
	// OpNarrow (value) states what is known of a value, which may unbox it.
	OpNarrow
	// OpOperator (operands...) is the Go operator in Value.
	OpOperator
	// OpPrim (arguments...) calls Prim.
	OpPrim
	// OpRecord (values...) is a dict of the keys in Value, a []any in canonical order.
	OpRecord
	// OpSlot (record) reads the field whose index is Value.
	OpSlot
	// OpClosure (signature, annotations) makes a closure of Func.
	OpClosure
	// OpCall (callee, arguments...) is a call in the callMode of Value. Specialisation removes it.
	OpCall
	// OpDirect (arguments...) calls Instance. If Value is true, a last argument is the closure
	// that holds its variables; otherwise they are in scope.
	OpDirect
)

// Expr is an operation. Lowering leaves Type and Effects unset unless the form needs them.
type Expr struct {
	Op      Op
	Effects Effects
	// Constant is set if the expression means the same in every run, wherever it stands.
	Constant bool
	// Inline, on OpDirect, has the callee written out in place.
	Inline   bool
	Kinds    Kinds
	Args     []*Expr
	Type     *Type
	Value    any
	Site     *Site
	Var      *Var
	Label    *Label
	Frame    *Frame
	Prim     *Prim
	Func     *Function
	Instance *Instance

	// only, on OpTry and OpWithThread, reduces it to its body unless the program uses a feature.
	// On OpConst it is the value.
	only *bool
	// doubt, on OpIf, words the warning for a type that is sure to fail its OpIs.
	doubt func(got *Type) (id, message, hint string)
}

// The constants that are not Go's own.
type (
	// AtomName is an atom.
	AtomName string
	// NoValue is rt.Unset.
	NoValue struct{}
	// GoValue is a Go string or int, or nil.
	GoValue struct{ Value any }
	// ShapeOf is the rt.Shape of dicts with these keys.
	ShapeOf struct{ Keys *[]any }
	// RuntimeName is a variable or constant of package rt.
	RuntimeName string
)

// Site is a place in a script.
type Site struct {
	File *parser.File
	Span parser.Span
}

// Label is the target of jumps.
type Label struct{ Name string }

// Var is a script's variable or a temporary.
type Var struct {
	Name string
	// Frame is where it lives, if a function other than its own uses it; otherwise nil.
	Frame *Frame
	// Mutable is set if it is written in more than one place.
	Mutable bool
	// Written is set for a variable of the script.
	Written bool
	// Type is its type if it is in a Frame. Otherwise each Instance has its own.
	Type *Type

	literal   *Expr // its only value, if that is a constant or a closure literal
	loopState bool  // worth unboxing even if it starts out boxed
	flag      bool  // false until it is first set, where any other is never read before that
	readers   *instanceSet
}

// Frame is the variables that closures capture from one call, or one step of a loop.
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

var (
	nothing = &Expr{Op: OpSeq}
	unset   = constant(NoValue{})
	noHalt  = &Expr{Op: OpConst, Value: GoValue{}, Type: haltType}
)

func constant(value any) *Expr       { return &Expr{Op: OpConst, Value: value} }
func goValue(value any) *Expr        { return constant(GoValue{value}) }
func get(v *Var) *Expr               { return &Expr{Op: OpGet, Var: v} }
func set(v *Var, x *Expr) *Expr      { return &Expr{Op: OpSet, Var: v, Args: []*Expr{x}} }
func seq(steps ...*Expr) *Expr       { return &Expr{Op: OpSeq, Args: steps} }
func cond(c, yes, no *Expr) *Expr    { return &Expr{Op: OpIf, Args: []*Expr{c, yes, no}} }
func when(c, yes *Expr) *Expr        { return cond(c, seq(yes, nothing), nothing) }
func and(a, b *Expr) *Expr           { return cond(a, b, constant(false)) }
func or(a, b *Expr) *Expr            { return cond(a, constant(true), b) }
func not(x *Expr) *Expr              { return operator("!", x) }
func is(x *Expr, kinds Kinds) *Expr  { return &Expr{Op: OpIs, Kinds: kinds, Args: []*Expr{x}} }
func narrow(x *Expr, to *Type) *Expr { return &Expr{Op: OpNarrow, Type: to, Args: []*Expr{x}} }
func jump(to *Label, x *Expr) *Expr  { return &Expr{Op: OpJump, Label: to, Args: []*Expr{x}} }
func feature(used *bool) *Expr       { return &Expr{Op: OpConst, only: used} }

func labelled(label *Label, body *Expr) *Expr {
	return &Expr{Op: OpLabel, Label: label, Args: []*Expr{body}}
}

func operator(op string, operands ...*Expr) *Expr {
	return &Expr{Op: OpOperator, Value: op, Args: operands}
}

// let evaluates x once, for body to read any number of times.
func let(name string, x *Expr, body func(*Expr) *Expr) *Expr {
	if x.Op == OpConst {
		return body(x)
	}
	v := &Var{Name: name}
	return &Expr{Op: OpLet, Var: v, Args: []*Expr{x, body(get(v))}}
}

// letAll is let for several values, in order.
func letAll(xs []*Expr, body func([]*Expr) *Expr) *Expr {
	reads := make([]*Expr, len(xs))
	for i, x := range xs {
		if reads[i] = x; x.Op != OpConst {
			reads[i] = get(&Var{Name: "arg"})
		}
	}
	result := body(reads)
	for i := len(xs) - 1; i >= 0; i-- {
		if reads[i] != xs[i] {
			result = &Expr{Op: OpLet, Var: reads[i].Var, Args: []*Expr{xs[i], result}}
		}
	}
	return result
}

// try runs handler with the halt of body.
func try(body *Expr, handler func(halt *Expr) *Expr) *Expr {
	v := &Var{Name: "halt"}
	return &Expr{Op: OpTry, Var: v, Args: []*Expr{body, handler(get(v))}}
}

func rethrow(halt *Expr) *Expr { return &Expr{Op: OpThrow, Args: []*Expr{halt}} }

// Walk visits e and everything under it, parents first, while visit returns true.
func (e *Expr) Walk(visit func(*Expr) bool) {
	if visit(e) {
		for _, arg := range e.Args {
			arg.Walk(visit)
		}
	}
}

// Pure tells whether evaluating a typed expression can be left out or put off.
func (e *Expr) Pure() bool { return e.Effects&^(Threaded|unstable) == 0 }

// Stable tells whether a typed expression reads no variable that is written again.
func (e *Expr) Stable() bool { return e.Effects&unstable == 0 }
