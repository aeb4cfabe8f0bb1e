package builtin

import "github.com/rillc/rillc/ir"

var (
	keyInput         = input("key", ir.Closure)
	optionalKeyInput = input("key", ir.Closure|ir.Unset)
	testInput        = input("test", ir.Closure)
)

// loopFunctions is the rows that have no Go function. Lowering writes each call out as a loop, which the passes can
// then fuse with the stages around it.
var loopFunctions = []*ir.Builtin{
	{Name: "sum", Params: inputs(sourceInput, optionalKeyInput), Result: givesFloat},
	{Name: "min", Params: inputs(sourceInput, optionalKeyInput), Result: ir.Result{Kinds: ir.Anything}},
	{Name: "max", Params: inputs(sourceInput, optionalKeyInput), Result: ir.Result{Kinds: ir.Anything}},
	{Name: "group_by", Params: inputs(sourceInput, keyInput), Result: ir.Result{Kinds: ir.Dict}},
	{Name: "count_by", Params: inputs(sourceInput, keyInput), Result: ir.Result{Kinds: ir.Dict}},
	{Name: "index_by", Params: inputs(sourceInput, keyInput), Result: ir.Result{Kinds: ir.Dict}},
	{Name: "unique", Params: inputs(sourceInput, optionalKeyInput), Result: ir.Result{Kinds: ir.List}},
	{Name: "find", Params: inputs(sourceInput, testInput), Result: ir.Result{Kinds: ir.Anything}},
	{Name: "some", Params: inputs(sourceInput, testInput), Result: ir.Result{Kinds: ir.Bool}},
	{Name: "every", Params: inputs(sourceInput, testInput), Result: ir.Result{Kinds: ir.Bool}},
}

func counted([]*ir.Type) *ir.Type { return dictOf(ir.Scalars, ir.CountType) }

func grouped(args []*ir.Type) *ir.Type { return dictOf(ir.Scalars, args[1]) }

func indexed(args []*ir.Type) *ir.Type { return dictOf(ir.Scalars, args[1].Items()) }
