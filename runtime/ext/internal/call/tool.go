package call

import (
	"encoding/json"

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
)

// RemoteTool returns the schema and the WholeCall closure of a closure that stands for a server's tool, or false
// for any other closure. The parts of the schema stay raw JSON, so that they keep their order of keys.
func RemoteTool(closure rill.Value) (schema map[string]any, whole rill.Value, ok bool) {
	annotations := rill.Value(core.Value(closure).Closure().Annotations())
	text, _ := annotations.Get(InputSchema)
	whole, _ = annotations.Get(WholeCall)
	var parts map[string]json.RawMessage
	if !core.MayCallHost(core.Value(closure)) || whole.Kind() != rill.KindClosure || json.Unmarshal([]byte(text.Text()), &parts) != nil {
		return nil, whole, false
	}
	// Vendors want these two even of a tool without parameters.
	schema = map[string]any{"type": "object", "properties": map[string]any{}}
	for key, part := range parts {
		if key != "$schema" && string(part) != "null" {
			schema[key] = part
		}
	}
	return schema, whole, true
}
