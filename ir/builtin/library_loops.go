package builtin

import "github.com/rillc/rillc/ir"

var (
	keyInput         = input("key", ir.Closure)
	optionalKeyInput = input("key", ir.Closure|ir.Unset)
	testInput        = input("test", ir.Closure)
)

// loopFunctions have no Go function: lowering writes each out as a loop.
var loopFunctions = []*ir.Builtin{
	{Name: "sum", Params: inputs(sourceInput, optionalKeyInput), Result: givesFloat},
	{Name: "min", Params: inputs(sourceInput, optionalKeyInput), Result: ir.Result{Kinds: ir.Anything}},
	{Name: "max", Params: inputs(sourceInput, optionalKeyInput), Result: ir.Result{Kinds: ir.Anything}},
	{Name: "group_by", Params: inputs(sourceInput, keyInput), Result: ir.Result{Kinds: ir.Dict}},
	{Name: "count_by", Params: inputs(sourceInput, keyInput), Result: ir.Result{Kinds: ir.Dict}},
	{Name: "unique", Params: inputs(sourceInput, optionalKeyInput), Result: ir.Result{Kinds: ir.List}},
	{Name: "find", Params: inputs(sourceInput, testInput), Result: ir.Result{Kinds: ir.Anything}},
	{Name: "some", Params: inputs(sourceInput, testInput), Result: ir.Result{Kinds: ir.Bool}},
	{Name: "every", Params: inputs(sourceInput, testInput), Result: ir.Result{Kinds: ir.Bool}},
}

// The primitives of those loops. A tally belongs to one loop, so that changing it is no effect
// which would keep the loop from being fused. That its steps can halt keeps them in their order.
var (
	NewTally    = prim("NewTally", "", ir.GoType("*Tally"), 0)
	TallyCount  = prim(".Count", "ov", voidType, limited)
	TallyPlace  = prim(".Place", "ov", voidType, limited)
	TallyIsNew  = prim(".IsNew", "ov", boolType, limited)
	TallyCounts = inferring(prim(".Counts", "o", dictType, 0), counted)
	TallyGroups = inferring(prim(".Groups", "ov", dictType, limited), grouped)
	Precedes    = prim("Precedes", "rr", boolType, limited)
)

// inferring gives a primitive a result that follows from its arguments, as that of a row does.
func inferring(p *ir.Prim, infer func(args []*ir.Type) *ir.Type) *ir.Prim {
	p.Builtin = &ir.Builtin{Result: ir.Result{Kinds: p.Result.Kinds, Infer: infer}}
	return p
}

func counted([]*ir.Type) *ir.Type { return dictOf(ir.Scalars, ir.CountType) }

func grouped(args []*ir.Type) *ir.Type { return dictOf(ir.Scalars, args[1]) }
