package ir

// optionalNumbers is the parameters of a constructor that checks its own input.
func optionalNumbers(names ...string) []BuiltinParam {
	params := make([]BuiltinParam, len(names))
	for i, name := range names {
		params[i] = BuiltinParam{Name: name, Kinds: Number | Unset, Mismatch: "INVALID_INPUT", Whole: name == "months"}
	}
	return params
}

var (
	valueParam = BuiltinParam{Name: "value", Kinds: Valid}
	// valueOrNilParam leaves it to the function to halt on any other invalid value.
	valueOrNilParam = BuiltinParam{Name: "value", Kinds: Anything}
)

var dataFunctions = []*Builtin{
	{Name: "identity", Go: "Identity", Params: []BuiltinParam{valueParam}, Result: Result{Kinds: Valid, From: SameValue}},
	{Name: "json", Go: "JSON", Params: []BuiltinParam{valueOrNilParam}, Result: givesString, Effects: limited},
	{Name: "json::compact", Go: "CompactJSON", Params: []BuiltinParam{valueOrNilParam}, Result: givesString, Effects: limited},
	{Name: "json::pretty", Go: "PrettyJSON", Params: []BuiltinParam{valueOrNilParam}, Result: givesString, Effects: limited},
	{
		Name: "json::parse", Go: "ReadJSONWith",
		Params: []BuiltinParam{{Name: "text", Kinds: String}, {Name: "options", Kinds: Dict | Unset}},
		Result: Result{Kinds: Number | Bool | String | List | Dict | Ordered | Invalid}, Effects: limited,
	},
	{
		Name: "enumerate", Go: "Enumerate", Params: []BuiltinParam{{Name: "items", Kinds: Iterable}},
		Result: Result{Kinds: List, Items: Dict}, Effects: consumes,
	},
	{
		Name: "chain", Go: "Chain",
		Params: []BuiltinParam{valueParam, {Name: "transform", Kinds: Closure | List, Mismatch: "RILL_R040"}},
		Result: Result{Kinds: Anything}, Effects: dynamic,
	},
	{
		Name: "sort", Go: "Sort",
		Params: []BuiltinParam{sourceParam, {Name: "key_fn", Kinds: Closure | Unset, Mismatch: "TYPE_MISMATCH"}},
		Result: Result{Kinds: List | Ordered, From: SameItems}, Effects: consumes,
	},
	{Name: "now", Go: "Now", Result: Result{Kinds: Datetime}, Effects: limited | Observable},
	{
		Name: "datetime", Go: "NewDatetime",
		Params: append([]BuiltinParam{{Name: "input", Kinds: String | Unset, Mismatch: "INVALID_INPUT"}},
			optionalNumbers("year", "month", "day", "hour", "minute", "second", "ms", "unix")...),
		Result: Result{Kinds: Datetime}, Effects: Halts,
	},
	{
		Name: "duration", Go: "NewDuration", Params: optionalNumbers("years", "months", "days", "hours", "minutes", "seconds", "ms"),
		Result: Result{Kinds: Duration}, Effects: Halts,
	},
}
