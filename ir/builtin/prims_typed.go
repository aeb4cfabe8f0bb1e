package builtin

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
)

// The pass `layout` calls the primitives of this file, on collections that are held as Go's own types. Most are
// generic, so a row leaves out the types that depend on the collection, and Instance fills them in for one call.

// Instance gives a copy of a generic primitive with the type of its result, if that is not nil. Element is the type
// to which the arguments for its parameters whose names end in "element" are converted.
func Instance(p *ir.Prim, result, element *ir.Type) *ir.Prim {
	instance := *p
	instance.Params, instance.Element = slices.Clone(p.Params), element
	if result != nil {
		instance.Result = result
	}
	for i, param := range p.Params {
		if strings.HasSuffix(param.Name, "element") {
			instance.Params[i].Type = element
		}
	}
	return &instance
}

var (
	// generic stands for a result whose type Instance gives.
	generic  = ir.OtherType
	element  = native("element")
	slotType = ir.GoType("typed.Slot")
)

// Package codegen writes these out as Go's own operators and built-in functions. A position is within the slice.
var (
	GoLength  = prim("go.length", LengthType, pure, native("slice"), constantTime)
	GoLen     = prim("go.len", goIntType, pure, native("slice"), constantTime)
	GoCap     = prim("go.cap", goIntType, pure, native("slice"), constantTime)
	GoInRange = prim("go.inRange", boolType, pure, native("slice"), integer("position"), constantTime)
	GoIndex   = prim("go.index", generic, pure, native("slice"), native("position"), constantTime)
	GoStore   = prim("go.store", voidType, ir.Acts, native("slice"), native("position"), element, constantTime)
	GoFrom    = prim("go.from", generic, pure, native("slice"), native("position"), constantTime)
	GoAppend  = prim("go.append", generic, ir.Acts, native("slice"), element, constantTime)
	GoMake    = prim("go.make", generic, ir.Acts, native("capacity"))
	GoInt64   = prim("go.int64", intType, pure, native("int"), constantTime)
	GoMin     = prim("go.min", generic, pure, element, native("other element"), constantTime)
	GoField   = prim("go.field", generic, pure, native("struct"), native("index"), constantTime)
	GoValues  = prim("go.values", generic, pure, native("table"), constantTime)
	GoCompose = prim("go.compose", generic, pure, variadic(native("parts")), constructs, constantTime)
	GoAddress = prim("go.address", generic, pure, native("buffer"), constantTime)
)

// Package codegen writes a helper function for each of these and each Go type. Without arguments, one of them gives
// that function itself, for the type in its Element.
var (
	HelperBox   = prim("helper.box", anyType, pure, variadic(native("value")))
	HelperUnbox = prim("helper.unbox", generic, pure, variadic(boxed("value")), constructs)
	HelperShare = prim("helper.share", generic, pure, variadic(native("value")), constantTime)
	// HelperFind is a switch that gives the slot of a key in a constant table, given the list of its keys.
	HelperFind  = prim("helper.find", slotType, pure, native("key"), native("keys"), constantTime)
	HelperEqual = prim("helper.equal", boolType, pure, variadic(native("values")))
)

// The pass `borrow` calls these on the values of a Go program. HelperConvert gives the value that a script sees, and
// has no type of its own, since Go's bools and numbers stay unboxed.
var (
	GoItem        = prim("go.item", generic, pure, native("slice"), integer("position"), constantTime)
	GoMember      = prim("go.member", generic, pure, native("struct"), native("key"), constantTime)
	HelperConvert = prim("helper.convert", generic, pure, native("value"))
)

// These work on slices.
var (
	SliceNew              = prim("typed.New", generic, ir.Threaded|ir.Acts, native("capacity"))
	SliceOwn              = prim("typed.Own", generic, ir.Threaded|ir.Acts, native("slice"), constantTime)
	SliceAppend           = prim("typed.Append", generic, limited, native("slice"), element, boolean("mayOwn"), constantTime)
	SliceFitsBuffer       = prim("typed.FitsBuffer", boolType, ir.Threaded, native("length"), constantTime)
	SliceAppendIn         = prim("typed.AppendIn", generic, ir.Acts, native("buffer"), native("slice"), element, constantTime)
	SliceAppendBriefly    = prim("typed.AppendBriefly", generic, limited, native("slice"), element)
	SliceConcat           = prim("typed.Concat", generic, limited, native("slice"), native("more"), boolean("mayOwn"))
	SliceReserve          = prim("typed.Reserve", generic, ir.Threaded|ir.Acts, native("slice"), native("more"))
	SliceReserveIn        = prim("typed.ReserveIn", generic, ir.Threaded|ir.Acts, native("slice"), native("more"), native("pool"), variadic(native("inUse")))
	SliceReuse            = prim("typed.Reuse", generic, ir.Acts, native("pool"), native("capacity"), variadic(native("inUse")))
	SliceReserved         = prim("typed.Reserved", goIntType, ir.Threaded, integer("expected"), constantTime)
	SliceReservedForRange = prim("typed.ReservedForRange", goIntType, ir.Threaded, integer("count"), boolean("isSure"), constantTime)
	SliceGrow             = prim("typed.Grow", generic, limited, native("results"), constantTime)
	SliceTrim             = prim("typed.Trim", generic, pure, native("results"))
	SliceSame             = prim("typed.Same", boolType, pure, native("a"), native("b"), constantTime)
	SliceDetach           = prim("typed.Detach", generic, ir.Acts, native("slice"), native("share"))
	SliceFirst            = prim("typed.First", generic, pure, native("slice"), native("count"), constantTime)
	SliceBound            = prim("typed.Bound", goIntType, pure, integer("bound"), native("length"), constantTime)
	SliceBoundOf          = prim("typed.BoundOf", goIntType, pure, boxed("bound"), native("absent"), native("length"), constantTime)
	SliceSplice           = prim("typed.Splice", generic, ir.Threaded|ir.Acts, native("slice"), integer("to"), integer("from"), native("share"), variadic(element))
	SliceIsNearLimit      = prim("typed.IsNearLimit", boolType, ir.Threaded, native("length"), constantTime)
	SliceRemove           = prim("typed.Remove", generic, limited, native("slice"), float("index"))
	SliceWhole            = prim("typed.Whole", intType, pure, float("index"), constantTime)
	SlicePosition         = prim("typed.Position", intType, pure, integer("index"), native("length"), constantTime)
	SliceItemOrZero       = prim("typed.ItemOrZero", generic, pure, native("slice"), integer("position"), constantTime)
	SliceReverse          = prim("typed.Reverse", generic, limited, native("slice"))
	SliceSortByKeys       = prim("typed.SortByKeys", generic, limited, native("slice"), boxed("keys"))
	SliceSortInts         = prim("typed.SortInts", generic, limited, native("slice"))
	SliceSortFloats       = prim("typed.SortFloats", generic, limited, native("slice"))
	SliceHas              = prim("typed.Has", boolType, pure, native("slice"), element)
	SliceHasFunc          = prim("typed.HasFunc", boolType, pure, native("slice"), element, native("equal"))
	SlicePrepend          = prim("typed.Prepend", generic, limited, element, native("slice"))
	SliceHasInt           = prim("typed.HasInt", boolType, ir.Threaded, native("slice"), integer("wanted"))
	SliceHasFloat         = prim("typed.HasFloat", boolType, ir.Threaded, native("slice"), float("wanted"))
	Positions             = prim("typed.Positions", listType, pure, integer("length"))
	ListOfLength          = prim("typed.ListOfLength", listType, pure, native("length"), constantTime)
)

// These work on tables.
var (
	TableNew         = prim("typed.NewTable", generic, pure, boxed("keys"), variadic(element), constructs)
	TableLen         = prim(".Len", LengthType, pure, native("table"), constantTime)
	TableOwned       = prim(".Owned", boolType, pure, native("table"), constantTime)
	TableFindText    = prim(".FindText", slotType, pure, native("table"), boxed("key"))
	TableFindNumber  = prim(".FindNumber", slotType, pure, native("table"), float("key"), constantTime)
	TableFindWhole   = prim(".FindWhole", slotType, pure, native("table"), integer("key"), constantTime)
	TableFindPair    = prim(".FindPair", slotType, pure, native("table"), float("a"), float("b"), constantTime)
	TablePutPair     = prim("typed.PutPair", generic, limited, native("table"), native("slot"), boxed("template"), float("a"), float("b"), element, constantTime)
	KeyText          = prim("typed.KeyText", stringType, pure, boxed("template"), float("a"), float("b"))
	KeyMayBeTooLarge = prim("typed.MayBeTooLarge", boolType, ir.Threaded, native("bytes"), constantTime)
	TablePut         = prim("typed.Put", generic, limited, native("table"), native("slot"), boxed("key"), element, constantTime)
	TableDelete      = prim("typed.Delete", generic, ir.Threaded|ir.Acts, native("table"), native("slot"), constantTime)
	TableKeys        = prim(".Keys", listType, pure, native("table"))
	TableValues      = prim("typed.Values", generic, pure, native("table"), native("share"))
	TableEndKey      = prim(".EndKey", ir.OfKinds(ir.Scalars), pure, native("table"), boolean("last"))
)

// The pass `runes` calls these. GoDigit is the number of a character from 0 to 9.
var (
	RuneOf  = prim("RuneOf", ir.RuneType, pure, readOnly("char"), constantTime)
	RuneAt  = prim("RuneAt", ir.RuneType, pure, readOnly("text"), native("index"), constantTime)
	CharOf  = prim("CharOf", stringType, pure, native("rune"), constantTime)
	InSet   = prim("InSet", boolType, pure, native("rune"), native("low"), native("high"), constantTime)
	GoDigit = prim("go.digit", ir.Numeric(ir.Wholes(4)), pure, native("rune"), constantTime)
)
