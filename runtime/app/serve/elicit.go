package serve

import (
	"context"
	"encoding/json"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/rillc/rillc/runtime/internal/consent"
)

// firstVersionWithoutRequests is the version of MCP from which a server may send no request of its own.
const firstVersionWithoutRequests = "2026-07-28"

// withAsker lets a call ask its client for a yes, if the client has declared that it can show a form.
func withAsker(ctx context.Context, session *mcp.ServerSession) context.Context {
	client := session.InitializeParams()
	if client == nil || client.Capabilities == nil || client.ProtocolVersion >= firstVersionWithoutRequests {
		return ctx
	}
	// A client that names no mode shows forms.
	if modes := client.Capabilities.Elicitation; modes == nil || modes.Form == nil && modes.URL != nil {
		return ctx
	}
	return consent.With(ctx, func(ctx context.Context, question string) (bool, error) {
		answer, err := session.Elicit(ctx, &mcp.ElicitParams{Message: question, RequestedSchema: json.RawMessage(`{"type":"object","properties":{}}`)})
		return err == nil && answer.Action == "accept", err
	})
}
