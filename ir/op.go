package ir

import "cmp"

// Op is the form of an Expr. Each comment lists the Args in order.
type Op uint8

// These are in every form of a program.
const (
	// OpConst is Literal.
	OpConst Op = iota
	// OpSite is Site, as a value for the runtime.
	OpSite
	// OpShape is the runtime's shape for Keys.
	OpShape
	// OpGet reads Var.
	OpGet
	// OpIs (value) tests for Kinds. When lowered with a Type, it asks whether inference proves that type.
	OpIs
	// OpNarrow (value) states that Type is known of the value.
	OpNarrow
	// OpOperator (operands...) applies Operator.
	OpOperator
	// OpPrim (arguments...) calls Prim. In statements, a thread comes first if it takes one.
	OpPrim
	// OpRecord (values...) is a dict of Keys, which are in canonical order.
	OpRecord
	// OpTuple (values...) is a tuple.
	OpTuple
	// OpRange (start, end, step) is a range.
	OpRange
	// OpSlot (whole) reads the part at Index of a record, a tuple or a range.
	OpSlot
	// OpClosure (signature, annotations) makes a closure of Func. In statements, its frame follows.
	OpClosure
	// OpCode is the runtime's description of Func, by which its closures are known.
	OpCode
	// OpDirect (arguments...) calls Instance, or Func when lowered. In a typed tree, an extra last
	// argument is the closure that holds the callee's variables, where they are not in scope.
	OpDirect
	// OpLambda (body) is a Go function literal. It takes a thread and Var, or in statements, Vars.
	OpLambda
	// OpSeq (steps...) has the value of its last step. In statements it is a block.
	OpSeq
	// OpDeclare gives Var its zero value.
	OpDeclare
	// OpIf (condition, then, else).
	OpIf
	// OpLabel (body) has the value of body, or of a jump to Label.
	OpLabel
	// OpJump (value) leaves Label. In statements it has no value.
	OpJump
	// OpLoop (body) repeats until a jump or a halt.
	OpLoop
	// OpEach (source, body) runs body with each item in Var. In statements the source is a string.
	OpEach
	// OpStep (limit) counts Var down from the limit, and polls; Prim is its slow half. In statements, a thread
	// follows, and unless Polls is set it polls only now and then.
	OpStep
	// OpTry (body, handler) runs handler with body's halt in Var. In statements, what can halt to
	// it has its Label as Catch.
	OpTry
	// OpThrow (halt).
	OpThrow
	// OpUnreachable is code that no run gets to.
	OpUnreachable
)

// These are in trees only, lowered or typed.
const (
	// OpSet (value) writes Var.
	OpSet Op = iota + OpUnreachable + 1
	// OpLine marks the start of the script's statement at Site.
	OpLine
	// OpFrame (body) enters Frame.
	OpFrame
	// OpCollect (capacity, body) gives the list of what body emits to Var. If its Type is a number, it gives the count.
	OpCollect
	// OpEmit (value) adds to the collection Var. With no argument it only counts.
	OpEmit
	// OpFan (source, options, lambda) is `fan`.
	OpFan
	// OpFilter (source, options, lambda) is `filter`.
	OpFilter
	// OpFinally (body, cleanup) runs cleanup when body ends other than by a halt.
	OpFinally
	// OpWithThread (thread, body) runs body under another thread.
	OpWithThread
)

// These are in lowered trees only.
const (
	// OpLet (value, body) binds Var for body.
	OpLet Op = iota + OpWithThread + 1
	// OpCall (callee, arguments...) calls a value in the way that Mode says.
	OpCall
	// OpFeature is the value of *Only.
	OpFeature
	// OpInspect (values...) shows typed values to Inspect, and leaves no code.
	OpInspect
	// OpNote (value) records the value's type for the place Site.
	OpNote
)

// These are in statements only.
const (
	// OpAssign (values...) writes Vars, all at once. If its one argument is a call, Vars take its
	// results, and a nil one drops its result.
	OpAssign Op = iota + OpNote + 1
	// OpReturn (values...).
	OpReturn
	// OpEnter (thread) counts a call, and puts the callee's thread in Var. It polls if Polls is set.
	OpEnter
	// OpCount (start, end, step, body) runs body with each number of a range in Var.
	OpCount
	// OpChunks (thread, stream, body) runs body with each chunk in Var.
	OpChunks
	// OpNewFrame (outer) makes a Frame.
	OpNewFrame
	// OpOuter (frame) is the next frame out.
	OpOuter
	// OpFrameOf (closure) is the Frame that a closure was made with.
	OpFrameOf
	// OpLoad (frame) reads Var.
	OpLoad
	// OpStore (frame, value) writes Var.
	OpStore
	opCount
)

// anyCount stands for any number of arguments.
const anyCount = -1

// opTable names each Op, and bounds the number of its arguments.
var opTable = [opCount]struct {
	name        string
	least, most int
}{
	OpConst: {"const", 0, 0}, OpSite: {"site", 0, 0}, OpShape: {"shape", 0, 0}, OpGet: {"get", 0, 0},
	OpIs: {"is", 1, 1}, OpNarrow: {"narrow", 1, 1}, OpOperator: {"operator", 1, 2}, OpPrim: {"prim", 0, anyCount},
	OpRecord: {"dict", 0, anyCount}, OpTuple: {"tuple", 0, anyCount}, OpRange: {"range", 3, 3}, OpSlot: {"slot", 1, 1},
	OpCode: {"code", 0, 0}, OpClosure: {"closure", 2, 3}, OpDirect: {"direct", 0, anyCount}, OpLambda: {"lambda", 1, 1}, OpSeq: {"seq", 0, anyCount},
	OpDeclare: {"declare", 0, 0}, OpIf: {"if", 3, 3}, OpLabel: {"label", 1, 1}, OpJump: {"jump", 0, 1},
	OpLoop: {"loop", 1, 1}, OpEach: {"each", 2, 2}, OpStep: {"step", 1, 2}, OpTry: {"try", 2, 2},
	OpThrow: {"throw", 1, 1}, OpUnreachable: {"unreachable", 0, 0},

	OpSet: {"set", 1, 1}, OpLine: {"line", 0, 0}, OpFrame: {"frame", 1, 1}, OpCollect: {"collect", 2, 2},
	OpEmit: {"emit", 0, 1}, OpFan: {"fan", 3, 3}, OpFilter: {"filter", 3, 3}, OpFinally: {"finally", 2, 2},
	OpWithThread: {"with", 2, 2},

	OpLet: {"let", 2, 2}, OpCall: {"call", 1, anyCount}, OpFeature: {"feature", 0, 0}, OpInspect: {"inspect", 0, anyCount},
	OpNote: {"note", 1, 1},

	OpAssign: {"assign", 1, anyCount}, OpReturn: {"return", 0, anyCount}, OpEnter: {"enter", 1, 1}, OpCount: {"count", 4, 4},
	OpChunks: {"chunks", 3, 3}, OpNewFrame: {"new_frame", 1, 1}, OpOuter: {"outer", 1, 1}, OpFrameOf: {"frame_of", 1, 1},
	OpLoad: {"load", 1, 1}, OpStore: {"store", 2, 2},
}

func (op Op) String() string { return opTable[op].name }

// IsLoop tells whether the last argument is a body that runs any number of times.
func (op Op) IsLoop() bool { return op == OpLoop || op == OpEach || op == OpCount || op == OpChunks }

// IsAggregate tells whether the node makes a value of its arguments, which OpSlot can read back.
func (op Op) IsAggregate() bool { return op == OpRecord || op == OpTuple || op == OpRange }

// Operator is one of Go's operators, or Quotient.
type Operator string

// Quotient is the division of whole numbers that drops the fraction.
const Quotient Operator = "div"

// Compares tells whether the operator takes two numbers and gives a bool.
func (op Operator) Compares() bool { return op.Opposite() != "" }

// Opposite is the comparison that holds when this one does not, or "". Numbers are finite, so it is exact.
func (op Operator) Opposite() Operator { return opposites[op] }

// Mirrored is the comparison that holds with the operands exchanged.
func (op Operator) Mirrored() Operator {
	return cmp.Or(map[Operator]Operator{"<": ">", "<=": ">=", ">": "<", ">=": "<="}[op], op)
}

var opposites = map[Operator]Operator{"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}

// CallMode is how the arguments of an OpCall reach a closure's parameters.
type CallMode uint8

// The modes. Each but the first is that of a function of the runtime.
const (
	CallPlain CallMode = iota
	CallBare           // ($): as rt.CallBare
	CallPiped          // ($, arguments...): as rt.CallPiped
	CallFold           // (item, $@): as rt.CallFold
)
