package serve

import (
	"net/http"
	"net/url"
	"slices"

	"github.com/rillc/rillc/runtime/internal/shape"
	"github.com/rillc/rillc/runtime/rill"
)

// Describe adds a path item to /openapi.json.
func (s *Server) Describe(path string, item map[string]any) { s.paths[path] = item }

func (s *Server) serveOpenAPI(w http.ResponseWriter, _ *http.Request, _ []byte) {
	text := typed("string")
	components := object{"schemas": object{
		"Error":     record(object{"error": text, "code": text, "field": text, "id": text}, "error", "code"),
		"ChatError": record(object{"error": record(object{"message": text, "code": text, "type": text}, "message")}, "error"),
	}}
	document := object{
		"openapi": "3.1.0", "info": object{"title": s.project.Name, "version": s.project.version()},
		"servers": []object{{"url": "/"}}, "paths": s.paths, "components": components,
	}
	if s.settings.token != "" {
		components["securitySchemes"] = object{"token": object{"type": "http", "scheme": "bearer"}}
		document["security"] = []object{{"token": []string{}}}
	}
	WriteJSON(w, http.StatusOK, document)
}

func (s *Server) describeRoutes() {
	// The other operations' ids have a dash, which no closure's name has.
	s.Describe("/run", object{"post": s.handlers[0].operation("run-default")})
	for _, h := range s.handlers {
		s.Describe("/agents/"+url.PathEscape(h.agent)+"/run", object{"post": h.operation(h.name)})
	}
	if len(s.chatHandlers()) > 0 {
		s.Describe("/v1/chat/completions", object{"post": chatOperation()})
	}
	agent := record(object{"name": typed("string"), "description": typed("object"), "default": typed("boolean")}, "name", "default")
	agents := record(object{"agents": object{"type": "array", "items": agent}}, "agents")
	s.Describe("/agents", object{"get": operation("list-agents", "Lists the handlers", "Error", content("application/json", agents))})
	s.Describe("/metrics", object{"get": operation("get-metrics", "Gives Prometheus metrics", "Error", content("text/plain", typed("string")))})
	health := operation("get-health", "Tells that the server is alive", "Error", content("text/plain", typed("string")))
	health["security"] = []object{}
	s.Describe("/health", object{"get": health})
}

func typed(name string) object { return object{"type": name} }

func record(properties object, required ...string) object {
	return object{"type": "object", "properties": properties, "required": append([]string{}, required...)}
}

func content(media string, schema object) object { return object{media: object{"schema": schema}} }

func operation(id, summary, errorSchema string, answer object) object {
	failure := content("application/json", object{"$ref": "#/components/schemas/" + errorSchema})
	return object{"operationId": id, "summary": summary, "responses": object{
		"200": object{"description": "The answer", "content": answer},
		"4XX": object{"description": "The request was refused", "content": failure},
		"5XX": object{"description": "The call failed or timed out", "content": failure},
	}}
}

func withBody(operation, schema object) object {
	operation["requestBody"] = object{"required": true, "content": content("application/json", schema)}
	return operation
}

func (h *Handler) operation(id string) object {
	answer := content("application/json", record(object{
		"state": object{"type": "string", "const": "completed"}, "result": h.result.OutputSchema(), "streamed": typed("boolean"),
	}, "state", "result", "streamed"))
	if h.result.Kind == rill.KindStream {
		answer["text/event-stream"] = object{"schema": described("A `chunk` event for each chunk, then `done` or `error`", typed("string"))}
	}
	var required []string
	if slices.ContainsFunc(h.params, func(p shape.Field) bool { return p.Required() }) {
		required = []string{"params"}
	}
	timeout := object{"type": "number", "minimum": 0, "description": "Milliseconds, to shorten the server's limit"}
	return withBody(described(h.description, operation(id, "Calls "+h.name, "Error", answer)),
		record(object{"params": shape.InputSchema(h.params), "timeout": timeout}, required...))
}

func chatOperation() object {
	parts := object{"type": "array", "items": record(object{"type": typed("string")}, "type")}
	message := record(object{
		"role": object{"type": "string", "enum": chatRoles}, "content": object{"anyOf": []object{typed("string"), parts, typed("null")}},
	}, "role")
	choice := record(object{"index": typed("integer"), "message": typed("object"), "finish_reason": typed("string")}, "index", "message")
	answer := content("application/json", record(object{
		"id": typed("string"), "model": typed("string"), "choices": object{"type": "array", "items": choice},
	}, "id", "choices"))
	answer["text/event-stream"] = object{"schema": described("OpenAI's chunks, then `[DONE]`", typed("string"))}
	return withBody(operation("create-chat-completion", "Chats, as OpenAI's route does", "ChatError", answer), record(object{
		"messages": object{"type": "array", "items": message, "minItems": 1},
		"model":    typed("string"), "stream": typed("boolean"),
	}, "messages"))
}
