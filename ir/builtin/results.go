package builtin

import "github.com/rillc/rillc/ir"

// How a result follows from the receiver, or from the first argument.

// LengthType bounds the length of any string or collection, since a size limit above 64 GiB counts as that.
var LengthType = ir.Numeric(ir.Wholes(36))

// dataType is what JSON can stand for.
var dataType = func() *ir.Type {
	data := ir.OfKinds(ir.Scalars | ir.List | ir.Keyed | ir.Invalid)
	return ir.NewType(ir.Type{Kinds: data.Kinds, Keys: ir.String, Inside: ir.Bound{Kinds: data.Kinds, Numbers: data.Numbers}})
}()

// matchType is what .match gives: these fields, or none.
var matchType = ir.Join(ir.RecordOf(), ir.RecordOf(
	ir.Field{Name: "groups", Type: ir.Holding(ir.List, ir.StringType)},
	ir.Field{Name: "index", Type: LengthType},
	ir.Field{Name: "matched", Type: ir.StringType}))

func always(t *ir.Type) ir.Result {
	return ir.Result{Kinds: t.Kinds, Infer: func([]*ir.Type) *ir.Type { return t }}
}

func sameValue(args []*ir.Type) *ir.Type { return args[0] }

func onePosition(args []*ir.Type) *ir.Type { return args[0].Positions() }

func sameItems(args []*ir.Type) *ir.Type { return ir.Holding(ir.Sources, args[0].Items()) }

func copies(args []*ir.Type) *ir.Type { return ir.Holding(ir.Sources, args[0]) }

func groupedItems(args []*ir.Type) *ir.Type {
	return ir.Holding(ir.List, ir.Holding(ir.List, args[0].Items()))
}

func keysOf(args []*ir.Type) *ir.Type { return ir.Holding(ir.List, ir.OfKinds(args[0].KeyKinds())) }

func valuesOf(args []*ir.Type) *ir.Type { return ir.Holding(ir.List, args[0].Values()) }

func pairsOf(args []*ir.Type) *ir.Type {
	return ir.Holding(ir.List, ir.Join(keysOf(args), valuesOf(args)))
}

// sorted is a list of the items of a source, or an ordered of the entries of a dict.
func sorted(args []*ir.Type) *ir.Type {
	source, result := args[0], ir.NeverType
	if source.Kinds&^ir.Keyed != 0 || source.MayIterate() {
		result = ir.Holding(ir.List, source.Items())
	}
	if source.Kinds&ir.Keyed != 0 {
		result = ir.Join(result, ir.NewType(ir.Type{Kinds: ir.Ordered, Keys: source.KeyKinds(), Entry: source.Values()}))
	}
	return result
}

func enumerated(args []*ir.Type) *ir.Type {
	source, item := args[0], ir.NeverType
	index := ir.Field{Name: "index", Type: LengthType}
	if source.Kinds&ir.Sources != 0 || source.MayIterate() {
		item = ir.RecordOf(index, ir.Field{Name: "value", Type: source.Items()})
	}
	if source.Kinds&ir.Keyed != 0 {
		key := ir.Field{Name: "key", Type: ir.OfKinds(source.KeyKinds())}
		item = ir.Join(item, ir.RecordOf(index, key, ir.Field{Name: "value", Type: source.Values()}))
	}
	return ir.Holding(ir.List, item)
}
