package ir

import (
	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/regex"
)

// patternConstructor names the function that makes an rt.Pattern of a regular expression:
// the lightest one that can, since only that is linked.
func patternConstructor(literal string, isLiteral bool) string {
	switch {
	case !isLiteral:
		return "backtrack.Dynamic"
	case rt.IsPlainPattern(literal):
		return "PlainPattern"
	case regex.IsLinear(literal):
		return "regex.Linear"
	}
	return "backtrack.Literal"
}

var (
	givesNumber   = Result{Kinds: Number}
	givesBool     = Result{Kinds: Bool}
	givesString   = Result{Kinds: String}
	givesStrings  = Result{Kinds: List, Items: String}
	givesItem     = Result{Kinds: Anything, From: OneItem}
	givesDatetime = Result{Kinds: Datetime}
	givesDuration = Result{Kinds: Duration}

	indexParam      = BuiltinParam{Name: "index", Kinds: Number}
	searchParam     = BuiltinParam{Name: "search", Kinds: String}
	separatorParam  = BuiltinParam{Name: "separator", Kinds: String | Unset}
	patternParam    = BuiltinParam{Name: "pattern", Kinds: String, Pattern: true}
	lengthParam     = BuiltinParam{Name: "length", Kinds: Number, Whole: true}
	countParam      = BuiltinParam{Name: "count", Kinds: Number, Whole: true}
	fillParam       = BuiltinParam{Name: "fill", Kinds: String | Unset}
	otherParam      = BuiltinParam{Name: "other", Kinds: Valid}
	candidatesParam = BuiltinParam{Name: "candidates", Kinds: List}
	offsetParam     = BuiltinParam{Name: "offset", Kinds: Number | Unset}
)

const (
	sized = String | List | Tuple | Dict | Ordered
	// rankable leaves out dicts, so that they may have fields named le and gt.
	rankable = Number | Bool | String | Atom | List | Tuple | Datetime | Duration
)

func method(on Kinds, name, goName string, result Result, effects Effects, params ...BuiltinParam) *Builtin {
	return &Builtin{Name: name, On: on, Go: goName, Result: result, Effects: effects, Params: params}
}

func membership(name, goName string, param BuiltinParam) *Builtin {
	row := method(List, name, goName, givesBool, limited, param)
	row.WrongCount = "RILL_R001"
	return row
}

// replacing is a method whose replacement is a string or a closure.
func replacing(name, goName string) *Builtin {
	row := method(String, name, goName, givesString, limited, patternParam, BuiltinParam{Name: "replacement", Kinds: String})
	row.WithClosure = method(String, name, goName+"By", givesString, dynamic, patternParam, BuiltinParam{Name: "replacement", Kinds: Closure})
	return row
}

// operandParam is the second operand of arithmetic on times or vectors.
func operandParam(kinds Kinds) BuiltinParam {
	return BuiltinParam{Name: "other", Kinds: kinds, Mismatch: "RILL_R003"}
}

var builtinMethods = []*Builtin{
	method(List|Tuple, "len", "Length", givesNumber, 0),
	method(String, "len", "TextLength", givesNumber, 0),
	method(Dict|Ordered, "len", "KeyCount", givesNumber, 0),
	method(sized, "empty", "HasNothing", givesBool, 0),
	method(Valid&^(sized|Closure|Datetime|Duration), "empty", "Vacant", givesBool, 0),
	method(Valid&^Closure, "eq", "Equal", givesBool, limited, otherParam),
	method(Valid&^Closure, "ne", "NotEqual", givesBool, limited, otherParam),
	method(rankable, "lt", "Less", givesBool, limited, otherParam),
	method(rankable, "gt", "Greater", givesBool, limited, otherParam),
	method(rankable, "le", "AtMost", givesBool, limited, otherParam),
	method(rankable, "ge", "AtLeast", givesBool, limited, otherParam),

	method(List, "at", "At", givesItem, Halts, indexParam),
	method(Tuple, "at", "At", Result{Kinds: Anything}, Halts, indexParam),
	method(List, "head", "Head", givesItem, Halts),
	method(List, "tail", "Tail", givesItem, Halts),
	method(List, "reverse", "Reverse", Result{Kinds: List, From: SameItems}, limited),
	method(List, "join", "Join", givesString, limited, separatorParam),
	membership("has", "Has", valueParam),
	membership("has_any", "HasAny", candidatesParam),
	membership("has_all", "HasAll", candidatesParam),

	method(Dict|Ordered, "keys", "Keys", Result{Kinds: List, Items: String | Number | Bool}, 0),
	method(Dict|Ordered, "values", "Values", Result{Kinds: List}, 0),
	method(Dict|Ordered, "entries", "Pairs", Result{Kinds: List, Items: List}, 0),

	method(String, "at", "TextAt", givesString, Halts, indexParam),
	method(String, "head", "TextHead", givesString, Halts),
	method(String, "tail", "TextTail", givesString, Halts),
	method(String, "trim", "Trim", givesString, 0),
	method(String, "upper", "Upper", givesString, limited),
	method(String, "lower", "Lower", givesString, limited),
	method(String, "contains", "Contains", givesBool, 0, searchParam),
	method(String, "index_of", "IndexOf", givesNumber, 0, searchParam),
	method(String, "starts_with", "StartsWith", givesBool, 0, BuiltinParam{Name: "prefix", Kinds: String}),
	method(String, "ends_with", "EndsWith", givesBool, 0, BuiltinParam{Name: "suffix", Kinds: String}),
	method(String, "split", "Split", givesStrings, limited, separatorParam),
	method(String, "lines", "Lines", givesStrings, limited),
	method(String, "repeat", "RepeatText", givesString, limited, countParam),
	method(String, "pad_start", "PadStart", givesString, limited, lengthParam, fillParam),
	method(String, "pad_end", "PadEnd", givesString, limited, lengthParam, fillParam),
	method(String, "match", "Match", Result{Kinds: Dict}, limited, patternParam),
	method(String, "is_match", "IsMatch", givesBool, limited, patternParam),
	replacing("replace", "Replace"),
	replacing("replace_all", "ReplaceAll"),

	method(Datetime, "year", "Year", givesNumber, 0),
	method(Datetime, "month", "Month", givesNumber, 0),
	method(Datetime, "day", "Day", givesNumber, 0),
	method(Datetime, "hour", "Hour", givesNumber, 0),
	method(Datetime, "minute", "Minute", givesNumber, 0),
	method(Datetime, "second", "Second", givesNumber, 0),
	method(Datetime, "ms", "Millisecond", givesNumber, 0),
	method(Datetime, "unix", "Unix", givesNumber, 0),
	method(Datetime, "weekday", "Weekday", givesNumber, 0),
	method(Datetime, "empty", "Epoch", givesDatetime, 0),
	method(Datetime, "zero", "Epoch", givesDatetime, 0),
	method(Datetime, "iso", "ISO", givesString, Halts, offsetParam),
	method(Datetime, "date", "DateText", givesString, Halts, offsetParam),
	method(Datetime, "time", "ClockText", givesString, Halts, offsetParam),
	method(Datetime, "local_iso", "LocalISO", givesString, Halts),
	method(Datetime, "local_date", "LocalDate", givesString, Halts),
	method(Datetime, "local_time", "LocalClock", givesString, Halts),
	method(Datetime, "local_offset", "LocalOffset", givesNumber, 0),
	method(Datetime, "add", "AddToDatetime", givesDatetime, Halts, operandParam(Duration)),
	method(Datetime, "diff", "Diff", givesDuration, 0, operandParam(Datetime)),

	method(Duration, "months", "Months", givesNumber, 0),
	method(Duration, "days", "Days", givesNumber, 0),
	method(Duration, "hours", "Hours", givesNumber, 0),
	method(Duration, "minutes", "Minutes", givesNumber, 0),
	method(Duration, "seconds", "Seconds", givesNumber, 0),
	method(Duration, "ms", "Milliseconds", givesNumber, 0),
	method(Duration, "total_ms", "TotalMilliseconds", givesNumber, Halts),
	method(Duration, "display", "Display", givesString, 0),
	method(Duration, "empty", "ZeroDuration", givesDuration, 0),
	method(Duration, "zero", "ZeroDuration", givesDuration, 0),
	method(Duration, "add", "AddDurations", givesDuration, Halts, operandParam(Duration)),
	method(Duration, "subtract", "SubtractDurations", givesDuration, Halts, operandParam(Duration)),
	method(Duration, "multiply", "MultiplyDuration", givesDuration, Halts, operandParam(Number)),

	method(Vector, "dimensions", "Dimensions", givesNumber, 0),
	method(Vector, "model", "Model", givesString, 0),
	method(Vector, "norm", "Norm", givesNumber, 0),
	method(Vector, "normalize", "Normalize", Result{Kinds: Vector}, 0),
	method(Vector, "dot", "Dot", givesNumber, Halts, operandParam(Vector)),
	method(Vector, "similarity", "Similarity", givesNumber, Halts, operandParam(Vector)),
	method(Vector, "distance", "Distance", givesNumber, Halts, operandParam(Vector)),
}
