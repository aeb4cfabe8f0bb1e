package builtin

import (
	"slices"

	"github.com/rillc/rillc/ir"
)

// The library is the functions that rillc adds to those of the rill language. A wrong argument to one of
// them is a halt that a script can catch.

// BadInput is the atom that a function of the library halts with when it is given a wrong argument.
const BadInput = "INVALID_INPUT"

var libraryFunctions = slices.Concat(mathFunctions, loopFunctions, reshapingFunctions, lazyFunctions, escapeFunctions, documentFunctions, csvFunctions, timeFunctions, textFunctions)

// input is a parameter of a library function.
func input(name string, kinds ir.Kinds) ir.BuiltinParam {
	return ir.BuiltinParam{Name: name, Kinds: kinds, Mismatch: BadInput}
}

func inputs(params ...ir.BuiltinParam) []ir.BuiltinParam { return params }

// optionsInput is an optional last parameter that takes a dict of options, with the kinds that each key may have.
func optionsInput(options map[string]ir.Kinds) ir.BuiltinParam {
	return ir.BuiltinParam{Name: "options", Kinds: ir.Dict | ir.Unset, Mismatch: BadInput, Options: options}
}

var (
	xInput      = input("x", ir.Number)
	textInput   = input("text", ir.String)
	sourceInput = input("source", ir.Iterable)

	givesFloat = ir.Result{Kinds: ir.Number}
	givesWhole = ir.Result{Kinds: ir.Number, Infer: func(args []*ir.Type) *ir.Type { return ir.Numeric(ir.Wholes(args[0].Numbers.Bits)) }}
)

// RoundWhole is the row for a call of `round` without a number of places, whose result is therefore a whole number.
var RoundWhole = &ir.Builtin{Name: "round", Go: "RoundWhole", Params: inputs(xInput), Result: givesWhole}

var mathFunctions = []*ir.Builtin{
	{Name: "round", Go: "Round", Params: inputs(xInput, input("places", ir.Number|ir.Unset)), Result: givesFloat, Effects: ir.Halts},
	{
		Name: "fixed", Go: "FixedWith", Result: givesString, Effects: ir.Halts,
		Params: inputs(input("x", ir.Number|ir.Digits), input("places", ir.Number), optionsInput(map[string]ir.Kinds{"thousands": ir.String, "decimal": ir.String})),
	},
	{Name: "floor", Go: "Floor", Params: inputs(xInput), Result: givesWhole},
	{Name: "ceil", Go: "Ceil", Params: inputs(xInput), Result: givesWhole},
	{Name: "abs", Go: "Abs", Params: inputs(xInput), Result: ir.Result{Kinds: ir.Number, Infer: sameSize}},
	{Name: "sqrt", Go: "Sqrt", Params: inputs(xInput), Result: givesFloat, Effects: ir.Halts},
	{Name: "pow", Go: "Pow", Params: inputs(xInput, input("y", ir.Number)), Result: givesFloat, Effects: ir.Halts},
	{Name: "ln", Go: "Ln", Params: inputs(xInput), Result: givesFloat, Effects: ir.Halts},
	{Name: "exp", Go: "Exp", Params: inputs(xInput), Result: givesFloat, Effects: ir.Halts},
}

// sameSize is the type of a number that is no larger than the first argument. It is a float64, so it keeps no exact
// digits.
func sameSize(args []*ir.Type) *ir.Type {
	numbers := args[0].Numbers
	numbers.Big = false
	return ir.Numeric(numbers)
}

var reshapingFunctions = []*ir.Builtin{
	{Name: "flatten", Go: "Flatten", Params: inputs(sourceInput), Result: ir.Result{Kinds: ir.List, Infer: flattened}, Effects: consumes},
	{
		Name: "zip", Go: "Zip", Params: inputs(input("a", ir.Iterable), input("b", ir.Iterable)),
		Result: ir.Result{Kinds: ir.List, Infer: zipped}, Effects: consumes,
	},
	{Name: "to_dict", Go: "ToDict", Params: inputs(sourceInput), Result: ir.Result{Kinds: ir.Dict, Infer: fromEntries}, Effects: consumes},
	{Name: "merge", Go: "MergeDeeply", Params: inputs(input("a", ir.Keyed), input("b", ir.Keyed)), Result: ir.Result{Kinds: ir.Keyed, Infer: sameKinds}, Effects: limited},
	{
		Name: "sort_descending", Go: "SortDescending", Params: inputs(sourceInput, optionalKeyInput),
		Result: ir.Result{Kinds: ir.List | ir.Ordered, Infer: sorted}, Effects: consumes,
	},
}

func sameKinds(args []*ir.Type) *ir.Type { return ir.OfKinds(args[0].Kinds) }

// flattened is the result of flatten. Nothing is known of its items if an inner value may be a dict that acts as an
// iterator.
func flattened(args []*ir.Type) *ir.Type {
	part := args[0].Items()
	if part.MayIterate() {
		return ir.Holding(ir.Sources, ir.AnyType)
	}
	return ir.Holding(ir.Sources, ir.Join(part.Only(ir.Sources).Items(), part.Positions()))
}

func zipped(args []*ir.Type) *ir.Type {
	a, b := args[0].Items(), args[1].Items()
	if a.Never() || b.Never() {
		return ir.Holding(ir.List, ir.NeverType)
	}
	return ir.Holding(ir.List, ir.NewType(ir.Type{Kinds: ir.Tuple, Elements: []*ir.Type{a, b}}))
}

// fromEntries is the result of to_dict, whose source has either pairs, or dicts with the fields key and value.
func fromEntries(args []*ir.Type) *ir.Type {
	entry := args[0].Items()
	key, value := ir.Join(entry.ValueAt("key"), entry.Positions()), ir.Join(entry.ValueAt("value"), entry.Positions())
	if entry.Kinds == ir.Tuple && len(entry.Elements) == 2 {
		key, value = entry.Elements[0], entry.Elements[1]
	}
	return dictOf(key.Kinds, value)
}

func dictOf(keys ir.Kinds, value *ir.Type) *ir.Type {
	return ir.NewType(ir.Type{Kinds: ir.Dict, Keys: keys & ir.Scalars, Entry: value})
}

// staged is the effects of a function that makes a stream. A stream has an identity and can be consumed only once,
// so the call may be neither repeated nor moved.
const staged = ir.Observable

var lazyFunctions = []*ir.Builtin{
	{Name: "lazy::map", Go: "LazyMap", Params: inputs(sourceInput, input("body", ir.Closure)), Result: ir.Result{Kinds: ir.Stream}, Effects: staged},
	{
		Name: "lazy::filter", Go: "LazyFilter", Params: inputs(sourceInput, input("test", ir.Closure)),
		Result: ir.Result{Kinds: ir.Stream, Infer: sameItems}, Effects: staged,
	},
	{Name: "lazy::flatten", Go: "LazyFlatten", Params: inputs(sourceInput), Result: ir.Result{Kinds: ir.Stream, Infer: flattened}, Effects: staged},
	{
		Name: "lazy::batch", Go: "LazyBatch", Params: inputs(sourceInput, input("n", ir.Number)),
		Result: ir.Result{Kinds: ir.Stream, Infer: batched}, Effects: staged | ir.Halts,
	},
	{
		Name: "lazy::fan", Go: "LazyFan", Params: inputs(sourceInput, input("body", ir.Closure), optionsInput(FanOptions)),
		Result: ir.Result{Kinds: ir.Stream}, Effects: staged | ir.Halts | ir.Waits,
	},
}

func batched(args []*ir.Type) *ir.Type {
	return ir.Holding(ir.Stream, ir.Holding(ir.List, args[0].Items()))
}

var escapeFunctions = []*ir.Builtin{
	{Name: "base64::encode", Go: "escape.EncodeBase64", Params: inputs(textInput), Result: givesString, Effects: limited},
	{Name: "base64::decode", Go: "escape.DecodeBase64", Params: inputs(textInput), Result: givesString, Effects: limited},
	{Name: "url::encode", Go: "escape.EncodeURL", Params: inputs(textInput), Result: givesString, Effects: limited},
	{Name: "url::decode", Go: "escape.DecodeURL", Params: inputs(textInput), Result: givesString, Effects: limited},
}

var (
	csvReading = optionsInput(map[string]ir.Kinds{
		"type": ir.TypeValue, "separator": ir.String, "decimal": ir.String, "dates": ir.String,
		"header": ir.Bool | ir.Number, "pad": ir.Bool, "trim": ir.Bool, "totals": ir.Bool,
		"footer": ir.Bool | ir.Number, "missing": ir.List | ir.Tuple,
	})
	csvWriting = optionsInput(map[string]ir.Kinds{
		"columns": ir.List | ir.Tuple, "separator": ir.String, "decimal": ir.String, "header": ir.Bool, "formulas": ir.Bool,
	})
)

var csvFunctions = []*ir.Builtin{
	{Name: "csv::parse", Go: "csv.Parse", Params: inputs(textInput, csvReading), Result: ir.Result{Kinds: ir.List, Infer: csvRows}, Effects: limited},
	{
		Name: "csv::rows", Go: "csv.Rows", Params: inputs(input("lines", ir.Iterable), csvReading),
		Result: ir.Result{Kinds: ir.Stream, Infer: csvRows}, Effects: staged | ir.Halts,
	},
	{Name: "csv::format", Go: "csv.Format", Params: inputs(input("rows", ir.Iterable), csvWriting), Result: givesString, Effects: consumes},
}

// csvRows is the result of reading CSV. The rows are dicts of strings, unless the options may have a type or turn
// the header off. Where the script writes the type out, lowering states more than this.
func csvRows(args []*ir.Type) *ir.Type {
	options := args[1]
	if options.ValueAt("type").Never() && options.ValueAt("header").Kinds&ir.Bool == 0 {
		return ir.Holding(ir.Sources, dictOf(ir.String, ir.StringType))
	}
	return ir.Holding(ir.Sources, ir.OfKinds(ir.Keyed|ir.List|ir.Tuple))
}
