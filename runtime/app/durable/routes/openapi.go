package routes

import "github.com/rillc/rillc/runtime/app/serve"

type object = map[string]any

// describe adds the routes to the server's OpenAPI document.
func describe(s *serve.Server) {
	text, moment := object{"type": "string"}, object{"type": "string", "format": "date-time"}
	content := func(schema object) object { return object{"application/json": object{"schema": schema}} }
	run := content(object{"type": "object", "required": []string{"id", "state", "created"}, "properties": object{
		"id": text, "state": object{"enum": []string{"queued", "running", "completed", "failed", "cancelled"}},
		"created": moment, "finished": moment, "result": object{}, "error": text, "code": text, "log_id": text, "kept": object{"type": "integer"},
	}})
	responses := func(answers map[string]string) object {
		all := object{"default": object{"description": "A refusal", "content": content(object{"$ref": "#/components/schemas/Error"})}}
		for status, description := range answers {
			all[status] = object{"description": description, "content": run}
		}
		return all
	}
	inPath := func(name string) []object {
		return []object{{"name": name, "in": "path", "required": true, "schema": text}}
	}
	submit := object{
		"summary": "Queue a durable run",
		"requestBody": object{"required": true, "content": content(object{"type": "object", "properties": object{
			"id": text, "params": object{"type": "object"}, "timeout": object{"type": "number"},
		}})},
		"responses": responses(map[string]string{"202": "The run is queued", "200": "The same request has made a run with this id before"}),
	}
	s.Describe("/runs", object{"post": submit})
	s.Describe("/agents/{name}/runs", object{"parameters": inPath("name"), "post": submit})
	s.Describe("/runs/{id}/retry", object{
		"parameters": inPath("id"),
		"post":       object{"summary": "Let a failed run go on", "responses": responses(map[string]string{"202": "The run is queued again"})},
	})
	s.Describe("/runs/{id}", object{
		"parameters": inPath("id"),
		"get":        object{"summary": "Give a run's state, and its result", "responses": responses(map[string]string{"200": "The run"})},
		"delete":     object{"summary": "Cancel a run", "responses": responses(map[string]string{"200": "The run is cancelled"})},
	})
}
