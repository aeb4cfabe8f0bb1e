package builtin

import "github.com/rillc/rillc/ir"

// These implement the operators. NumberOperand, BoolOperand and AutoInvoke are the slow paths of an operand, for a
// closure that has to be invoked first or a value that the operator does not take.
var (
	NumberOperand  = prim("NumberOperand", floatType, dynamic, boxed("operand"), boxed("pipe"), native("operator"), rare)
	BoolOperand    = prim("BoolOperand", boolType, dynamic, boxed("operand"), boxed("pipe"), native("operator"), rare)
	AutoInvoke     = prim("AutoInvoke", anyType, dynamic, boxed("operand"), boxed("pipe"), rare)
	Finite         = prim("Finite", boolType, pure, float("x"), constantTime)
	Nearest        = prim(".Number", floatType, pure, readOnly("number"), constantTime)
	Equal          = prim("Equal", boolType, limited, readOnly("a"), readOnly("b"))
	Compare        = prim("Compare", floatType, limited, readOnly("a"), readOnly("b"))
	CompareNumbers = prim(".CompareTo", floatType, pure, readOnly("a"), readOnly("b"), constantTime)
	CompareText    = prim("CompareText", floatType, pure, readOnly("a"), readOnly("b"))
	CompareByte    = prim("CompareByte", floatType, pure, readOnly("text"), native("char"), constantTime)
	SameText       = prim("SameText", boolType, pure, readOnly("a"), readOnly("b"))
	SameKey        = prim("SameKey", boolType, pure, readOnly("a"), readOnly("b"))
	Text           = prim(".Text", ir.GoType("string"), pure, readOnly("text"))
	Vacant         = prim("Vacant", boolType, pure, readOnly("value", lengthOnly, noEscape, demandSize))
	VacantNumber   = prim("VacantNumber", boolType, pure, readOnly("number"), constantTime)
	Interpolate    = prim("Interpolate", stringType, limited, variadic(readOnly("pieces", walksAll)), costly)
	JoinTwo        = prim("JoinTwo", stringType, limited, boxed("front"), boxed("back"))
	Format         = prim("Format", stringType, limited, readOnly("value", walksAll))
	ToNumber       = prim("ToExactNumber", ir.NumberType, ir.Halts, boxed("value"))
)

// The pass `arithmetic` calls these where Go's own operator would not give the result that float64 does.
// Offset, Scale, ModuloBy, DivideBy and ModBy are quicker forms for a second operand that is small or constant.
var (
	Add         = prim("Add", intType, pure, integer("a"), integer("b"))
	Subtract    = prim("Subtract", intType, pure, integer("a"), integer("b"))
	Multiply    = prim("Multiply", intType, pure, integer("a"), integer("b"))
	Scale       = prim("Scale", intType, pure, integer("a"), integer("factor"))
	Modulo      = prim("Modulo", intType, pure, integer("a"), integer("b"))
	Divide      = prim("Divide", intType, pure, integer("a"), integer("b"))
	Offset      = prim("Offset", intType, pure, integer("a"), integer("term"))
	FloorDivide = prim("FloorDivide", intType, pure, integer("a"), integer("divisor"))
	AbsInt      = prim("AbsInt", intType, pure, integer("a"))
	ModuloBy    = prim("ModuloBy", intType, pure, integer("a"), integer("divisor"))
	DivideBy    = prim("DivideBy", intType, pure, integer("a"), integer("divisor"))
	FiniteInt   = prim("FiniteInt", boolType, pure, integer("n"))
	Truncate    = prim("Truncate", floatType, pure, float("x"), constantTime)
	Fraction    = prim("Fraction", floatType, pure, float("x"))
	ModFloat    = prim("ModFloat", floatType, pure, float("a"), float("b"))
	ModBy       = prim("ModBy", floatType, pure, float("a"), integer("divisor"))
)

// These call a closure that the compiler does not know, and take its arguments apart.
var (
	Call            = prim("Call", anyType, dynamic, boxed("callee"), variadic(boxed("args")))
	Call1           = prim("Call1", anyType, dynamic, boxed("callee"), boxed("a"))
	Call2           = prim("Call2", anyType, dynamic, boxed("callee"), boxed("a"), boxed("b"))
	CallBare        = prim("CallBare", anyType, dynamic, boxed("callee"), boxed("pipe"))
	CallPiped       = prim("CallPiped", anyType, dynamic, boxed("callee"), variadic(boxed("pipeAndArgs")))
	CallFold        = prim("CallFold", anyType, dynamic, boxed("callee"), boxed("item"), boxed("accumulator"))
	CallSpread      = prim("CallSpread", anyType, dynamic, boxed("callee"), variadic(boxed("args")))
	SpreadArguments = prim("SpreadArguments", tupleType, ir.Halts, boxed("names"), native("required"), boolean("isVariadic"), variadic(boxed("args")))
	Arguments       = prim("Arguments", tupleType, pure, boxed("a"), boxed("b"), boxed("rest"))
	Rest            = prim("Rest", tupleType, pure, boxed("tuple"), native("from"))
	Admit           = prim("Admit", voidType, ir.Halts, boxed("callee"), native("position"), boxed("invalid"))
	Self            = prim("Self", maybeType, pure, boxed("closure"), boxed("otherwise"))
	ClosureOf       = prim(".Closure", ClosurePointer, pure, boxed("closure"))
	ClosureValue    = prim(".Value", ir.OfKinds(ir.Closure), pure, native("closure"))
	HasCode         = prim("HasCode", boolType, pure, readOnly("closure"), native("code"), constantTime)
	IsRemote        = prim("IsRemote", boolType, pure, boxed("callee"))
	MayCallHost     = prim("MayCallHost", boolType, pure, boxed("callee"))
	ContextValue    = prim("ContextValue", anyType, ir.Threaded, native("key"))
	Resolve         = prim("Resolve", anyType, ir.Halts, boxed("resources"), boxed("id"))

	// ClosurePointer is the type of the parameter through which a closure's dynamic entry gets the closure itself.
	ClosurePointer = ir.GoType("*Closure")
)

// These build the values that stand for types, and check or convert other values by them.
// CheckArgument is FitArgument for a call whose result is not used, and which may thus be given an owned value.
var (
	NamedType     = prim("NamedType", typeType, pure, native("name"), constructs)
	TypeArg       = prim("TypeArg", typeType, ir.Halts, native("name"), boxed("type"), boxed("default"), boxed("annotations"))
	TypeField     = prim("TypeField", typeType, pure, native("name"), variadic(boxed("details")), constructs)
	ParamType     = prim("ParamType", typeType, ir.Halts, native("name"), variadic(boxed("args")))
	TypeWith      = prim("TypeWith", typeType, pure, native("name"), variadic(boxed("args")), constructs)
	StreamType    = prim("StreamType", typeType, pure, boxed("chunk"), boxed("resolution"), constructs)
	UnionType     = prim("UnionType", typeType, pure, variadic(boxed("members")), constructs)
	ClosureType   = prim("ClosureType", typeType, pure, boxed("result"), variadic(boxed("params")), constructs)
	AsType        = prim("AsType", typeType, ir.Halts, boxed("value"))
	Matches       = prim("Matches", boolType, limited, readOnly("value"), boxed("type"), cached(matchesShared))
	matchesShared = prim("MatchesShared", boolType, limited, readOnly("value"), boxed("type"))
	fitShared     = prim("FitShared", anyType, limited, readOnly("value"), boxed("type"), native("name"))
	FitArgument   = prim("FitShared", anyType, limited, boxed("value"), boxed("type"), native("name"))
	CheckArgument = prim("FitArgument", anyType, limited, readOnly("value"), boxed("type"), native("name"), cached(fitShared))
	FitCapture    = prim("FitCapture", voidType, limited, boxed("value"), boxed("type"), native("name"))
	Relock        = prim("Relock", maybeType, limited, boxed("lock"), boxed("old"), boxed("value"), native("name"))
	Convert       = prim("Convert", validType, limited, boxed("value", walksItems), boxed("type"))
	Reflect       = prim("Reflect", anyType, limited, boxed("value"), native("key"))
	TypeName      = prim("TypeName", stringType, limited, readOnly("value"))
)
