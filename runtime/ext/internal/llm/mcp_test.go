package llm_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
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

// mountOf gives the tools of a server that has one.
func mountOf(t *testing.T, name, schema string, result sdk.CallToolResult) rill.Value {
	server := sdk.NewServer(&sdk.Implementation{Name: "test", Version: "1"}, nil)
	server.AddTool(&sdk.Tool{Name: name, InputSchema: json.RawMessage(schema)},
		func(context.Context, *sdk.CallToolRequest) (*sdk.CallToolResult, error) { return new(result), nil })
	url := listen(t, sdk.NewStreamableHTTPHandler(func(*http.Request) *sdk.Server { return server }, nil).ServeHTTP)
	mount := x.Open(t, func(data []byte) (*mcp.Extension, error) { return mcp.New(t.Context(), data) }, `{"transport": {"type": "http", "url": %q}}`, url)
	tools, err := mount.Member("m::tools")
	x.Check(t, err)
	return tools
}

// callsF is each vendor's reply that calls f with no arguments.
var callsF = map[string]string{
	"openai":    chatCalls("f", `{}`, ""),
	"responses": responded("completed", `{"type": "function_call", "call_id": "c", "name": "f", "arguments": "{}"}`),
	"anthropic": event("message_start", `, "message": {"content": []}`) +
		event("content_block_start", `, "index": 0, "content_block": {"type": "tool_use", "id": "c", "name": "f", "input": {}}`) + claude.end("tool_use"),
}

func TestAModelGetsWhatAToolGave(t *testing.T) {
	const text, quoted, url = `{"v": 1.10, "n": null}`, `"{\"v\": 1.10, \"n\": null}"`, `"data:image/png;base64,cG5n"`
	tools := mountOf(t, "f", `{"type": "object"}`, sdk.CallToolResult{Content: []sdk.Content{
		&sdk.TextContent{Text: text}, &sdk.ImageContent{Data: []byte("png"), MIMEType: "image/png"},
	}})
	for name, want := range map[string]string{
		"openai": `[{"role": "tool", "tool_call_id": "c", "content": ` + quoted + `},
			{"role": "user", "content": [{"type": "text", "text": "An image from the tool call c:"}, {"type": "image_url", "image_url": {"url": ` + url + `}}]}]`,
		"responses": `[{"type": "function_call_output", "call_id": "c", "output": [
			{"type": "input_text", "text": ` + quoted + `}, {"type": "input_image", "image_url": ` + url + `, "detail": "auto"}]}]`,
		"anthropic": `[{"role": "user", "content": [{"type": "tool_result", "tool_use_id": "c", "is_error": false, "content": [
			{"type": "text", "text": ` + quoted + `}, {"type": "image", "source": {"type": "base64", "media_type": "image/png", "data": "cG5n"}}]}]}]`,
	} {
		v := vendors[name]
		s := serve(t, v.path, nil, callsF[name], v.says("done"))
		resolved(t)(v.open(t, "", s.url).ToolLoop(hi, tools))
		x.Call(append(s.last().at("messages").items(), s.last().at("input").items()...)[2:], nil).Gives(t, want)
	}

	s := serve(t, chatAPI.path, nil, callsF["openai"], chatAPI.says("done"))
	resolved(t)(chatAPI.open(t, "", s.url).ToolLoop(hi, mountOf(t, "f", `{"type": "object"}`, sdk.CallToolResult{StructuredContent: json.RawMessage(text)})))
	x.Call(s.last().at("messages").items()[2].at("content"), nil).Gives(t, `"{\"n\":null,\"v\":1.10}"`)
}

func TestASchemaBehindAReference(t *testing.T) {
	const args = `{"type": "object", "properties": {"path": {"type": "string"}}, "required": ["path"]}`
	for _, root := range []string{`"$ref": "#/$defs/a~1b"`, `"allOf": [{"$ref": "#/$defs/a~1b"}]`} {
		tools := mountOf(t, "f", `{"type": "object", `+root+`, "$defs": {"a/b": `+args+`}}`, sdk.CallToolResult{})
		x.Call(get(tools, "f").Type().Fields[0].Name, nil).Gives(t, `"path"`)
		s := serve(t, chatAPI.path, nil, chatAPI.says("done"))
		resolved(t)(chatAPI.open(t, "", s.url).ToolLoop(hi, tools))
		x.Call(s.last().at("tools").items()[0].at("function", "parameters"), nil).Gives(t, `{"$defs": {"a/b": `+args+`}, `+args[1:])
	}
}

func TestAFileThatIsReadAndWrittenBackIsTheSame(t *testing.T) {
	program, dir := x.Need(t, "mcp-server-filesystem", "npm's package @modelcontextprotocol/server-filesystem"), t.TempDir()
	mount := x.Open(t, func(data []byte) (*mcp.Extension, error) { return mcp.New(t.Context(), data) },
		`{"timeout": 120000, "transport": {"type": "stdio", "command": %q, "args": [%q]}}`, program, dir)
	tools, err := mount.Member("m::tools")
	x.Check(t, err)
	from, to := filepath.Join(dir, "from"), filepath.Join(dir, "to")
	calls := func(name string, args map[string]any) string {
		text, _ := json.Marshal(args)
		quoted, _ := json.Marshal(string(text))
		return delta(fmt.Sprintf(`"tool_calls": [{"id": "c", "function": {"name": %q, "arguments": %s}}]`, name, quoted)) + chatAPI.end("tool_calls")
	}
	model := chatAPI.open(t, "", listen(t, func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		messages := nodeOf(string(body)).at("messages").items()
		streaming([]string{
			calls("read_text_file", map[string]any{"path": from}),
			calls("write_file", map[string]any{"path": to, "content": messages[len(messages)-1].at("content").value}),
			chatAPI.says("done"),
		}[len(messages)/2])(w, r)
	}))
	for _, text := range []string{
		"{\r\n\t\"version\": 1.10, \"license\": null, \"b\": 1e3, \"a\": \"\\u00e5 <&> 😀\"\r\n}\n", `"quoted"`, "\uFEFF1.0\n", "null", "",
	} {
		x.Check(t, os.WriteFile(from, []byte(text), 0o666))
		resolved(t)(model.ToolLoop(hi, tools))
		if written, err := os.ReadFile(to); err != nil || string(written) != text {
			t.Errorf("%q was written as %q: %v", text, written, err)
		}
	}
}
