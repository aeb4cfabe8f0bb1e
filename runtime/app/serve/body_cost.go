package serve

import (
	"encoding/json"
	"net/http"
)

// parser is what reads a body. Its value is how often the body's bytes may be held: as they came, unescaped, and
// in an answer that repeats them. The MCP SDK also copies a message at each of its layers.
type parser int

const ownParser, mcpSDK parser = 4, 12

// These are the bytes of an item while its array is being read, and the further ones of an array or an object.
const itemCost, objectCost = 40, 32

// measure estimates the bytes of a JSON text's arrays and objects once they are parsed. It refuses a text that
// is nested too deeply. It runs before any parser, so that none recurses on such a text.
func measure(text []byte) (size int64, _ *Failure) {
	depth, inString := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case inString:
			if c == '\\' {
				i++
			}
		case c == ',':
			size += itemCost
		case c == '[' || c == '{':
			depth++
			size += objectCost
			if depth > maxNesting {
				return 0, refusal(http.StatusBadRequest, "The request's JSON is nested more than %d deep", maxNesting)
			}
		case c == ']' || c == '}':
			depth--
		}
	}
	return size, nil
}

// sdkSurcharge is the further bytes that the values of an MCP message take, given what measure found. All but a
// tool's arguments are parsed by the SDK, to Go's maps, which are many times larger.
func sdkSurcharge(message []byte, size int64) int64 {
	const times = 7
	var parts struct{ Params struct{ Arguments measured } }
	_ = json.Unmarshal(message, &parts) // Any other message has no arguments.
	return times * (size - int64(parts.Params.Arguments))
}

// measured is what measure finds of a part of a JSON text.
type measured int64

// UnmarshalJSON measures the text, and keeps none of it.
func (m *measured) UnmarshalJSON(text []byte) error {
	size, _ := measure(text) // The whole text has passed.
	*m = measured(size)
	return nil
}
