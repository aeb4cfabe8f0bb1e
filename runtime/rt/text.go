package rt

import (
	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

// The library's functions and methods on strings, patterns and JSON.

type (
	Buffer  = text.Buffer
	Pattern = text.Pattern
)

func ReadJSONWith(t Thread, text, options Value) (Value, *Halt) {
	return json.ReadJSONWith(t, text, options)
}

func ReadJSONParts(t Thread, text, options, demand Value) (Value, *Halt) {
	return json.ReadJSONDemanded(t, text, options, demand)
}

func JSON(t Thread, v Value) (Value, *Halt) { return json.JSON(t, v) }

func CompactJSON(t Thread, v Value) (Value, *Halt) { return json.CompactJSON(t, v) }

func PrettyJSON(t Thread, v Value) (Value, *Halt) { return json.PrettyJSON(t, v) }

func Upper(t Thread, s Value) (Value, *Halt) { return text.Upper(t, s) }

func Lower(t Thread, s Value) (Value, *Halt) { return text.Lower(t, s) }

func Join(t Thread, list, separator Value) (Value, *Halt) { return text.Join(t, list, separator) }

func IsMatch(t Thread, s Value, pattern Pattern) (bool, *Halt) { return text.IsMatch(t, s, pattern) }

func Match(t Thread, s Value, pattern Pattern) (Value, *Halt) { return text.Match(t, s, pattern) }

func MatchWithoutGroups(t Thread, s Value, pattern Pattern) (Value, *Halt) {
	return text.MatchWithoutGroups(t, s, pattern)
}

func TextAt(s Value, i float64) (Value, *Halt) { return text.At(s, i) }

func TextHead(s Value) (Value, *Halt) { return text.Head(s) }

func TextTail(s Value) (Value, *Halt) { return text.Tail(s) }

func Contains(s, part Value) bool { return text.Contains(s, part) }

func StartsWith(s, prefix Value) bool { return text.StartsWith(s, prefix) }

func EndsWith(s, suffix Value) bool { return text.EndsWith(s, suffix) }

func IndexOf(s, part Value) float64 { return text.IndexOf(s, part) }

func Trim(s Value) Value { return text.Trim(s) }

func RepeatText(t Thread, s Value, count float64) (Value, *Halt) { return text.RepeatText(t, s, count) }

func PadStart(t Thread, s Value, length float64, fill Value) (Value, *Halt) {
	return text.PadStart(t, s, length, fill)
}

func PadEnd(t Thread, s Value, length float64, fill Value) (Value, *Halt) {
	return text.PadEnd(t, s, length, fill)
}

func PlainPattern(source Value) Pattern { return text.PlainPattern(source) }

func Replace(t Thread, s Value, pattern Pattern, replacement Value) (Value, *Halt) {
	return text.Replace(t, s, pattern, replacement)
}

func ReplaceAll(t Thread, s Value, pattern Pattern, replacement Value) (Value, *Halt) {
	return text.ReplaceAll(t, s, pattern, replacement)
}

func ReplaceBy(t Thread, s Value, pattern Pattern, closure Value) (Value, *Halt) {
	return text.ReplaceBy(t, s, pattern, closure)
}

func ReplaceAllBy(t Thread, s Value, pattern Pattern, closure Value) (Value, *Halt) {
	return text.ReplaceAllBy(t, s, pattern, closure)
}

func Split(t Thread, s, separator Value) (Value, *Halt) { return text.Split(t, s, separator) }

func Lines(t Thread, s Value) (Value, *Halt) { return text.Lines(t, s) }
