package ir

// conversions lists the ways from one kind to another. The first that fits is the hint.
var conversions = []struct {
	from, to Kinds
	how      string
}{
	{Valid &^ Closure, Closure, "write a block, such as `{ $ }`"},
	{String | Bool, Number, "convert it with `-> number`"},
	{Datetime, Number, "`.unix` gives its milliseconds since 1970"},
	{Duration, Number, "`.total_ms` gives its milliseconds"},
	{List | Tuple | Dict | Ordered, Number, "`.len` gives its size"},
	{String | List | Tuple | Dict | Ordered, Bool, "rill has no truthiness: compare, or test with `.empty`"},
	{Number | Atom | Datetime | Duration, Bool, "rill has no truthiness: compare it with `==` or `!=`"},
	{Number, Duration, "write `duration(...dict[ms: n])`"},
	{Number, Datetime, "write `datetime(...dict[unix: ms])`"},
	{String, Datetime, "read it with `-> datetime($)`"},
	{String, Atom, "convert it with `-> atom`"},
	{Tuple, List, "convert it with `-> list`"},
	{Iterator | Stream, List, "collect its items with `-> seq({ $ })`"},
	{Dict | Ordered, List, "take its `.keys`, `.values` or `.entries`"},
	{Number, Iterator, "count up to it with `range(0, n)`"},
	{List, Tuple, "convert it with `-> tuple`"},
	{Ordered, Dict, "convert it with `-> dict`"},
	{Number | Bool | String | Atom, List, "put it in a list: `list[…]`"},
	{Number | Bool | Atom | List | Tuple | Dict | Ordered | Datetime | Duration | TypeValue, String, "interpolate it, as in `\"{$value}\"`"},
}

// howToConvert says how any value of some kinds becomes one of others, or gives "".
func howToConvert(got, want Kinds) string {
	for _, c := range conversions {
		// What takes collections as well as strings is not asking for text.
		if got.Within(c.from) && want&c.to != 0 && (c.to != String || want&List == 0) {
			return c.how
		}
	}
	return ""
}

func conversionHint(got, want Kinds) string {
	if how := howToConvert(got, want); how != "" {
		return how
	}
	return "nothing converts " + withArticle(got) + " to " + withArticle(want&Valid) + "; pass another value"
}

// arithmeticHint says what to write for an operand that is no number.
func arithmeticHint(op string, got Kinds) string {
	switch {
	case got == Datetime && op == "-":
		return "`$a.diff($b)` is the duration between two datetimes; to go back, write `datetime(...dict[unix: $a.unix - $d.total_ms])`"
	case got == Datetime && op == "+":
		return "write `$time.add($duration)`"
	case got == Duration && op == "+":
		return "write `$a.add($duration)`"
	case got == Duration && op == "-":
		return "write `$a.subtract($b)` for two durations, or `datetime(...dict[unix: $a.unix - $b.total_ms])` to go back from a datetime"
	case got == Duration && op == "*":
		return "write `$duration.multiply(n)`"
	case got == String && op == "+":
		return "to join strings, interpolate: \"{$a}{$b}\"; to add, convert with `-> number`"
	case got == String && op == "*":
		return "to repeat a string, write `.repeat(n)`; to multiply, convert with `-> number`"
	case got&(got-1) == 0 && got.Within(List|Tuple|Dict|Ordered) && op == "+":
		return "to join two, spread them: " + got.String() + "[...$a, ...$b]"
	}
	return conversionHint(got, Number)
}
