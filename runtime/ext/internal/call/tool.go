package call

import (
	"encoding/json"
	"maps"
	"net/url"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// The annotations of a closure that stands for a server's tool. A rill type cannot say all that a
// JSON Schema does, so a model is given the server's own.
const (
	// InputSchema is the JSON Schema of its arguments, as text.
	InputSchema = "input_schema"
	// WholeCall is a closure that takes the arguments as one dict, in the server's spelling.
	WholeCall = "call"
	// RawCall takes what WholeCall does, and gives a RawResult.
	RawCall = "raw"
)

// RemoteTool is a server's tool, for a model.
type RemoteTool struct {
	// Schema has its parts as raw JSON, so that they keep their order of keys.
	Schema map[string]any
	// Call is the RawCall if IsRaw is set. A tool from a journal of release 0.2 has only its WholeCall.
	Call  rill.Value
	IsRaw bool
}

// RemoteToolOf returns false for a closure that does not stand for a server's tool.
func RemoteToolOf(closure rill.Value) (tool RemoteTool, ok bool) {
	annotations := rill.Value(core.Value(closure).Closure().Annotations())
	tool.Call, tool.IsRaw = annotations.Get(RawCall)
	if !tool.IsRaw {
		tool.Call, _ = annotations.Get(WholeCall)
	}
	parts := SchemaRoot(TextAt(annotations, InputSchema))
	if !core.MayCallHost(core.Value(closure)) || tool.Call.Kind() != rill.KindClosure || parts == nil {
		return tool, false
	}
	// Vendors want these two even of a tool without parameters.
	tool.Schema = map[string]any{"type": "object", "properties": map[string]any{}}
	for key, part := range parts {
		if key != "$schema" && string(part) != "null" {
			tool.Schema[key] = part
		}
	}
	return tool, true
}

type members = map[string]json.RawMessage

// SchemaRoot gives the keywords of a schema, or nil if it is no object. If the schema stands behind a $ref within
// the same text, or is the one member of an allOf, its keywords take the place of that.
func SchemaRoot(text string) map[string]json.RawMessage {
	const mostSteps = 16 // References may form a loop.
	root := membersOf([]byte(text))
	for range mostSteps {
		var ref string
		var all []json.RawMessage
		key, inner := "$ref", members(nil)
		if json.Unmarshal(root[key], &ref) == nil {
			inner = membersOf(pointedAt([]byte(text), ref))
		} else if json.Unmarshal(root["allOf"], &all) == nil && len(all) == 1 {
			key, inner = "allOf", membersOf(all[0])
		}
		// Two sets of properties cannot be merged by their keywords.
		if inner == nil || len(membersOf(root["properties"])) > 0 {
			break
		}
		delete(root, key)
		maps.Copy(root, inner)
	}
	return root
}

func membersOf(object []byte) (found members) {
	if json.Unmarshal(object, &found) != nil {
		return nil
	}
	return found
}

// pointedAt follows a reference such as #/$defs/Args. It returns nil for one that leads elsewhere.
func pointedAt(document []byte, ref string) []byte {
	pointer, isLocal := strings.CutPrefix(ref, "#/")
	pointer, err := url.PathUnescape(pointer)
	if !isLocal || err != nil {
		return nil
	}
	for step := range strings.SplitSeq(pointer, "/") {
		document = membersOf(document)[strings.NewReplacer("~1", "/", "~0", "~").Replace(step)]
	}
	return document
}
