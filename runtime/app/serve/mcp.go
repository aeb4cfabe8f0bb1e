package serve

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"strings"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/shape"
	"github.com/rillc/rillc/runtime/rill"
)

func (p Project) version() string { return cmp.Or(p.Version, "0.0.0") }

func (s *Server) mcpServer() *mcp.Server {
	server := mcp.NewServer(&mcp.Implementation{Name: s.project.Name, Version: s.project.version()},
		&mcp.ServerOptions{Capabilities: &mcp.ServerCapabilities{Tools: &mcp.ToolCapabilities{}}})
	for _, h := range s.handlers {
		tool := &mcp.Tool{Name: h.name, Description: h.description, InputSchema: json.RawMessage(marshal(shape.InputSchema(h.params)))}
		// Most versions of the protocol take only an object as a structured result.
		if h.result.Kind == rill.KindDict || h.result.Kind == rill.KindOrdered {
			tool.OutputSchema = json.RawMessage(marshal(h.result.OutputSchema()))
		}
		server.AddTool(tool, h.callTool)
	}
	return server
}

// clientKey is the key under which a tool call's context holds the context of its HTTP request. The SDK passes
// on that context's values, but for older clients it does not pass on its cancellation.
type clientKey struct{}

// mcpOverHTTP returns the route for MCP. It keeps no sessions, so memory does not grow with the number of
// clients, and any replica can answer any request.
func (s *Server) mcpOverHTTP() func(http.ResponseWriter, *http.Request, []byte) {
	server := s.mcpServer()
	handler := mcp.NewStreamableHTTPHandler(func(*http.Request) *mcp.Server { return server }, &mcp.StreamableHTTPOptions{
		Stateless: true,
		// The server's own guards have checked the host and the size, and unlike the SDK they know RILL_HOSTS.
		DisableLocalhostProtection: true, MaxRequestBodyBytes: -1,
	})
	return func(w http.ResponseWriter, r *http.Request, body []byte) {
		ctx, cancel := context.WithCancel(context.WithValue(r.Context(), clientKey{}, r.Context()))
		defer cancel()
		if r.Header.Get("Mcp-Method") == "subscriptions/listen" { // It has no end of its own to wait for.
			defer context.AfterFunc(s.stopping, cancel)()
		}
		r = r.WithContext(ctx)
		r.Body = io.NopCloser(bytes.NewReader(body))
		handler.ServeHTTP(w, r)
	}
}

// callTool runs a handler as an MCP tool. It reports every failure as a tool's result and not as a protocol
// error, because only a result is shown to the model.
func (h *Handler) callTool(ctx context.Context, asked *mcp.CallToolRequest) (*mcp.CallToolResult, error) {
	s := h.server
	r, failure := h.parseArguments(asked.Params.Arguments)
	if failure != nil {
		s.refused.add(failure.Status)
		return toolFailure(failure), nil
	}
	client, overHTTP := ctx.Value(clientKey{}).(context.Context)
	if !overHTTP {
		client, ctx = s.aborting, withAsker(ctx, asked.Session)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(client, cancel)()

	outcome := make(chan *mcp.CallToolResult, 2)
	var result *mcp.CallToolResult
	c := &call{handler: h, request: r, late: func(failure *Failure) { outcome <- toolFailure(failure) }}
	c.deliver = func(t core.Thread, v core.Value) (halt *core.Halt) {
		result, halt = toolResult(t, v, progressOf(ctx, asked))
		return halt
	}
	go func() {
		if failure := s.do(ctx, c); failure != nil {
			result = toolFailure(failure)
		}
		outcome <- result
	}()
	return <-outcome, nil
}

func (h *Handler) parseArguments(arguments []byte) (request, *Failure) {
	if len(arguments) == 0 || string(arguments) == "null" {
		arguments = []byte("{}")
	}
	params, failure := h.server.parseObject(arguments, h.keepsOrder)
	if failure != nil {
		failure.Message = strings.Replace(failure.Message, "Request body", "The arguments", 1)
		return request{}, failure
	}
	return h.fit(params, shape.Reader{RefusesNearMisses: true})
}

// progressOf returns a function that sends each chunk as a progress notification, or nil if the client did not
// ask for progress.
func progressOf(ctx context.Context, asked *mcp.CallToolRequest) func(chunk string) {
	token, count := asked.Params.GetProgressToken(), 0.0
	if token == nil {
		return nil
	}
	return func(chunk string) {
		count++
		// If the client has left, the context ends the call.
		_ = asked.Session.NotifyProgress(ctx, &mcp.ProgressNotificationParams{ProgressToken: token, Progress: count, Message: chunk})
	}
}

func toolResult(t core.Thread, v core.Value, progress func(string)) (*mcp.CallToolResult, *core.Halt) {
	if v.Is(core.KindString) {
		return toolText(v.Text()), nil
	}
	text, h := resultJSON(t, v, progress)
	result := toolText(text)
	if shape.IsObject(v) {
		result.StructuredContent = json.RawMessage(text)
	}
	return result, h
}

func toolText(text string) *mcp.CallToolResult {
	return &mcp.CallToolResult{Content: []mcp.Content{&mcp.TextContent{Text: text}}}
}

func toolFailure(failure *Failure) *mcp.CallToolResult {
	text := "#" + failure.Code + ": " + failure.Message
	if failure.ID != "" {
		text += " (id " + failure.ID + ")"
	}
	result := toolText(text)
	result.IsError = true
	return result
}
