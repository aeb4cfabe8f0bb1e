package builtin

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
)

// prims lists every primitive, for the test of their signatures.
var prims []*ir.Prim

// prim takes a letter for each parameter, and a last * if it is variadic:
//
//	v  an rt.Value                n  a float64    b  a bool
//	r  one that is only read      i  an rt.Int    o  anything else, as it is
func prim(name, params string, result *ir.Type, effects ir.Effects) *ir.Prim {
	layouts := map[rune]*ir.Type{'v': ir.MaybeType, 'r': ir.MaybeType, 'n': ir.FloatType, 'i': intType, 'b': ir.BoolType}
	p := &ir.Prim{Go: name, Result: result, Effects: effects}
	for _, letter := range params {
		if letter == '*' {
			p.Variadic = true
		} else {
			p.Params = append(p.Params, ir.PrimParam{Type: layouts[letter], ReadOnly: letter == 'r'})
		}
	}
	if strings.HasPrefix(name, "t.") {
		p.Effects |= ir.Threaded
	}
	prims = append(prims, p)
	return p
}

func rare(p *ir.Prim) *ir.Prim {
	p.Rare = true
	return p
}

// demanding states how much a primitive observes of each of its first arguments.
func demanding(p *ir.Prim, demands ...ir.Demand) *ir.Prim {
	for i, demand := range demands {
		p.Params[i].Demand = demand
	}
	return p
}

func constructor(p *ir.Prim) *ir.Prim {
	p.Constructs = true
	return p
}

// Reading is WithoutCalls for a first argument that is known to be a dict or an ordered, and is only read.
func Reading(p *ir.Prim) *ir.Prim {
	reading := WithoutCalls(p)
	reading.Params = slices.Clone(p.Params)
	reading.Params[0].ReadOnly = true
	return reading
}

// WithoutCalls is a primitive for arguments that are known to hold nothing which it could run.
func WithoutCalls(p *ir.Prim) *ir.Prim {
	calm := *p
	calm.Effects &^= ir.Calls
	return &calm
}

const (
	limited = ir.Halts | ir.Threaded
	dynamic = ir.Halts | ir.Threaded | ir.Calls
)

// Short names, to keep the rows of primitives short.
var (
	anyType, maybeType, voidType = ir.AnyType, ir.MaybeType, ir.VoidType
	floatType, boolType          = ir.FloatType, ir.BoolType
	stringType, haltType         = ir.StringType, ir.HaltType
	goIntType, threadType        = ir.GoIntType, ir.ThreadType

	intType     = ir.Numeric(ir.Wholes(ir.FiniteBits))
	typeType    = ir.OfKinds(ir.TypeValue)
	listType    = ir.OfKinds(ir.List)
	tupleType   = ir.OfKinds(ir.Tuple)
	dictType    = ir.OfKinds(ir.Dict)
	orderedType = ir.OfKinds(ir.Ordered)
	invalidType = ir.OfKinds(ir.Invalid)
	validType   = ir.OfKinds(ir.Valid)
)

// Operators.
var (
	NumberOperand  = rare(prim("NumberOperand", "vvo", floatType, dynamic))
	BoolOperand    = rare(prim("BoolOperand", "vvo", boolType, dynamic))
	AutoInvoke     = rare(prim("AutoInvoke", "vv", anyType, dynamic))
	Finite         = prim("Finite", "n", boolType, 0)
	Nearest        = prim(".Number", "r", floatType, 0)
	Equal          = prim("Equal", "rr", boolType, limited)
	Compare        = prim("Compare", "rr", floatType, limited)
	CompareNumbers = prim(".CompareTo", "rr", floatType, 0)
	CompareText    = prim("CompareText", "rr", floatType, 0)
	CompareByte    = prim("CompareByte", "ro", floatType, 0)
	SameText       = prim("SameText", "rr", boolType, 0)
	SameKey        = prim("SameKey", "rr", boolType, 0)
	Text           = prim(".Text", "r", ir.GoType("string"), 0)
	Vacant         = demanding(prim("Vacant", "r", boolType, 0), ir.DemandSize)
	VacantNumber   = prim("VacantNumber", "r", boolType, 0)
	Interpolate    = prim("Interpolate", "r*", stringType, limited)
	Format         = prim("Format", "r", stringType, limited)
	ToNumber       = prim("ToExactNumber", "v", ir.NumberType, ir.Halts)
)

// Arithmetic that Go's operators would get wrong.
var (
	Add       = prim("Add", "ii", intType, 0)
	Subtract  = prim("Subtract", "ii", intType, 0)
	Multiply  = prim("Multiply", "ii", intType, 0)
	Scale     = prim("Scale", "ii", intType, 0)
	Modulo    = prim("Modulo", "ii", intType, 0)
	Divide    = prim("Divide", "ii", intType, 0)
	Offset    = prim("Offset", "ii", intType, 0)
	ModuloBy  = prim("ModuloBy", "ii", intType, 0)
	DivideBy  = prim("DivideBy", "ii", intType, 0)
	FiniteInt = prim("FiniteInt", "i", boolType, 0)
	Truncate  = prim("Truncate", "n", floatType, 0)
	Fraction  = prim("Fraction", "n", floatType, 0)
	ModFloat  = prim("ModFloat", "nn", floatType, 0)
	ModBy     = prim("ModBy", "ni", floatType, 0)
)

// Calls.
var (
	Call            = prim("Call", "vv*", anyType, dynamic)
	Call1           = prim("Call1", "vv", anyType, dynamic)
	Call2           = prim("Call2", "vvv", anyType, dynamic)
	CallBare        = prim("CallBare", "vv", anyType, dynamic)
	CallPiped       = prim("CallPiped", "vv*", anyType, dynamic)
	CallFold        = prim("CallFold", "vvv", anyType, dynamic)
	CallSpread      = prim("CallSpread", "vv*", anyType, dynamic)
	SpreadArguments = prim("SpreadArguments", "vobv*", tupleType, ir.Halts)
	Arguments       = prim("Arguments", "vvv", tupleType, 0)
	Rest            = prim("Rest", "vo", tupleType, 0)
	Admit           = prim("Admit", "vov", voidType, ir.Halts)
	Self            = prim("Self", "vv", maybeType, 0)
	ClosureOf       = prim(".Closure", "v", ClosurePointer, 0)
	ClosureValue    = prim(".Value", "o", ir.OfKinds(ir.Closure), 0)
	MayCallHost     = prim("MayCallHost", "v", boolType, 0)
	ContextValue    = prim("ContextValue", "o", anyType, ir.Threaded)
	Resolve         = prim("Resolve", "vv", anyType, ir.Halts)

	// ClosurePointer is what the entry of a closure is given.
	ClosurePointer = ir.GoType("*Closure")
)

// Types.
var (
	NamedType     = constructor(prim("NamedType", "o", typeType, 0))
	TypeArg       = prim("TypeArg", "ovvv", typeType, ir.Halts)
	TypeField     = constructor(prim("TypeField", "ov*", typeType, 0))
	ParamType     = prim("ParamType", "ov*", typeType, ir.Halts)
	TypeWith      = constructor(prim("TypeWith", "ov*", typeType, 0))
	StreamType    = constructor(prim("StreamType", "vv", typeType, 0))
	UnionType     = constructor(prim("UnionType", "v*", typeType, 0))
	ClosureType   = constructor(prim("ClosureType", "vv*", typeType, 0))
	AsType        = prim("AsType", "v", typeType, ir.Halts)
	Matches       = prim("Matches", "rv", boolType, limited)
	FitArgument   = prim("FitArgument", "vvo", anyType, limited)
	CheckArgument = prim("FitArgument", "rvo", anyType, limited)
	FitCapture    = prim("FitCapture", "vvo", voidType, limited)
	Relock        = prim("Relock", "vvvo", maybeType, limited)
	Convert       = prim("Convert", "vv", validType, limited)
	Reflect       = prim("Reflect", "vo", anyType, limited)
	TypeName      = prim("TypeName", "r", stringType, limited)
)
