package ir

// Prim is a Go function that compiled code calls.
type Prim struct {
	// Go names it: "Name" in package rt, "sub.Name" in a package under that, ".Name" a method of
	// the first argument, and "t.Name" a method of the thread.
	Go string
	// Host is set if Go names a wrapper in the generated package instead.
	Host *HostFunc
	// Params is how the arguments are held, nil where one is passed as it is. With Variadic, the
	// last stands for the rest.
	Params   []*Type
	Variadic bool
	Result   *Type
	Effects  Effects

	builtin *Builtin
	inspect inspection // set on what is no call, but only looks at types
}

const (
	// acts marks what changes a variable, jumps, or changes state in the runtime.
	acts = Calls << (iota + 1)
	// unstable marks what reads a mutable variable, or depends on a list's spare room.
	unstable
	// slow marks what loops or recurses, in the analysis of fan bodies.
	slow
)

// prim reads a letter for each parameter: v an rt.Value, n a float64, b a bool, o anything else.
// A last * makes it variadic.
func prim(name, params string, result *Type, effects Effects) *Prim {
	p := &Prim{Go: name, Result: result, Effects: effects}
	for _, letter := range params {
		if letter == '*' {
			p.Variadic = true
		} else {
			p.Params = append(p.Params, map[rune]*Type{'v': maybeType, 'n': numberType, 'b': boolType}[letter])
		}
	}
	return p
}

const (
	limited = Halts | Threaded
	dynamic = Halts | Threaded | Calls
)

var (
	typeType    = ofKinds(TypeValue)
	listType    = ofKinds(List)
	tupleType   = ofKinds(Tuple)
	dictType    = ofKinds(Dict)
	orderedType = ofKinds(Ordered)
	invalidType = ofKinds(Invalid)
	validType   = ofKinds(Valid)
)

// Operators.
var (
	primNumberOperand = prim("NumberOperand", "vvo", numberType, dynamic)
	primBoolOperand   = prim("BoolOperand", "vvo", boolType, dynamic)
	primAutoInvoke    = prim("AutoInvoke", "vv", anyType, dynamic)
	primFinite        = prim("Finite", "n", boolType, 0)
	primFromWhole     = prim("FromWhole", "o", numberType, 0)
	primWholeLength   = prim("WholeLength", "v", wholeType, 0)
	primEqual         = prim("Equal", "vv", boolType, limited)
	primSameText      = prim("SameText", "vv", boolType, 0)
	primCompareText   = prim("CompareText", "vv", numberType, 0)
	primCompareByte   = prim("CompareByte", "vo", numberType, 0)
	primText          = prim(".Text", "v", opaque("string"), 0)
	primHasByte       = prim("HasByte", "vn", boolType, 0)
	primByteAt        = prim("ByteAt", "vn", stringType, 0)
	primSameKey       = prim("SameKey", "vv", boolType, 0)
	primCompare       = prim("Compare", "vv", numberType, limited)
	primVacant        = prim("Vacant", "v", boolType, 0)
	primVacantNumber  = prim("VacantNumber", "v", boolType, 0)
	primInterpolate   = prim("Interpolate", "v*", stringType, limited)
)

// Literals.
var (
	primListLiteral   = prim("ListLiteral", "v*", listType, Halts)
	primUniformList   = prim("UniformList", "v*", listType, 0)
	primListAppend    = prim("ListAppend", "vv", listType, limited)
	primCanPush       = prim("CanPush", "v", boolType, Threaded|unstable)
	primPush          = prim("Push", "vv", listType, unstable)
	primCanPushNumber = prim("CanPushNumber", "v", boolType, Threaded|unstable)
	primPushNumber    = prim("PushNumber", "vn", listType, unstable)
	primReserve       = prim("Reserve", "vob", listType, Threaded)
	primListConcat    = prim("ListConcat", "vv", listType, limited)
	primTuple         = prim("Tuple", "v*", tupleType, 0)
	primTupleConcat   = prim("TupleConcat", "vv", tupleType, limited)
	primBindMethods   = prim("BindMethods", "v", dictType, 0)
	primDictWith      = prim("DictWith", "vvv", dictType, limited)
	primDictMerge     = prim("DictMerge", "vv", dictType, limited)
	primOrdered       = prim("OrderedPairs", "v*", orderedType, 0)
	primOrderedWith   = prim("OrderedWith", "vvv", orderedType, limited)
	primOrderedMerge  = prim("OrderedMerge", "vv", orderedType, limited)
	primCheckKey      = prim("CheckKey", "v", voidType, Halts)
)

// Access.
var (
	primField        = prim("Field", "vo", anyType, dynamic)
	primFindField    = prim("FindField", "vo", maybeType, dynamic)
	primMember       = prim("Member", "voo", anyType, dynamic)
	primProperty     = prim("Property", "v", anyType, dynamic)
	primIndex        = prim("Index", "vv", anyType, Halts)
	primFindIndex    = prim("FindIndex", "vv", maybeType, Halts)
	primHasShape     = prim(".HasShape", "vo", boolType, 0)
	primHasItem      = prim("HasItem", "vn", boolType, 0)
	primHasIndex     = prim("HasIndex", "vn", boolType, 0)
	primAtIndex      = prim("AtIndex", "vn", anyType, 0)
	primItemAt       = prim("ItemAt", "vn", anyType, 0)
	primItem         = prim(".Item", "vo", maybeType, 0)
	primComputed     = prim("Computed", "vvb", maybeType, dynamic)
	primAlternatives = prim("Alternatives", "vbo*", maybeType, dynamic)
	primPeek         = prim("Peek", "vv", maybeType, dynamic)
	primReflect      = prim("Reflect", "vo", anyType, limited)
	primTypeName     = prim("TypeName", "v", stringType, limited)
	primSlice        = prim("Slice", "vvvv", ofKinds(List|String|Tuple), limited)
	primSliceList    = prim("SliceList", "vvv", listType, 0)
	primSliceText    = prim("SliceText", "vvv", stringType, 0)
	primCount        = prim(".Count", "v", numberType, 0)
	primUnpack       = prim("Unpack", "vo", voidType, Halts)
	primUnpackKey    = prim("UnpackKey", "vo", anyType, Halts)
	primDispatch     = prim("Dispatch", "vvb", maybeType, dynamic)
	primDispatchList = prim("DispatchList", "vvb", maybeType, dynamic)
	primDispatchKey  = prim("DispatchKey", "v", validType, Halts)
	primDispatched   = prim("Dispatched", "vvb", maybeType, dynamic)
)

// Calls.
var (
	primCall            = prim("Call", "v*", anyType, dynamic)
	primCall1           = prim("Call1", "vv", anyType, dynamic)
	primCall2           = prim("Call2", "vvv", anyType, dynamic)
	primCallBare        = prim("CallBare", "vv", anyType, dynamic)
	primCallPiped       = prim("CallPiped", "v*", anyType, dynamic)
	primCallFold        = prim("CallFold", "vvv", anyType, dynamic)
	primCallSpread      = prim("CallSpread", "v*", anyType, dynamic)
	primSpreadArguments = prim("SpreadArguments", "vobv*", tupleType, Halts)
	primArguments       = prim("Arguments", "vvv", tupleType, 0)
	primRest            = prim("Rest", "vo", tupleType, 0)
	primAdmit           = prim("Admit", "vov", voidType, Halts)
	primSelf            = prim("Self", "vv", maybeType, 0)
	primContextValue    = prim("ContextValue", "o", anyType, Threaded)
	primResolve         = prim("Resolve", "vv", anyType, Halts)
)

// Types.
var (
	primNamedType   = prim("NamedType", "o", typeType, 0)
	primTypeArg     = prim("TypeArg", "ovvv", typeType, Halts)
	primParamType   = prim("ParamType", "ov*", typeType, Halts)
	primStreamType  = prim("StreamType", "vv", typeType, 0)
	primUnionType   = prim("UnionType", "v*", typeType, 0)
	primClosureType = prim("ClosureType", "v*", typeType, 0)
	primAsType      = prim("AsType", "v", typeType, Halts)
	primMatches     = prim("Matches", "vv", boolType, limited)
	primFitArgument = prim("FitArgument", "vvo", anyType, limited)
	primFitCapture  = prim("FitCapture", "vvo", voidType, limited)
	primRelock      = prim("Relock", "vvvo", maybeType, limited)
	primConvert     = prim("Convert", "vv", validType, limited)
	primToNumber    = prim("ToNumber", "v", numberType, Halts)
	primFormat      = prim("Format", "v", stringType, limited)
)

// Halts and statuses.
var (
	primFail            = prim("Failed", "oo", haltType, 0)
	primFatal           = prim("Aborted", "oo", haltType, 0)
	primWrongKind       = prim("WrongKind", "oov", haltType, 0)
	primMisused         = prim("Misused", "oov", haltType, 0)
	primUndefined       = prim("Undefined", "o", haltType, 0)
	primNotAssertable   = prim("NotAssertable", "v", haltType, 0)
	primUnknownFunction = prim("UnknownFunction", "o", haltType, 0)
	primNoMatch         = prim("NoMatch", "v", haltType, 0)
	primNoArgument      = prim("NoArgument", "o", haltType, 0)
	primMissingKey      = prim("MissingKey", "vv", haltType, 0)
	primOutOfRange      = prim("OutOfRange", "vn", haltType, 0)
	primAccess          = prim("Access", "v", haltType, 0)
	primMismatch        = prim("Mismatch", "vv", haltType, 0)
	primRaised          = prim("Raised", "vv", haltType, 0)
	primAssertion       = prim("AssertionFailed", "v", haltType, 0)
	primSignal          = prim("Signal", "v", haltType, 0)
	primRethrow         = prim("Rethrow", "v", haltType, 0)
	primMust            = prim("Must", "v", haltType, 0)
	primStatus          = prim(".Status", "v", haltType, 0)
	primHaltValue       = prim(".Value", "o", invalidType, 0)
	primAt              = prim(".At", "oo", haltType, 0)
	primTakes           = prim("Takes", "o*", boolType, 0)
	primCaught          = prim("Caught", "ooo", invalidType, 0)
	primRetried         = prim("Retried", "vno", invalidType, 0)
	primPlaced          = prim("Placed", "vo", invalidType, 0)
	primNil             = prim("Nil", "", invalidType, 0)
	primMalformedAtom   = prim("MalformedAtom", "o", invalidType, 0)
	primCallAtom        = prim("CallAtom", "vvv", invalidType, Halts)
	primStatusCode      = prim("StatusCode", "v", ofKinds(Atom), 0)
	primStatusMessage   = prim("StatusMessage", "v", stringType, 0)
	primStatusField     = prim("StatusField", "vo", anyType, 0)
	primBreak           = prim("Break", "v", haltType, 0)
	primIsBreak         = prim("IsBreak", "o", boolType, 0)
	primBreakValue      = prim("BreakValue", "o", anyType, 0)
	primStopBreak       = prim("StopBreak", "o", haltType, 0)
	primNewEscape       = prim("NewEscape", "", haltType, acts)
	primIsEscape        = prim("IsEscape", "oo", boolType, 0)
	primCheck           = prim("Check", "o", voidType, Halts)
)

// Control.
var (
	primMaxIterations  = prim("t.MaxIterations", "", intType, 0)
	primMaxItems       = prim("t.MaxItems", "", intType, 0)
	primMaxStepsOver   = prim("t.MaxStepsOver", "v", intType, 0)
	primPoll           = prim("t.Poll", "", voidType, Halts)
	primStepLimit      = prim("StepLimit", "n", intType, 0)
	primRange          = prim("Range", "nnv", spanType, Halts)
	primCapacity       = prim("Capacity", "v", intType, Threaded)
	primSpanCapacity   = prim("SpanCapacity", "o", intType, Threaded)
	primCheckRoom      = prim("CheckRoom", "n", voidType, limited)
	primCheckLength    = prim("CheckLength", "v", voidType, limited)
	primFan            = prim("Fan", "vvoo", listType, dynamic)
	primFilter         = prim("Filter", "vvoo", listType, dynamic)
	primNewStream      = prim("NewStream", "vo", ofKinds(Stream), Threaded|Observable)
	primYield          = prim(".Yield", "ov", voidType, limited|Observable)
	primAsync          = prim("Async", "bo", voidType, limited|Observable)
	primStartTimeout   = prim("StartTimeout", "vb", opaque("*Timeout"), limited|acts)
	primEndTimeout     = prim(".End", "oo", haltType, acts)
	primThreadOf       = prim(".Thread", "o", threadType, 0)
	primOpenBackground = prim("OpenBackground", "", opaque("*Background"), Threaded|acts)
	primEndBackground  = prim(".End", "o", voidType, acts)
	primBackoff        = prim("Backoff", "vnv", voidType, limited|Observable|Waits)
	primPushDefer      = prim(".Push", "obo", voidType, acts)
	primRunDefers      = prim(".Run", "oob", haltType, Threaded|acts)
	primWithTaker      = prim("t.WithTaker", "o*", threadType, 0)
	primWithHandle     = prim("t.WithHandle", "", threadType, 0)
	primWithResume     = prim("t.WithResume", "o*", threadType, 0)
	primOffer          = prim("Offer", "o", anyType, dynamic)
	primPasses         = prim("Passes", "o", boolType, Threaded)
	primMayCallHost    = prim("MayCallHost", "v", boolType, 0)
	primFromHost       = prim("FromHost", "o", boolType, 0)
)

func (r Result) typ() *Type {
	if r.Items != 0 {
		return holding(r.Kinds, ofKinds(r.Items))
	}
	return ofKinds(r.Kinds)
}

// primOf describes the Go function behind a built-in.
func primOf(b *Builtin, host *HostFunc) *Prim {
	p := &Prim{Go: b.Go, Host: host, Result: ofKinds(b.Result.Kinds), Effects: b.Effects, builtin: b}
	if b.On != 0 {
		p.Params = append(p.Params, maybeType)
	}
	for _, param := range b.Params {
		if param.Pattern {
			p.Params = append(p.Params, nil)
		} else {
			p.Params = append(p.Params, ofKinds(param.Kinds))
		}
	}
	if host != nil && host.Variadic {
		p.Params[len(p.Params)-1] = maybeType
	}
	return p
}
