package llm_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/mcp"
	"github.com/rillc/rillc/runtime/rill"
)

func TestAServersToolsGoStraightToTheLoop(t *testing.T) {
	const properties = `{"zipCode":{"type":"string","pattern":"^[0-9]+$"},"area":{"anyOf":[{"type":"number"},{"type":"null"}]}}`
	server := sdk.NewServer(&sdk.Implementation{Name: "test", Version: "1"}, nil)
	server.AddTool(&sdk.Tool{Name: "find-place", InputSchema: json.RawMessage(`{"type":"object","properties":` + properties + `}`)},
		func(_ context.Context, r *sdk.CallToolRequest) (*sdk.CallToolResult, error) {
			return &sdk.CallToolResult{Content: []sdk.Content{&sdk.TextContent{Text: "got " + string(r.Params.Arguments)}}}, nil
		})
	url := listen(t, sdk.NewStreamableHTTPHandler(func(*http.Request) *sdk.Server { return server }, nil).ServeHTTP)
	mount := x.Open(t, func(data []byte) (*mcp.Extension, error) { return mcp.New(t.Context(), data) }, `{"transport": {"type": "http", "url": %q}}`, url)
	tools, err := mount.Member("m::tools")
	x.Check(t, err)

	// converse gives the replies in turn, and then the last request.
	converse := func(v vendor, replies ...string) string {
		requests := make(chan string, len(replies))
		model := v.open(t, "", listen(t, func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			requests <- string(body)
			streaming(replies[len(requests)-1])(w, r)
		}))
		resolved(t)(model.ToolLoop(rill.String("Where?"), tools))
		for len(requests) > 1 {
			<-requests
		}
		return <-requests
	}
	for name, v := range vendors {
		if sent := converse(v, v.says("Here.")); !strings.Contains(sent, `"properties":`+properties) || !strings.Contains(sent, `"find_place"`) {
			t.Errorf("%s was sent %s", name, sent)
		}
	}
	const arguments = `{"zipCode":"0150","area":null}`
	v := vendors["openai"]
	calls := data(`{"choices": [{"delta": {"tool_calls": [{"index": 0, "id": "c", "function": {"name": "find_place", "arguments": %q}}]}}]}`, arguments)
	if sent := converse(v, v.start+calls+v.end("tool_calls"), v.says("Here.")); !strings.Contains(sent, fmt.Sprintf("%q", "got "+arguments)) {
		t.Errorf("the model was sent %s", sent)
	}
}
