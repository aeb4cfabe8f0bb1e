package ir

// consumes is the effects of going through a source: an iterator's closures or a stream's body may run.
const consumes = Halts | Threaded | Calls

var (
	sourceParam    = BuiltinParam{Name: "source", Kinds: Iterable, Mismatch: "RILL_R002"}
	howManyParam   = BuiltinParam{Name: "n", Kinds: Number}
	predicateParam = BuiltinParam{Name: "predicate", Kinds: Closure, Mismatch: "RILL_R040"}
	intervalParam  = BuiltinParam{Name: "duration", Kinds: Duration}
)

// selecting is a function that gives a list of some of its source's items.
func selecting(name, goName string, param BuiltinParam) *Builtin {
	return &Builtin{
		Name: name, Go: goName, Params: []BuiltinParam{sourceParam, param},
		Result: Result{Kinds: List, From: SameItems}, Effects: consumes,
	}
}

// grouping is a function that gives lists of n of its source's items.
func grouping(name, goName, option string, options map[string]Kinds) *Builtin {
	return &Builtin{
		Name: name, Go: goName, Params: []BuiltinParam{sourceParam, howManyParam, {Name: option, Kinds: Valid | Unset, Options: options}},
		Result: Result{Kinds: List, Items: List, From: GroupedItems}, Effects: consumes,
	}
}

var sourceFunctions = []*Builtin{
	{
		Name: "log", Go: "Log", Params: []BuiltinParam{{Name: "message", Kinds: Anything}},
		Result: Result{Kinds: Anything, From: SameValue}, Effects: Halts | Threaded | Observable,
	},
	{
		Name: "repeat", Go: "RepeatValue", Params: []BuiltinParam{{Name: "value", Kinds: Valid}, countParam},
		Result: Result{Kinds: Iterator, From: Copies}, Effects: Halts,
	},
	{
		Name: "iterate", Go: "Iterate", WrongCount: "RILL_R006",
		Params: []BuiltinParam{{Name: "seed", Kinds: Valid}, {Name: "closure", Kinds: Closure, Mismatch: "RILL_R006"}},
		Result: Result{Kinds: Iterator},
	},
	{
		Name: "cycle", Go: "Cycle", Params: []BuiltinParam{sourceParam},
		Result: Result{Kinds: Iterator, From: SameItems}, Effects: consumes,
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

var sourceMethods = []*Builtin{
	{Name: "first", On: Iterable, Go: "First", Result: Result{Kinds: Iterator}, Effects: consumes},
}
