package builtin

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/regex"
)

// PatternMaker is the primitive that makes an rt.Pattern of a regular expression:
// the lightest one that can, since only that is linked.
func PatternMaker(literal string, isLiteral bool) *ir.Prim {
	switch {
	case !isLiteral:
		return dynamicPattern
	case rt.IsPlainPattern(literal):
		return plainPattern
	case regex.IsLinear(literal):
		return linearPattern
	}
	return backtrackingPattern
}

var (
	patternType         = ir.GoType("Pattern")
	plainPattern        = constructor(prim("PlainPattern", "v", patternType, 0))
	linearPattern       = constructor(prim("regex.Linear", "v", patternType, 0))
	backtrackingPattern = constructor(prim("backtrack.Literal", "v", patternType, 0))
	dynamicPattern      = constructor(prim("backtrack.Dynamic", "v", patternType, 0))
)

var (
	givesNumber   = ir.Result{Kinds: ir.Number}
	givesBool     = ir.Result{Kinds: ir.Bool}
	givesString   = ir.Result{Kinds: ir.String}
	givesStrings  = ir.Result{Kinds: ir.List, Items: ir.String}
	givesItem     = ir.Result{Kinds: ir.Anything, Infer: onePosition}
	givesDatetime = ir.Result{Kinds: ir.Datetime}
	givesDuration = ir.Result{Kinds: ir.Duration}

	indexParam      = ir.BuiltinParam{Name: "index", Kinds: ir.Number}
	searchParam     = ir.BuiltinParam{Name: "search", Kinds: ir.String}
	separatorParam  = ir.BuiltinParam{Name: "separator", Kinds: ir.String | ir.Unset}
	patternParam    = ir.BuiltinParam{Name: "pattern", Kinds: ir.String, Pattern: true}
	lengthParam     = ir.BuiltinParam{Name: "length", Kinds: ir.Number, Whole: true}
	countParam      = ir.BuiltinParam{Name: "count", Kinds: ir.Number, Whole: true}
	fillParam       = ir.BuiltinParam{Name: "fill", Kinds: ir.String | ir.Unset}
	otherParam      = ir.BuiltinParam{Name: "other", Kinds: ir.Valid}
	candidatesParam = ir.BuiltinParam{Name: "candidates", Kinds: ir.List}
	offsetParam     = ir.BuiltinParam{Name: "offset", Kinds: ir.Number | ir.Unset}
)

const (
	sized = ir.String | ir.List | ir.Tuple | ir.Dict | ir.Ordered
	// rankable leaves out dicts, so that they may have fields named le and gt.
	rankable = ir.Number | ir.Bool | ir.String | ir.Atom | ir.List | ir.Tuple | ir.Datetime | ir.Duration
)

func method(on ir.Kinds, name, goName string, result ir.Result, effects ir.Effects, params ...ir.BuiltinParam) *ir.Builtin {
	readsOnly := effects&ir.Calls == 0 && (on == ir.Keyed || result.Kinds.Within(ir.Scalars))
	return &ir.Builtin{Name: name, On: on, Go: goName, Result: result, Effects: effects, Params: params, ReadsOnly: readsOnly}
}

// reading states how much a method observes of its receiver.
func reading(demand ir.Demand, row *ir.Builtin) *ir.Builtin {
	row.Demand = demand
	return row
}

func membership(name, goName string, param ir.BuiltinParam) *ir.Builtin {
	row := method(ir.List, name, goName, givesBool, limited, param)
	row.WrongCount = "RILL_R001"
	return row
}

// replacing is a method whose replacement is a string or a closure.
func replacing(name, goName string) *ir.Builtin {
	row := method(ir.String, name, goName, givesString, limited, patternParam, ir.BuiltinParam{Name: "replacement", Kinds: ir.String})
	row.WithClosure = method(ir.String, name, goName+"By", givesString, dynamic, patternParam, ir.BuiltinParam{Name: "replacement", Kinds: ir.Closure})
	return row
}

// operandParam is the second operand of arithmetic on times or vectors.
func operandParam(kinds ir.Kinds) ir.BuiltinParam {
	return ir.BuiltinParam{Name: "other", Kinds: kinds, Mismatch: "RILL_R003"}
}

var builtinMethods = []*ir.Builtin{
	reading(ir.DemandSize, method(sized, "len", "Size", always(LengthType), 0)),
	reading(ir.DemandSize, method(ir.Valid&^(ir.Closure|ir.Datetime|ir.Duration), "empty", "Vacant", givesBool, 0)),
	method(ir.Valid&^ir.Closure, "eq", "Equal", givesBool, limited, otherParam),
	method(ir.Valid&^ir.Closure, "ne", "NotEqual", givesBool, limited, otherParam),
	method(rankable, "lt", "Less", givesBool, limited, otherParam),
	method(rankable, "gt", "Greater", givesBool, limited, otherParam),
	method(rankable, "le", "AtMost", givesBool, limited, otherParam),
	method(rankable, "ge", "AtLeast", givesBool, limited, otherParam),

	reading(ir.DemandItem, method(ir.List, "at", "At", givesItem, ir.Halts, indexParam)),
	reading(ir.DemandItem, method(ir.Tuple, "at", "At", givesItem, ir.Halts, indexParam)),
	reading(ir.DemandItem, method(ir.List, "head", "Head", givesItem, ir.Halts)),
	reading(ir.DemandItem, method(ir.List, "tail", "Tail", givesItem, ir.Halts)),
	reading(ir.DemandItems, method(ir.List, "reverse", "Reverse", ir.Result{Kinds: ir.List, Infer: sameItems}, limited)),
	method(ir.List, "join", "Join", givesString, limited, separatorParam),
	membership("has", "Has", valueParam),
	membership("has_any", "HasAny", candidatesParam),
	membership("has_all", "HasAll", candidatesParam),

	method(ir.Keyed, "keys", "Keys", ir.Result{Kinds: ir.List, Infer: keysOf}, 0),
	method(ir.Keyed, "values", "Values", ir.Result{Kinds: ir.List, Infer: valuesOf}, 0),
	method(ir.Keyed, "entries", "Pairs", ir.Result{Kinds: ir.List, Infer: pairsOf}, 0),

	method(ir.String, "at", "TextAt", givesString, ir.Halts, indexParam),
	method(ir.String, "head", "TextHead", givesString, ir.Halts),
	method(ir.String, "tail", "TextTail", givesString, ir.Halts),
	method(ir.String, "trim", "Trim", givesString, 0),
	method(ir.String, "upper", "Upper", givesString, limited),
	method(ir.String, "lower", "Lower", givesString, limited),
	method(ir.String, "contains", "Contains", givesBool, 0, searchParam),
	method(ir.String, "index_of", "IndexOf", always(LengthType), 0, searchParam),
	method(ir.String, "starts_with", "StartsWith", givesBool, 0, ir.BuiltinParam{Name: "prefix", Kinds: ir.String}),
	method(ir.String, "ends_with", "EndsWith", givesBool, 0, ir.BuiltinParam{Name: "suffix", Kinds: ir.String}),
	method(ir.String, "split", "Split", givesStrings, limited, separatorParam),
	method(ir.String, "lines", "Lines", givesStrings, limited),
	method(ir.String, "repeat", "RepeatText", givesString, limited, countParam),
	method(ir.String, "pad_start", "PadStart", givesString, limited, lengthParam, fillParam),
	method(ir.String, "pad_end", "PadEnd", givesString, limited, lengthParam, fillParam),
	method(ir.String, "match", "Match", always(matchType), limited, patternParam),
	method(ir.String, "is_match", "IsMatch", givesBool, limited, patternParam),
	replacing("replace", "Replace"),
	replacing("replace_all", "ReplaceAll"),

	method(ir.Datetime, "year", "Year", givesNumber, 0),
	method(ir.Datetime, "month", "Month", givesNumber, 0),
	method(ir.Datetime, "day", "Day", givesNumber, 0),
	method(ir.Datetime, "hour", "Hour", givesNumber, 0),
	method(ir.Datetime, "minute", "Minute", givesNumber, 0),
	method(ir.Datetime, "second", "Second", givesNumber, 0),
	method(ir.Datetime, "ms", "Millisecond", givesNumber, 0),
	method(ir.Datetime, "unix", "Unix", givesNumber, 0),
	method(ir.Datetime, "weekday", "Weekday", givesNumber, 0),
	method(ir.Datetime, "empty", "Epoch", givesDatetime, 0),
	method(ir.Datetime, "zero", "Epoch", givesDatetime, 0),
	method(ir.Datetime, "iso", "ISO", givesString, ir.Halts, offsetParam),
	method(ir.Datetime, "date", "DateText", givesString, ir.Halts, offsetParam),
	method(ir.Datetime, "time", "ClockText", givesString, ir.Halts, offsetParam),
	method(ir.Datetime, "local_iso", "zones.LocalISO", givesString, limited),
	method(ir.Datetime, "local_date", "zones.LocalDate", givesString, limited),
	method(ir.Datetime, "local_time", "zones.LocalClock", givesString, limited),
	method(ir.Datetime, "local_offset", "zones.LocalOffset", givesNumber, ir.Threaded),
	method(ir.Datetime, "add", "AddToDatetime", givesDatetime, ir.Halts, operandParam(ir.Duration)),
	method(ir.Datetime, "diff", "Diff", givesDuration, 0, operandParam(ir.Datetime)),

	method(ir.Duration, "months", "Months", givesNumber, 0),
	method(ir.Duration, "days", "Days", givesNumber, 0),
	method(ir.Duration, "hours", "Hours", givesNumber, 0),
	method(ir.Duration, "minutes", "Minutes", givesNumber, 0),
	method(ir.Duration, "seconds", "Seconds", givesNumber, 0),
	method(ir.Duration, "ms", "Milliseconds", givesNumber, 0),
	method(ir.Duration, "total_ms", "TotalMilliseconds", givesNumber, ir.Halts),
	method(ir.Duration, "display", "Display", givesString, 0),
	method(ir.Duration, "empty", "ZeroDuration", givesDuration, 0),
	method(ir.Duration, "zero", "ZeroDuration", givesDuration, 0),
	method(ir.Duration, "add", "AddDurations", givesDuration, ir.Halts, operandParam(ir.Duration)),
	method(ir.Duration, "subtract", "SubtractDurations", givesDuration, ir.Halts, operandParam(ir.Duration)),
	method(ir.Duration, "multiply", "MultiplyDuration", givesDuration, ir.Halts, operandParam(ir.Number)),

	method(ir.Vector, "dimensions", "Dimensions", givesNumber, 0),
	method(ir.Vector, "model", "Model", givesString, 0),
	method(ir.Vector, "norm", "Norm", givesNumber, 0),
	method(ir.Vector, "normalize", "Normalize", ir.Result{Kinds: ir.Vector}, 0),
	method(ir.Vector, "dot", "Dot", givesNumber, ir.Halts, operandParam(ir.Vector)),
	method(ir.Vector, "similarity", "Similarity", givesNumber, ir.Halts, operandParam(ir.Vector)),
	method(ir.Vector, "distance", "Distance", givesNumber, ir.Halts, operandParam(ir.Vector)),
}
