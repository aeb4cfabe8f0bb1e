package builtin

import "github.com/rillc/rillc/ir"

// optionalNumbers gives the parameters of datetime or duration. Each may be left out, so it is the Go function that
// checks whether those which are given make sense together.
func optionalNumbers(names ...string) []ir.BuiltinParam {
	params := make([]ir.BuiltinParam, len(names))
	for i, name := range names {
		params[i] = ir.BuiltinParam{Name: name, Kinds: ir.Number | ir.Unset, Mismatch: "INVALID_INPUT", Whole: name == "months"}
	}
	return params
}

var (
	valueParam = ir.BuiltinParam{Name: "value", Kinds: ir.Valid}
	// valueOrNilParam lets every invalid value through, because nil is one. The Go function halts on the others.
	valueOrNilParam = ir.BuiltinParam{Name: "value", Kinds: ir.Anything}
)

var dataFunctions = []*ir.Builtin{
	{Name: "identity", Go: "Identity", Params: []ir.BuiltinParam{valueParam}, Result: ir.Result{Kinds: ir.Valid, Infer: sameValue}},
	{Name: "json", Go: "JSON", Params: []ir.BuiltinParam{valueOrNilParam}, Result: givesString, Effects: limited, ReadOnly: true},
	{Name: "json::compact", Go: "CompactJSON", Params: []ir.BuiltinParam{valueOrNilParam}, Result: givesString, Effects: limited, ReadOnly: true},
	{Name: "json::pretty", Go: "PrettyJSON", Params: []ir.BuiltinParam{valueOrNilParam}, Result: givesString, Effects: limited, ReadOnly: true},
	{
		Name: "json::parse", Go: "ReadJSONWith",
		Params: []ir.BuiltinParam{{Name: "text", Kinds: ir.String}, {Name: "options", Kinds: ir.Dict | ir.Unset}},
		Result: always(dataType), Effects: limited,
	},
	{
		Name: "enumerate", Go: "Enumerate", Params: []ir.BuiltinParam{{Name: "items", Kinds: ir.Iterable}},
		Result: ir.Result{Kinds: ir.List, Infer: enumerated}, Effects: consumes,
	},
	{
		Name: "chain", Go: "Chain",
		Params: []ir.BuiltinParam{valueParam, {Name: "transform", Kinds: ir.Closure | ir.List, Mismatch: "RILL_R040"}},
		Result: ir.Result{Kinds: ir.Anything}, Effects: dynamic,
	},
	{
		Name: "sort", Go: "Sort",
		Params: []ir.BuiltinParam{sourceParam, {Name: "key_fn", Kinds: ir.Closure | ir.Unset, Mismatch: "TYPE_MISMATCH"}},
		Result: ir.Result{Kinds: ir.List | ir.Ordered, Infer: sorted}, Effects: consumes,
	},
	{Name: "now", Go: "Now", Result: ir.Result{Kinds: ir.Datetime}, Effects: limited | ir.Observable},
	{
		Name: "datetime", Go: "NewDatetime",
		Params: append([]ir.BuiltinParam{{Name: "input", Kinds: ir.String | ir.Unset, Mismatch: "INVALID_INPUT"}},
			optionalNumbers("year", "month", "day", "hour", "minute", "second", "ms", "unix")...),
		Result: ir.Result{Kinds: ir.Datetime}, Effects: ir.Halts,
	},
	{
		Name: "duration", Go: "NewDuration", Params: optionalNumbers("years", "months", "days", "hours", "minutes", "seconds", "ms"),
		Result: ir.Result{Kinds: ir.Duration}, Effects: ir.Halts,
	},
}
