package builtin

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/regex"
)

// PatternMaker gives the primitive that compiles a regular expression to an rt.Pattern. It chooses the smallest
// engine that can run the pattern, since a binary links only the engines that it calls.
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
	// rankable is the kinds that have .lt, .gt, .le and .ge. It leaves out dicts, so that they may have fields of
	// those names.
	rankable = ir.Number | ir.Bool | ir.String | ir.Atom | ir.List | ir.Tuple | ir.Datetime | ir.Duration
)

// method makes the row of a method for the receivers in on. If it runs no closure, it is read-only in two cases: a
// scalar result can refer to no collection, and the methods of a dict give new lists, which hold nothing that the
// dict still owns.
func method(on ir.Kinds, name, goName string, result ir.Result, effects ir.Effects, params ...ir.BuiltinParam) *ir.Builtin {
	keepsNothing := effects&ir.Calls == 0 && (on == ir.Keyed || result.Kinds.Within(ir.Scalars))
	return &ir.Builtin{Name: name, On: on, Go: goName, Result: result, Effects: effects, Params: params, ReadOnly: keepsNothing}
}

// withReceiver adds to a row what the method promises about its use of the receiver.
func withReceiver(row *ir.Builtin, promises ...promise) *ir.Builtin {
	row.Receiver = usageOf(promises)
	return row
}

// membership makes the row of a method that searches a list. These have an atom of their own for a wrong number of
// arguments.
func membership(name, goName string, param ir.BuiltinParam) *ir.Builtin {
	row := method(ir.List, name, goName, givesBool, limited, param)
	row.WrongCount = "RILL_R001"
	return row
}

// replacing makes the two rows of a method that replaces matches: one for a string as the replacement, and one for
// a closure.
func replacing(name, goName string) *ir.Builtin {
	row := method(ir.String, name, goName, givesString, limited, patternParam, ir.BuiltinParam{Name: "replacement", Kinds: ir.String})
	row.WithClosure = method(ir.String, name, goName+"By", givesString, dynamic, patternParam, ir.BuiltinParam{Name: "replacement", Kinds: ir.Closure})
	return row
}

// operandParam is the second operand of a method that does arithmetic on datetimes, durations or vectors.
func operandParam(kinds ir.Kinds) ir.BuiltinParam {
	return ir.BuiltinParam{Name: "other", Kinds: kinds, Mismatch: "RILL_R003"}
}

var builtinMethods = []*ir.Builtin{
	withReceiver(method(sized, "len", "Size", always(LengthType), pure), lengthOnly, noEscape, demandSize),
	withReceiver(method(ir.Valid&^(ir.Closure|ir.Datetime|ir.Duration), "empty", "Vacant", givesBool, pure), lengthOnly, noEscape, demandSize),
	method(ir.Valid&^ir.Closure, "eq", "Equal", givesBool, limited, otherParam),
	method(ir.Valid&^ir.Closure, "ne", "NotEqual", givesBool, limited, otherParam),
	method(rankable, "lt", "Less", givesBool, limited, otherParam),
	method(rankable, "gt", "Greater", givesBool, limited, otherParam),
	method(rankable, "le", "AtMost", givesBool, limited, otherParam),
	method(rankable, "ge", "AtLeast", givesBool, limited, otherParam),

	withReceiver(method(ir.List, "at", "At", givesItem, ir.Halts, indexParam), noEscape, demandItem),
	withReceiver(method(ir.Tuple, "at", "At", givesItem, ir.Halts, indexParam), noEscape, demandItem),
	withReceiver(method(ir.List, "head", "Head", givesItem, ir.Halts), noEscape, demandItem),
	withReceiver(method(ir.List, "tail", "Tail", givesItem, ir.Halts), noEscape, demandItem),
	withReceiver(method(ir.List, "reverse", "Reverse", ir.Result{Kinds: ir.List, Infer: sameItems}, limited), demandItems),
	withReceiver(method(ir.List, "join", "Join", givesString, limited, separatorParam), noEscape),
	withReceiver(membership("has", "Has", valueParam), noEscape),
	membership("has_any", "HasAny", candidatesParam),
	membership("has_all", "HasAll", candidatesParam),

	method(ir.Keyed, "keys", "Keys", ir.Result{Kinds: ir.List, Infer: keysOf}, pure),
	method(ir.Keyed, "values", "Values", ir.Result{Kinds: ir.List, Infer: valuesOf}, pure),
	method(ir.Keyed, "entries", "Pairs", ir.Result{Kinds: ir.List, Infer: pairsOf}, pure),

	method(ir.String, "at", "TextAt", givesString, ir.Halts, indexParam),
	method(ir.String, "head", "TextHead", givesString, ir.Halts),
	method(ir.String, "tail", "TextTail", givesString, ir.Halts),
	method(ir.String, "trim", "Trim", givesString, pure),
	method(ir.String, "upper", "Upper", givesString, limited),
	method(ir.String, "lower", "Lower", givesString, limited),
	method(ir.String, "contains", "Contains", givesBool, pure, searchParam),
	method(ir.String, "index_of", "IndexOf", always(LengthType), pure, searchParam),
	method(ir.String, "starts_with", "StartsWith", givesBool, pure, ir.BuiltinParam{Name: "prefix", Kinds: ir.String}),
	method(ir.String, "ends_with", "EndsWith", givesBool, pure, ir.BuiltinParam{Name: "suffix", Kinds: ir.String}),
	method(ir.String, "split", "Split", givesStrings, limited, separatorParam),
	method(ir.String, "lines", "Lines", givesStrings, limited),
	method(ir.String, "repeat", "RepeatText", givesString, limited, countParam),
	method(ir.String, "pad_start", "PadStart", givesString, limited, lengthParam, fillParam),
	method(ir.String, "pad_end", "PadEnd", givesString, limited, lengthParam, fillParam),
	method(ir.String, "match", "Match", always(matchType), limited, patternParam),
	method(ir.String, "is_match", "IsMatch", givesBool, limited, patternParam),
	replacing("replace", "Replace"),
	replacing("replace_all", "ReplaceAll"),

	method(ir.Datetime, "year", "Year", givesNumber, pure),
	method(ir.Datetime, "month", "Month", givesNumber, pure),
	method(ir.Datetime, "day", "Day", givesNumber, pure),
	method(ir.Datetime, "hour", "Hour", givesNumber, pure),
	method(ir.Datetime, "minute", "Minute", givesNumber, pure),
	method(ir.Datetime, "second", "Second", givesNumber, pure),
	method(ir.Datetime, "ms", "Millisecond", givesNumber, pure),
	method(ir.Datetime, "unix", "Unix", givesNumber, pure),
	method(ir.Datetime, "weekday", "Weekday", givesNumber, pure),
	method(ir.Datetime, "empty", "Epoch", givesDatetime, pure),
	method(ir.Datetime, "zero", "Epoch", givesDatetime, pure),
	method(ir.Datetime, "iso", "ISO", givesString, ir.Halts, offsetParam),
	method(ir.Datetime, "date", "DateText", givesString, ir.Halts, offsetParam),
	method(ir.Datetime, "time", "ClockText", givesString, ir.Halts, offsetParam),
	method(ir.Datetime, "local_iso", "zones.LocalISO", givesString, limited),
	method(ir.Datetime, "local_date", "zones.LocalDate", givesString, limited),
	method(ir.Datetime, "local_time", "zones.LocalClock", givesString, limited),
	method(ir.Datetime, "local_offset", "zones.LocalOffset", givesNumber, ir.Threaded),
	method(ir.Datetime, "add", "AddToDatetime", givesDatetime, ir.Halts, operandParam(ir.Duration)),
	method(ir.Datetime, "diff", "Diff", givesDuration, pure, operandParam(ir.Datetime)),

	method(ir.Duration, "months", "Months", givesNumber, pure),
	method(ir.Duration, "days", "Days", givesNumber, pure),
	method(ir.Duration, "hours", "Hours", givesNumber, pure),
	method(ir.Duration, "minutes", "Minutes", givesNumber, pure),
	method(ir.Duration, "seconds", "Seconds", givesNumber, pure),
	method(ir.Duration, "ms", "Milliseconds", givesNumber, pure),
	method(ir.Duration, "total_ms", "TotalMilliseconds", givesNumber, ir.Halts),
	method(ir.Duration, "display", "Display", givesString, pure),
	method(ir.Duration, "empty", "ZeroDuration", givesDuration, pure),
	method(ir.Duration, "zero", "ZeroDuration", givesDuration, pure),
	method(ir.Duration, "add", "AddDurations", givesDuration, ir.Halts, operandParam(ir.Duration)),
	method(ir.Duration, "subtract", "SubtractDurations", givesDuration, ir.Halts, operandParam(ir.Duration)),
	method(ir.Duration, "multiply", "MultiplyDuration", givesDuration, ir.Halts, operandParam(ir.Number)),

	method(ir.Vector, "dimensions", "Dimensions", givesNumber, pure),
	method(ir.Vector, "model", "Model", givesString, pure),
	method(ir.Vector, "norm", "Norm", givesNumber, pure),
	method(ir.Vector, "normalize", "Normalize", ir.Result{Kinds: ir.Vector}, pure),
	method(ir.Vector, "dot", "Dot", givesNumber, ir.Halts, operandParam(ir.Vector)),
	method(ir.Vector, "similarity", "Similarity", givesNumber, ir.Halts, operandParam(ir.Vector)),
	method(ir.Vector, "distance", "Distance", givesNumber, ir.Halts, operandParam(ir.Vector)),
}
