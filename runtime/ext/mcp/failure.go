package mcp

import (
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"syscall"

	"github.com/modelcontextprotocol/go-sdk/jsonrpc"
	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/web"
	"github.com/rillc/rillc/runtime/rill"
)

// codeResourceNotFound is what servers send for a missing resource before the protocol's version of 2026.
const codeResourceNotFound = -32002

// failed converts the error of some requests to one for the script. They were made under timed, which is ctx
// with the mount's timeout. Last is their latest HTTP exchange, or nil.
func (s *server) failed(ctx, timed context.Context, what string, err error, last *exchange) error {
	answer, answered := errors.AsType[*jsonrpc.Error](err)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.As(err, new(*rill.Error)):
		return err
	case timed.Err() != nil:
		return call.Fail(call.Timeout, "tool_timeout", "%s: no answer within the timeout of %d ms", what, s.Timeout)
	case last != nil && last.err != nil:
		return call.Fail(call.Unavailable, "connection_lost", "%v", web.Broken(ctx, what, last.err))
	case last.refused() && (last.status == http.StatusUnauthorized || last.status == http.StatusForbidden):
		return call.Fail(call.Auth, "auth_failed", "%s: the server wants authentication (HTTP %d); check the headers", what, last.status)
	case last.refused() && (!answered || !isStandard(answer.Code)):
		return web.Refused(what, last.status, last.header, s.secrets.Blank(last.body))
	case last.isNotMCP():
		return call.Fail(call.Protocol, "protocol_error", "%s: the answer is neither JSON nor a stream of events; is the url that of an MCP endpoint?", what)
	case errors.Is(err, sdk.ErrConnectionClosed), errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, syscall.EPIPE), errors.Is(err, os.ErrClosed):
		if s.Transport.Type == "stdio" {
			return call.Fail(call.Unavailable, "connection_lost", "%s: the server's process has exited", what)
		}
		return call.Fail(call.Unavailable, "connection_lost", "%s: the connection closed before the answer was complete", what)
	case answered:
		atom, kind := classify(answer)
		return call.Fail(atom, kind, "%s: %s", what, s.secrets.Blank(answer.Message)).With("rpc_code", rill.Int(answer.Code))
	}
	return call.Fail(call.Protocol, "protocol_error", "%s: %s", what, s.secrets.Blank(err.Error()))
}

func isStandard(code int64) bool {
	return code == jsonrpc.CodeInvalidParams || code == jsonrpc.CodeMethodNotFound || code == jsonrpc.CodeInternalError
}

// classify returns the atom and the kind for a JSON-RPC error. It also reads the message, because servers report
// an unknown tool or resource with the code of a bad argument.
func classify(answer *jsonrpc.Error) (atom, kind string) {
	message := strings.ToLower(answer.Message)
	missing := strings.Contains(message, "not found") || strings.HasPrefix(message, "unknown ")
	switch code := answer.Code; {
	case code == codeResourceNotFound, code == jsonrpc.CodeMethodNotFound, code == jsonrpc.CodeInvalidParams && missing:
		return call.NotFound, "not_found"
	case code == jsonrpc.CodeInvalidParams:
		return call.InvalidInput, "invalid_input"
	case code == jsonrpc.CodeParseError, code == jsonrpc.CodeInvalidRequest:
		return call.Protocol, "protocol_error"
	}
	return call.Unavailable, "unknown_error"
}
