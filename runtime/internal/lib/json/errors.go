package json

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
)

const (
	codeProtocol = "PROTOCOL"
	endOfText    = "the end of the text"
)

// expected stops the decoder with a syntax error, unless it has stopped already. The message has the line and
// the column, what was expected and what was found, and a hint at the likely cause.
func (d *decoder) expected(what string) {
	if d.Halt != nil {
		return
	}
	before, rest, found := d.text[:d.at], d.text[d.at:], endOfText
	if c, width := utf8.DecodeRuneInString(rest); width > 0 {
		found = strconv.QuoteRune(c)
	}
	line := strings.Count(before, "\n") + 1
	column := core.CountRunes(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	d.Stop(core.WithField(core.WithField(core.Fail(codeProtocol, "invalid JSON at line %d, column %d: expected %s, found %s%s", line, column, what, found, jsonHint(before, rest, what)), "line", core.Number(float64(line))), "column", core.Number(float64(column))))
}

// jsonHint returns the end of a message for the mistakes that people and models most often make in JSON, or
// "".
func jsonHint(before, rest, expected string) string {
	before = strings.TrimRight(before, " \t\r\n")
	starts := func(marks string) bool { return strings.IndexAny(rest, marks) == 0 }
	switch {
	case before == "" && rest == "":
		return "; the text is empty"
	case expected == endOfText && starts("{["):
		return "; if each line is a value, parse the lines one by one"
	case strings.HasPrefix(rest, "```"):
		return "; take the JSON out of its Markdown fence"
	case strings.HasPrefix(rest, "NaN"), strings.HasPrefix(rest, "Infinity"):
		return "; JSON has no NaN or Infinity"
	case starts("\x00"):
		return "; the text seems to be UTF-16"
	case starts("}]") && strings.HasSuffix(before, ","):
		return "; remove the comma before it"
	case starts("/#"):
		return "; JSON has no comments"
	case starts("'“”‘’"):
		return `; use straight double quotes (")`
	case starts("\u00a0"):
		return "; that is a non-breaking space"
	}
	return ""
}
