package mcp

import (
	"bytes"
	"encoding/json"
	"sync"
)

// schemaTap keeps the input schemas of tools as the server wrote them. The SDK gives each as a Go
// map, which has lost the order of the properties, and that is the order of the parameters. So this
// is the writer of an sdk.LoggingTransport, which gets one message at a time.
type schemaTap struct {
	mu      sync.Mutex
	written map[string]json.RawMessage
}

// record starts the keeping, and gives the way to look a tool up until stop.
func (tap *schemaTap) record() func(tool string) json.RawMessage {
	tap.mu.Lock()
	defer tap.mu.Unlock()
	tap.written = map[string]json.RawMessage{}
	return func(tool string) json.RawMessage {
		tap.mu.Lock()
		defer tap.mu.Unlock()
		return tap.written[tool]
	}
}

func (tap *schemaTap) stop() {
	tap.mu.Lock()
	defer tap.mu.Unlock()
	tap.written = nil
}

func (tap *schemaTap) Write(line []byte) (int, error) {
	tap.mu.Lock()
	defer tap.mu.Unlock()
	var message struct {
		Result struct {
			Tools []struct {
				Name        string
				InputSchema json.RawMessage
			}
		}
	}
	if data, isRead := bytes.CutPrefix(line, []byte("read: ")); isRead && tap.written != nil && json.Unmarshal(data, &message) == nil {
		for _, tool := range message.Result.Tools {
			tap.written[tool.Name] = tool.InputSchema
		}
	}
	return len(line), nil
}
