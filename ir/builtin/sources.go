package builtin

import "github.com/rillc/rillc/ir"

// consumes is the effects of a function that goes through a source, which may run an iterator's closures or a
// stream's body.
const consumes = ir.Halts | ir.Threaded | ir.Calls

var (
	sourceParam    = ir.BuiltinParam{Name: "source", Kinds: ir.Iterable, Mismatch: "RILL_R002"}
	howManyParam   = ir.BuiltinParam{Name: "n", Kinds: ir.Number}
	predicateParam = ir.BuiltinParam{Name: "predicate", Kinds: ir.Closure, Mismatch: "RILL_R040"}
	intervalParam  = ir.BuiltinParam{Name: "duration", Kinds: ir.Duration}
)

// selecting makes the row of a function that gives a list of some of its source's items.
func selecting(name, goName string, param ir.BuiltinParam) *ir.Builtin {
	return &ir.Builtin{
		Name: name, Go: goName, Params: []ir.BuiltinParam{sourceParam, param},
		Result: ir.Result{Kinds: ir.List, Infer: sameItems}, Effects: consumes,
	}
}

// grouping makes the row of a function that gathers its source's items into lists of n.
func grouping(name, goName, option string, options map[string]ir.Kinds) *ir.Builtin {
	return &ir.Builtin{
		Name: name, Go: goName, Params: []ir.BuiltinParam{sourceParam, howManyParam, {Name: option, Kinds: ir.Valid | ir.Unset, Options: options}},
		Result: ir.Result{Kinds: ir.List, Items: ir.List, Infer: groupedItems}, Effects: consumes,
	}
}

// These give the keys that a dict of options may have, and the kinds of their values.
var (
	FanOptions   = map[string]ir.Kinds{"concurrency": ir.Number}
	batchOptions = map[string]ir.Kinds{"drop_partial": ir.Bool, "idle_flush": ir.Duration}
)

// Range is the row of `range`. Lowering calls the primitive NewRange for it, which specialising recognises.
var Range = &ir.Builtin{
	Name: "range", Go: NewRange.Go, Result: ir.Result{Kinds: ir.Iterator}, Effects: ir.Halts,
	Params: []ir.BuiltinParam{{Name: "start", Kinds: ir.Number}, {Name: "end", Kinds: ir.Number}, {Name: "step", Kinds: ir.Number | ir.Unset}},
}

var sourceFunctions = []*ir.Builtin{
	{
		Name: "log", Go: "Log", Params: []ir.BuiltinParam{{Name: "message", Kinds: ir.Anything}},
		Result: ir.Result{Kinds: ir.Anything, Infer: sameValue}, Effects: ir.Halts | ir.Threaded | ir.Observable,
	},
	{
		Name: "repeat", Go: "RepeatValue", Params: []ir.BuiltinParam{{Name: "value", Kinds: ir.Valid}, countParam},
		Result: ir.Result{Kinds: ir.Iterator, Infer: copies}, Effects: ir.Halts,
	},
	{
		Name: "iterate", Go: "Iterate", WrongCount: "RILL_R006",
		Params: []ir.BuiltinParam{{Name: "seed", Kinds: ir.Valid}, {Name: "closure", Kinds: ir.Closure, Mismatch: "RILL_R006"}},
		Result: ir.Result{Kinds: ir.Iterator},
	},
	{
		Name: "cycle", Go: "Cycle", Params: []ir.BuiltinParam{sourceParam},
		Result: ir.Result{Kinds: ir.Iterator, Infer: sameItems}, Effects: consumes,
	},
	selecting("take", "Take", howManyParam),
	selecting("skip", "Skip", howManyParam),
	selecting("start_when", "StartWhen", predicateParam),
	selecting("stop_when", "StopWhen", predicateParam),
	selecting("debounce", "Debounce", intervalParam),
	selecting("throttle", "Throttle", intervalParam),
	selecting("sample", "Sample", intervalParam),
	grouping("batch", "Batch", "options", batchOptions),
	grouping("window", "Window", "step", nil),
}

var sourceMethods = []*ir.Builtin{
	{Name: "first", On: ir.Iterable, Go: "First", Result: ir.Result{Kinds: ir.Iterator}, Effects: consumes},
}
