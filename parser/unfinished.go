package parser

// IsUnfinished tells whether more lines could complete a text, which stops inside brackets, inside a multi-line
// string, or where a value has to follow.
func IsUnfinished(data []byte) bool {
	script, diagnostics := Parse("", data)
	if len(diagnostics) == 0 {
		return false
	}
	open := false
	for _, t := range script.Tokens() {
		text := script.File.Text[t.Start:t.End]
		switch {
		case t.Partner >= 0:
		case text == ")" || text == "]" || text == "}":
			return false
		case text == "(" || text == "[" || text == "{":
			open = true
		}
	}
	last := diagnostics[len(diagnostics)-1].ID
	return open || last == idUnterminatedTriple || last == idUnexpectedEnd
}
