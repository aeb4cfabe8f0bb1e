package project

import (
	"encoding/json"
	"strings"

	"github.com/rillc/rillc/parser"
)

// HandlerSpan finds the handler's name in the "main" of the config's text, so that an editor can rename it.
func (p *Project) HandlerSpan(text string) (span parser.Span, found bool) {
	_, main := locate(text, "main")
	end := main.End - len(`"`)
	return parser.Span{Start: end - len(p.Handler), End: end}, strings.HasSuffix(text[main.Start:main.End], ":"+p.Handler+`"`)
}

// locate finds a field in the text of a JSON object, and returns the spans of its key and its value.
// They are empty if there is no such field. The path has dots between its keys, and a key may hold
// dots itself. Of two equal keys the last one counts, as it does in parse.
func locate(text, path string) (keySpan, valueSpan parser.Span) {
	decoder := json.NewDecoder(strings.NewReader(text))
	if first, _ := decoder.Token(); first != json.Delim('{') {
		return keySpan, valueSpan
	}
	for decoder.More() {
		before := int(decoder.InputOffset())
		token, _ := decoder.Token()
		key, _ := token.(string)
		after := int(decoder.InputOffset())
		var value json.RawMessage
		if decoder.Decode(&value) != nil {
			break
		}
		start := int(decoder.InputOffset()) - len(value)
		if rest, inside := strings.CutPrefix(path, key+"."); inside {
			if innerKey, innerValue := locate(string(value), rest); innerKey.End > 0 {
				keySpan, valueSpan = shifted(innerKey, start), shifted(innerValue, start)
			}
		} else if key == path {
			keySpan = parser.Span{Start: before + strings.IndexByte(text[before:], '"'), End: after}
			valueSpan = parser.Span{Start: start, End: start + len(value)}
		}
	}
	return keySpan, valueSpan
}

func shifted(span parser.Span, by int) parser.Span {
	return parser.Span{Start: span.Start + by, End: span.End + by}
}
