package builtin

import (
	"strings"

	"github.com/rillc/rillc/ir"
)

// prims lists every primitive, for RuntimeNames and for the tests.
var prims []*ir.Prim

// prim makes the row of a primitive from its Go name, its result, its effects, and then its parameters
// and its properties. The thread and the halt are not written, since the effects imply them. So
//
//	prim("Unpack", voidType, ir.Halts, readOnly("list", noEscape), native("count"))
//
// describes func Unpack(list rt.Value, count int) *rt.Halt. Each property is documented on the field
// of ir.Prim or of ir.Usage that it sets.
func prim(goName string, result *ir.Type, effects ir.Effects, attributes ...attribute) *ir.Prim {
	p := &ir.Prim{Go: goName, Result: result, Effects: effects}
	for _, apply := range attributes {
		apply(p)
	}
	if strings.HasPrefix(goName, "t.") {
		p.Effects |= ir.Threaded
	}
	prims = append(prims, p)
	return p
}

// attribute adds a parameter or a property to a primitive.
type attribute func(*ir.Prim)

// The usual sets of effects.
const (
	pure ir.Effects = 0
	// limited is for a function that needs the thread for the limits of the run, and halts at one of them.
	limited = ir.Halts | ir.Threaded
	// dynamic is for a function that may also call a closure which the compiler does not know.
	dynamic = ir.Halts | ir.Threaded | ir.Calls
)

// These short names for types keep each row on one line.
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

// boxed is a parameter of type rt.Value.
func boxed(name string, promises ...promise) attribute {
	return parameter(name, maybeType, usageOf(promises))
}

// readOnly is a parameter of type rt.Value that has ir.Usage.ReadOnly.
func readOnly(name string, promises ...promise) attribute {
	usage := usageOf(promises)
	usage.ReadOnly = true
	return parameter(name, maybeType, usage)
}

// float is a parameter of type float64.
func float(name string) attribute { return parameter(name, floatType, ir.Usage{}) }

// integer is a parameter of type int64, which holds a whole number of rill.
func integer(name string) attribute { return parameter(name, intType, ir.Usage{}) }

// boolean is a parameter of type bool.
func boolean(name string) attribute { return parameter(name, boolType, ir.Usage{}) }

// native is a parameter whose argument is passed as it is, such as a Go string, a halt or a lambda.
func native(name string) attribute { return parameter(name, nil, ir.Usage{}) }

// variadic makes the last parameter take any number of arguments.
func variadic(last attribute) attribute {
	return func(p *ir.Prim) {
		last(p)
		p.Variadic = true
	}
}

func parameter(name string, t *ir.Type, usage ir.Usage) attribute {
	return func(p *ir.Prim) { p.Params = append(p.Params, ir.PrimParam{Name: name, Type: t, Usage: usage}) }
}

// promise sets a property of one parameter.
type promise func(*ir.Usage)

func usageOf(promises []promise) (usage ir.Usage) {
	for _, apply := range promises {
		apply(&usage)
	}
	return usage
}

// These set the fields of ir.Usage that have their names.

func walksItems(u *ir.Usage)   { u.Walks = ir.Shallow }
func walksAll(u *ir.Usage)     { u.Walks = ir.Deep }
func lengthOnly(u *ir.Usage)   { u.LengthOnly = true }
func noEscape(u *ir.Usage)     { u.NoEscape = true }
func demandKind(u *ir.Usage)   { u.Demand = ir.DemandKind }
func demandSize(u *ir.Usage)   { u.Demand = ir.DemandSize }
func demandItem(u *ir.Usage)   { u.Demand = ir.DemandItem }
func demandItems(u *ir.Usage)  { u.Demand = ir.DemandItems }
func demandEntry(u *ir.Usage)  { u.Demand = ir.DemandEntry }
func demandAsItem(u *ir.Usage) { u.Demand = ir.DemandAsItem }

// These set the fields of ir.Prim that have their names.

func constructs(p *ir.Prim)   { p.Constructs = true }
func constantTime(p *ir.Prim) { p.ConstantTime = true }
func fresh(p *ir.Prim)        { p.Fresh = true }
func makesItems(p *ir.Prim)   { p.Makes = ir.Shallow }
func makesAll(p *ir.Prim)     { p.Makes = ir.Deep }
func costly(p *ir.Prim)       { p.Costly = true }
func rare(p *ir.Prim)         { p.Rare = true }
func selectsItem(p *ir.Prim)  { p.Selects = ir.SelectsItem }
func selectsEntry(p *ir.Prim) { p.Selects = ir.SelectsEntry }
func selectsField(p *ir.Prim) { p.Selects = ir.SelectsField }

func update(kind ir.UpdateKind, inPlace *ir.Prim) attribute {
	inPlace.IsInPlace = true
	return func(p *ir.Prim) { p.Update = ir.Update{Kind: kind, InPlace: inPlace} }
}

func cached(form *ir.Prim) attribute {
	return func(p *ir.Prim) { p.Cached = form }
}

// infers has the type of the result follow from the types of the arguments. Specialising looks for
// such a rule in the row of a built-in, so the primitive gets a row that has nothing else.
func infers(infer func(args []*ir.Type) *ir.Type) attribute {
	return func(p *ir.Prim) { p.Builtin = &ir.Builtin{Result: ir.Result{Kinds: p.Result.Kinds, Infer: infer}} }
}
