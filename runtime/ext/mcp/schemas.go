package mcp

import (
	"bytes"
	"encoding/json"
	"sync"
)

// schemaRecorder keeps the input schemas of tools as the server wrote them. The SDK decodes each into a Go map,
// which loses the order of the properties, and that order is the order of the parameters. So the recorder reads
// the raw messages, as the writer of an sdk.LoggingTransport, which gets one message in each write.
type schemaRecorder struct {
	mu      sync.Mutex
	written map[string]json.RawMessage
}

// record starts to keep schemas, and returns a function that looks up a tool's schema until stop is called.
func (r *schemaRecorder) record() func(tool string) json.RawMessage {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.written = map[string]json.RawMessage{}
	return func(tool string) json.RawMessage {
		r.mu.Lock()
		defer r.mu.Unlock()
		return r.written[tool]
	}
}

func (r *schemaRecorder) stop() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.written = nil
}

func (r *schemaRecorder) Write(line []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	var message struct {
		Result struct {
			Tools []struct {
				Name        string
				InputSchema json.RawMessage
			}
		}
	}
	if data, isRead := bytes.CutPrefix(line, []byte("read: ")); isRead && r.written != nil && json.Unmarshal(data, &message) == nil {
		for _, tool := range message.Result.Tools {
			r.written[tool.Name] = tool.InputSchema
		}
	}
	return len(line), nil
}
