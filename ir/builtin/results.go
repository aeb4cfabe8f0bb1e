package builtin

import "github.com/rillc/rillc/ir"

// The functions of this file serve as ir.Result.Infer. Each gives the type of a result from the types of the
// arguments, of which a method's receiver is the first.

// LengthType is the type of the length of any string or collection. It fits in 36 bits, because the runtime treats
// any limit on size above 64 GiB as 64 GiB.
var LengthType = ir.Numeric(ir.Wholes(36))

// dataType is the type of any value that json::parse can give. It holds no closure, iterator or stream at any
// depth.
var dataType = func() *ir.Type {
	data := ir.OfKinds(ir.Scalars | ir.List | ir.Keyed | ir.Invalid)
	return ir.NewType(ir.Type{Kinds: data.Kinds, Keys: ir.String, Inside: ir.Bound{Kinds: data.Kinds, Numbers: data.Numbers}})
}()

// matchType is the result of .match: a dict of these three fields, or an empty dict if nothing matched.
var matchType = ir.Join(ir.RecordOf(), ir.RecordOf(
	ir.Field{Name: "groups", Type: ir.Holding(ir.List, ir.StringType)},
	ir.Field{Name: "index", Type: LengthType},
	ir.Field{Name: "matched", Type: ir.StringType}))

// always is a result whose type does not depend on the arguments.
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

// sorted is the result of sort: an ordered if the source is a dict or an ordered, and otherwise a list of its
// items.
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

// enumerated is the result of enumerate: a list of dicts with index and value, which also have key if the source
// has keys.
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
