package builtin

import "github.com/rillc/rillc/ir"

// These make a halt, for an ir.OpThrow to raise.
var (
	Fail            = prim("Failed", haltType, pure, native("code"), native("message"))
	Fatal           = prim("Aborted", haltType, pure, native("code"), native("message"))
	WrongKind       = prim("WrongKind", haltType, pure, native("code"), native("wanted"), readOnly("got", demandKind))
	Misused         = prim("Misused", haltType, pure, native("code"), native("wanted"), readOnly("got"))
	Undefined       = prim("Undefined", haltType, pure, native("name"))
	NotAssertable   = prim("NotAssertable", haltType, pure, readOnly("got"))
	UnknownFunction = prim("UnknownFunction", haltType, pure, native("name"))
	NoMatch         = prim("NoMatch", haltType, pure, boxed("key"))
	NoArgument      = prim("NoArgument", haltType, pure, native("param"))
	NoField         = prim("NoField", haltType, pure, readOnly("receiver", noEscape, demandKind), native("name"))
	NoMember        = prim("NoMember", haltType, pure, readOnly("receiver", noEscape, demandKind), native("name"), native("code"))
	NoEnds          = prim("NoEnds", haltType, pure)
	NoSortKey       = prim("NoSortKey", haltType, pure, boxed("key"))
	ZeroStep        = prim("ZeroStep", haltType, pure)
	MissingKey      = prim("MissingKey", haltType, pure, readOnly("collection", noEscape, demandKind), boxed("key"))
	OutOfRange      = prim("OutOfRange", haltType, pure, readOnly("list", lengthOnly, noEscape, demandKind), float("index"))
	NoPosition      = prim("NoPosition", haltType, pure, readOnly("list", lengthOnly), boxed("key"))
	Access          = prim("Access", haltType, pure, readOnly("invalid", demandKind))
	Mismatch        = prim("Mismatch", haltType, pure, boxed("value"), boxed("type"))
	Misfit          = prim("Misfit", haltType, pure, boxed("value"), boxed("type"), native("name"))
	Raised          = prim("Raised", haltType, pure, boxed("message"), boxed("culprit"))
	Assertion       = prim("AssertionFailed", haltType, pure, boxed("message"))
	Signal          = prim("Signal", haltType, pure, boxed("error"))
	Rethrow         = prim("Rethrow", haltType, pure, boxed("invalid"))
	Must            = prim("Must", haltType, pure, boxed("invalid"))
	At              = prim(".At", haltType, pure, native("halt"), native("site"))
	Break           = prim("Break", haltType, pure, boxed("value"))
	StopBreak       = prim("StopBreak", haltType, pure, native("halt"))
	NewEscape       = prim("NewEscape", haltType, ir.Acts)
)

// These examine a halt that has been caught. Check raises it again, unless it is nil.
var (
	Check      = prim("Check", voidType, ir.Halts, native("halt"), constantTime)
	Takes      = prim("Takes", boolType, pure, native("halt"), variadic(native("codes")))
	IsBreak    = prim("IsBreak", boolType, pure, native("halt"))
	BreakValue = prim("BreakValue", anyType, pure, native("halt"))
	IsEscape   = prim("IsEscape", boolType, pure, native("halt"), native("escape"))
	FromHost   = prim("FromHost", boolType, pure, native("halt"))
)

// These make invalid values, and read their status.
var (
	Status        = prim(".Status", haltType, pure, readOnly("invalid"))
	HaltValue     = prim(".Value", invalidType, pure, native("halt"))
	Caught        = prim("Caught", invalidType, pure, native("halt"), native("by"), native("site"))
	Retried       = prim("Retried", invalidType, pure, boxed("failure"), float("attempts"), native("site"))
	Placed        = prim("Placed", invalidType, pure, boxed("value"), native("site"))
	Nil           = prim("Nil", invalidType, pure)
	MalformedAtom = prim("MalformedAtom", invalidType, pure, native("name"))
	CallAtom      = prim("CallAtom", invalidType, ir.Halts, boxed("atom"), boxed("message"), boxed("payload"))
	AtomError     = prim("AtomError", invalidType, pure, boxed("atom"), boxed("message"))
	StatusCode    = prim("StatusCode", ir.OfKinds(ir.Atom), pure, readOnly("value"))
	StatusMessage = prim("StatusMessage", stringType, pure, readOnly("value"))
	StatusField   = prim("StatusField", anyType, pure, readOnly("value"), native("name"))
)

// These enforce the limits on the steps of a loop. An ir.OpStep calls StepOfLoop, StepWithin or StepOver
// when the limit is reached or a poll is due. The three differ only in the advice that their halts give.
var (
	MaxIterations = prim("t.MaxIterations", goIntType, pure, constantTime)
	MaxItems      = prim("t.MaxItems", goIntType, pure, constantTime)
	MaxStepsOver  = prim("t.MaxStepsOver", goIntType, pure, readOnly("source", noEscape, demandKind))
	StepLimit     = prim("StepLimit", goIntType, pure, float("limit"))
	StepOfLoop    = prim("t.Step", voidType, ir.Halts, native("steps"), native("limit"))
	StepWithin    = prim("t.StepWithin", voidType, ir.Halts, native("steps"), native("limit"))
	StepOver      = prim("t.StepOver", voidType, ir.Halts, native("steps"), native("limit"))
	Poll          = prim("t.Poll", voidType, ir.Halts, constantTime)
)

// The passes `loops` and `cse` call these in the place of an ir.OpStep or an ir.OpEnter. EndWithin and FirstChars
// give as much of a range or a string as a limit on steps allows. PollDueAt is true at every 65,536th number.
var (
	RangeEnd     = prim("RangeEnd", intType, pure, float("end"), integer("step"), constantTime)
	EndWithin    = prim("EndWithin", intType, pure, integer("start"), integer("end"), integer("step"), native("limit"), constantTime)
	FirstChars   = prim("FirstChars", stringType, pure, boxed("text"), native("count"))
	TooManyItems = prim("TooManyItems", haltType, pure, native("limit"))
	PollDue      = prim("t.Due", boolType, pure, constantTime)
	PollSlow     = prim("t.PollSlow", voidType, ir.Halts, constantTime)
	PollDueAt    = prim("PollDueAt", boolType, pure, integer("number"), constantTime)
	PollNow      = prim("PollNow", voidType, limited, constantTime)
	Deeper       = prim("t.Enter", threadType, pure, constantTime)
)

// These implement fans, streams, background work, timeouts, deferred calls and the handlers of signals.
var (
	Fan            = prim("Fan", listType, dynamic, boxed("source", walksItems), boxed("options"), native("mode"), native("body"), makesItems)
	Filter         = prim("Filter", listType, dynamic, boxed("source", walksItems), boxed("options"), native("mode"), native("test"), makesItems)
	NewStream      = prim("NewStream", ir.OfKinds(ir.Stream), ir.Threaded|ir.Observable, boxed("type"), native("body"))
	Yield          = prim(".Yield", voidType, limited|ir.Observable, native("sink"), boxed("chunk"))
	Async          = prim("Async", voidType, limited|ir.Observable, boolean("ignoreHalts"), native("body"))
	StartTimeout   = prim("StartTimeout", ir.GoType("*Timeout"), limited|ir.Acts, boxed("duration"), boolean("idle"))
	EndTimeout     = prim(".End", haltType, ir.Acts, native("timeout"), native("halt"))
	ThreadOf       = prim(".Thread", threadType, pure, native("timeoutOrBackground"))
	OpenBackground = prim("OpenBackground", ir.GoType("*Background"), ir.Threaded|ir.Acts)
	EndBackground  = prim(".End", voidType, ir.Acts, native("background"))
	Backoff        = prim("Backoff", voidType, limited|ir.Observable|ir.Waits, boxed("duration"), float("attempt"), boxed("failure"))
	PushDefer      = prim(".Push", voidType, ir.Acts, native("defers"), boolean("onError"), native("call"))
	PassShared     = prim("PassShared", voidType, limited|ir.Observable)
	RunDefers      = prim(".Run", haltType, ir.Threaded|ir.Acts, native("defers"), native("halt"), boolean("failed"))
	WithTaker      = prim("t.WithTaker", threadType, pure, variadic(native("codes")))
	WithHandle     = prim("t.WithHandle", threadType, pure)
	WithResume     = prim("t.WithResume", threadType, pure, native("handler"), variadic(native("codes")))
	Offer          = prim("Offer", anyType, dynamic, native("halt"))
	Passes         = prim("Passes", boolType, ir.Threaded, native("halt"))
)
