package serve

import (
	"encoding/json"
	"hash/crc32"
	"net/http"
)

// parser is what reads a body. Its value is how often the body's bytes may be held: as they came, unescaped, and
// in an answer that repeats them. The MCP SDK also copies a message at each of its layers.
type parser int

const ownParser, mcpSDK parser = 4, 12

// These are the bytes of an item while its array is being read, and the further ones of an array or an object.
const itemCost, objectCost = 40, 32

// newKeyCost is the further bytes of a key that no earlier object had after the same keys. Objects that are alike
// share their keys, and so are much smaller than those that differ.
const newKeyCost = 80

// keyHistory remembers the hashes of recent runs of keys, and has that of the run so far at each depth.
type keyHistory struct {
	recent [1 << 12]uint32
	runs   [maxNesting + 1]uint32
}

// cost notes the next key of the object at a depth, and gives its further bytes. A nil history gives none.
func (k *keyHistory) cost(depth int, key []byte) int64 {
	if k == nil || depth < 0 {
		return 0
	}
	run := crc32.Update(k.runs[depth], crc32.IEEETable, key)
	k.runs[depth] = run
	slot := &k.recent[run%uint32(len(k.recent))]
	if *slot == run {
		return 0
	}
	*slot = run
	return newKeyCost
}

// measure estimates the bytes of a JSON text's arrays and objects once they are parsed. It refuses a text that
// is nested too deeply. It runs before any parser, so that none recurses on such a text.
func measure(text []byte) (size int64, _ *Failure) {
	var keys *keyHistory
	if len(text) > smallBody {
		keys = new(keyHistory)
	}
	depth, inString, stringStart := 0, false, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
			if inString {
				stringStart = i
			}
		case inString:
			if c == '\\' {
				i++
			}
		case c == ':':
			size += keys.cost(depth, text[stringStart:i])
			stringStart = i
		case c == ',':
			size += itemCost
		case c == '[' || c == '{':
			depth++
			size += objectCost
			if depth > maxNesting {
				return 0, refusal(http.StatusBadRequest, "The request's JSON is nested more than %d deep", maxNesting)
			}
			if keys != nil && depth >= 0 {
				keys.runs[depth] = 0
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
	return times * max(size-int64(parts.Params.Arguments), 0)
}

// measured is what measure finds of a part of a JSON text.
type measured int64

// UnmarshalJSON measures the text, and keeps none of it.
func (m *measured) UnmarshalJSON(text []byte) error {
	size, _ := measure(text) // The whole text has passed.
	*m = measured(size)
	return nil
}
