package lower

import "github.com/rillc/rillc/ir"

// conversions lists the ways from one kind to another. The first that fits is the hint.
var conversions = []struct {
	from, to ir.Kinds
	how      string
}{
	{ir.Valid &^ ir.Closure, ir.Closure, "write a block, such as `{ $ }`"},
	{ir.String | ir.Bool, ir.Number, "convert it with `-> number`"},
	{ir.Datetime, ir.Number, "`.unix` gives its milliseconds since 1970"},
	{ir.Duration, ir.Number, "`.total_ms` gives its milliseconds"},
	{ir.List | ir.Tuple | ir.Dict | ir.Ordered, ir.Number, "`.len` gives its size"},
	{ir.String | ir.List | ir.Tuple | ir.Dict | ir.Ordered, ir.Bool, "rill has no truthiness: compare, or test with `.empty`"},
	{ir.Number | ir.Atom | ir.Datetime | ir.Duration, ir.Bool, "rill has no truthiness: compare it with `==` or `!=`"},
	{ir.Number, ir.Duration, "write `duration(...dict[ms: n])`"},
	{ir.Number, ir.Datetime, "write `datetime(...dict[unix: ms])`"},
	{ir.String, ir.Datetime, "read it with `-> datetime($)`"},
	{ir.String, ir.Atom, "convert it with `-> atom`"},
	{ir.Tuple, ir.List, "convert it with `-> list`"},
	{ir.Iterator | ir.Stream, ir.List, "collect its items with `-> seq({ $ })`"},
	{ir.Dict | ir.Ordered, ir.List, "take its `.keys`, `.values` or `.entries`"},
	{ir.Number, ir.Iterator, "count up to it with `range(0, n)`"},
	{ir.List, ir.Tuple, "convert it with `-> tuple`"},
	{ir.Ordered, ir.Dict, "convert it with `-> dict`"},
	{ir.Number | ir.Bool | ir.String | ir.Atom, ir.List, "put it in a list: `list[…]`"},
	{ir.Number | ir.Bool | ir.Atom | ir.List | ir.Tuple | ir.Dict | ir.Ordered | ir.Datetime | ir.Duration | ir.TypeValue, ir.String, "interpolate it, as in `\"{$value}\"`"},
}

// howToConvert says how any value of some kinds becomes one of others, or gives "".
func howToConvert(got, want ir.Kinds) string {
	for _, c := range conversions {
		// What takes collections as well as strings is not asking for text.
		if got.Within(c.from) && want&c.to != 0 && (c.to != ir.String || want&ir.List == 0) {
			return c.how
		}
	}
	return ""
}

// ConversionHint says how a value of some kinds becomes one of others, or that it cannot.
func ConversionHint(got, want ir.Kinds) string {
	if how := howToConvert(got, want); how != "" {
		return how
	}
	return "nothing converts " + WithArticle(got) + " to " + WithArticle(want&ir.Valid) + "; pass another value"
}

// arithmeticHint says what to write for an operand that is no number.
func arithmeticHint(op string, got ir.Kinds) string {
	switch {
	case got == ir.Datetime && op == "-":
		return "`$a.diff($b)` is the duration between two datetimes; to go back, write `time::subtract($a, $d)`"
	case got == ir.Datetime && op == "+":
		return "write `$time.add($duration)`"
	case got == ir.Duration && op == "+":
		return "write `$a.add($duration)`"
	case got == ir.Duration && op == "-":
		return "write `$a.subtract($b)` for two durations, or `time::subtract($a, $b)` to go back from a datetime"
	case got == ir.Duration && op == "*":
		return "write `$duration.multiply(n)`"
	case got == ir.String && op == "+":
		return "to join strings, interpolate: \"{$a}{$b}\"; to add, convert with `-> number`"
	case got == ir.String && op == "*":
		return "to repeat a string, write `.repeat(n)`; to multiply, convert with `-> number`"
	case got&(got-1) == 0 && got.Within(ir.List|ir.Tuple|ir.Dict|ir.Ordered) && op == "+":
		return "to join two, spread them: " + got.String() + "[...$a, ...$b]"
	}
	return ConversionHint(got, ir.Number)
}
