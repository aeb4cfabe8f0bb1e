package llm_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/ext/anthropic"
	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/openai"
	"github.com/rillc/rillc/runtime/rill"
)

const config = `{%s "api_key": %q, "model": "m", "base_url": %q, "max_retries": 1}`

type chat interface {
	Message(prompt rill.Value, options ...rill.Value) (rill.Stream, error)
	Generate(ctx context.Context, prompt, schema rill.Value, options ...rill.Value) (rill.Value, error)
	ToolLoop(prompt, tools rill.Value, maxTurns ...rill.Value) (rill.Stream, error)
}

// vendor is an extension, and the events of its API as the vendor documents them.
type vendor struct {
	open          func(t *testing.T, settings, url string) chat
	path, start   string
	text, end     func(string) string
	done, refusal string
	overloaded    string
}

func data(format string, args ...any) string {
	return "data: " + strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", " ") + "\n\n"
}

func event(name, format string, args ...any) string {
	return "event: " + name + "\n" + data(`{"type": "`+name+`"`+format+`}`, args...)
}

var vendors = map[string]vendor{
	"openai": {
		open: func(t *testing.T, settings, url string) chat {
			return x.Open(t, openai.New, config, settings, x.Secret, url)
		},
		path:  "/chat/completions",
		start: ": keep-alive\n\n" + data(`{"id": "r1", "model": "m-1", "choices": [{"delta": {"role": "assistant", "content": ""}}]}`),
		text:  func(text string) string { return data(`{"choices": [{"delta": {"content": %q}}]}`, text) },
		end: func(reason string) string {
			return data(`{"choices": [{"delta": {}, "finish_reason": %q}]}`, reason) +
				data(`{"choices": [], "usage": {"prompt_tokens": 3, "completion_tokens": 5}}`) + data(`[DONE]`)
		},
		done: "stop", refusal: "content_filter",
		overloaded: data(`{"error": {"type": "server_error", "message": "Overloaded"}}`),
	},
	"responses": {
		open: func(t *testing.T, settings, url string) chat {
			return x.Open(t, openai.New, config, `"api": "responses", `+settings, x.Secret, url)
		},
		path:  "/responses",
		start: event("response.created", `, "response": {"id": "r1", "error": null}`),
		text: func(text string) string {
			return event("response.output_text.delta", `, "delta": %q`, text) +
				event("response.output_item.done", `, "item": {"type": "message", "content": [{"type": "output_text", "text": %q}]}`, text)
		},
		end: func(reason string) string {
			const response = `, "response": {"id": "r1", "model": "m-1", "usage": {"input_tokens": 3, "output_tokens": 5}%s}`
			if reason == "stop" {
				return event("response.completed", response, "")
			}
			return event("response.incomplete", response, `, "incomplete_details": {"reason": "`+reason+`"}`)
		},
		done: "stop", refusal: "content_filter",
		overloaded: event("response.failed", `, "response": {"error": {"code": "server_error", "message": "Overloaded"}}`),
	},
	"anthropic": {
		open: func(t *testing.T, settings, url string) chat {
			return x.Open(t, anthropic.New, config, settings, x.Secret, url)
		},
		path: "/v1/messages",
		start: event("message_start", `, "message": {"id": "r1", "model": "m-1", "content": [], "usage": {"input_tokens": 3}}`) + event("ping", "") +
			event("content_block_start", `, "index": 0, "content_block": {"type": "text", "text": ""}`),
		text: func(text string) string {
			return event("content_block_delta", `, "index": 0, "delta": {"type": "text_delta", "text": %q}`, text)
		},
		end: func(reason string) string {
			return event("content_block_stop", `, "index": 0`) +
				event("message_delta", `, "delta": {"stop_reason": %q}, "usage": {"output_tokens": 5}`, reason) + event("message_stop", "")
		},
		done: "end_turn", refusal: "refusal",
		overloaded: event("error", `, "error": {"type": "overloaded_error", "message": "Overloaded"}`),
	},
}

func forEachVendor(t *testing.T, test func(*testing.T, vendor)) {
	for name, v := range vendors {
		t.Run(name, func(t *testing.T) { test(t, v) })
	}
}

func listen(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func streaming(events string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/event-stream")
		_, _ = io.WriteString(w, events)
	}
}

// ask gives the chunks and the result of a message.
func ask(t *testing.T, model chat, prompt string, options ...rill.Value) x.Outcome {
	stream, err := model.Message(x.Value(prompt), options...)
	if err != nil {
		return x.Do(err)
	}
	chunks, result, err := x.Drain(t, stream)
	return x.Call([]any{chunks, result}, err)
}

func (v vendor) ask(t *testing.T, handler http.HandlerFunc) x.Outcome {
	return ask(t, v.open(t, "", listen(t, handler)), `"hi"`)
}

const history = `[
	{"role": "system", "content": "more"},
	{"role": "user", "parts": [{"type": "text", "text": "look"}, {"type": "image", "source": {"kind": "base64", "data": "AA==", "media_type": "image/png"}}]},
	{"role": "assistant", "parts": [{"type": "thinking", "text": "hm", "signature": "sig"}, {"type": "text", "text": ""}, {"type": "tool_use", "id": "c", "name": "f", "input": {"a": 1}}]},
	{"role": "user", "parts": [{"type": "tool_result", "id": "c", "is_error": true, "parts": [{"type": "text", "text": "no"}]}, {"type": "text", "text": "go on"}]}]`

func TestRequests(t *testing.T) {
	for name, want := range map[string]string{
		"openai": `["/chat/completions", "Bearer KEY", {"model": "m", "max_tokens": 9, "temperature": 0, "top_p": 0.5,
			"stream": true, "stream_options": {"include_usage": true}, "messages": [
			{"role": "system", "content": "be brief"}, {"role": "system", "content": "more"},
			{"role": "user", "content": [{"type": "text", "text": "look"}, {"type": "image_url", "image_url": {"url": "data:image/png;base64,AA=="}}]},
			{"role": "assistant", "tool_calls": [{"id": "c", "type": "function", "function": {"name": "f", "arguments": "{\"a\":1}"}}]},
			{"role": "tool", "tool_call_id": "c", "content": "Error: no"}, {"role": "user", "content": "go on"}]}]`,
		"responses": `["/responses", "Bearer KEY", {"model": "m", "max_output_tokens": 16, "temperature": 0, "top_p": 0.5, "stream": true,
			"store": false, "include": ["reasoning.encrypted_content"], "instructions": "be brief", "input": [
			{"role": "system", "content": "more"},
			{"role": "user", "content": [{"type": "input_text", "text": "look"}, {"type": "input_image", "image_url": "data:image/png;base64,AA==", "detail": "auto"}]},
			{"type": "function_call", "call_id": "c", "name": "f", "arguments": "{\"a\":1}"},
			{"type": "function_call_output", "call_id": "c", "output": "Error: no"}, {"role": "user", "content": [{"type": "input_text", "text": "go on"}]}]}]`,
		"anthropic": `["/v1/messages", "Bearer KEY", {"model": "m", "max_tokens": 9, "top_p": 0.5, "stream": true,
			"system": [{"type": "text", "text": "be brief"}, {"type": "text", "text": "more"}], "messages": [
			{"role": "user", "content": [{"type": "text", "text": "look"}, {"type": "image", "source": {"type": "base64", "data": "AA==", "media_type": "image/png"}}]},
			{"role": "assistant", "content": [{"type": "thinking", "thinking": "hm", "signature": "sig"}, {"type": "tool_use", "id": "c", "name": "f", "input": {"a": 1}}]},
			{"role": "user", "content": [{"type": "tool_result", "tool_use_id": "c", "is_error": true, "content": [{"type": "text", "text": "no"}]}, {"type": "text", "text": "go on"}]}]}]`,
	} {
		v, seen := vendors[name], make(chan []any, 1)
		elsewhere := listen(t, func(http.ResponseWriter, *http.Request) { t.Error("the environment chose the address") })
		for _, variable := range []string{"_BASE_URL", "_API_KEY", "_AUTH_TOKEN"} {
			t.Setenv("OPENAI"+variable, elsewhere)
			t.Setenv("ANTHROPIC"+variable, elsewhere)
		}
		model := v.open(t, `"system": "be brief", "temperature": 0, "extra": {"top_p": 0.5},`, listen(t, func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			seen <- []any{r.URL.Path, strings.ReplaceAll(r.Header.Get("Authorization")+r.Header.Get("X-Api-Key"), x.Secret, "KEY"), json.RawMessage(body)}
			streaming(v.start+v.end(v.done))(w, r)
		}))
		x.Check(t, ask(t, model, history, x.Value(`{"max_tokens": 9}`)).Err)
		x.Call(<-seen, nil).Gives(t, want)
	}
}

func TestEmbeddings(t *testing.T) {
	url := listen(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = io.WriteString(w, `{"data": [{"index": 1, "embedding": [3, 4]}, {"index": 0, "embedding": [1, 0.5]}]}`)
	})
	e := x.Open(t, openai.New, config, `"embed_model": "e",`, x.Secret, url)
	vectors, err := e.EmbedBatch(t.Context(), []string{"a", "b"})
	x.Check(t, err)
	model, numbers := vectors[0].Vector()
	x.Call([]any{len(vectors), model, numbers}, nil).Gives(t, `[2, "e", [1, 0.5]]`)
	x.Call(e.Embed(t.Context(), "a")).Fails(t, "PROTOCOL unexpected_response_format")
	x.Call(e.Embed(t.Context(), " ")).Fails(t, "INVALID_INPUT empty_prompt")
	x.Call(x.Open(t, openai.New, config, "", x.Secret, url).Embed(t.Context(), "a")).Fails(t, "UNAVAILABLE feature_unavailable")
	x.Call(x.Open(t, anthropic.New, config, "", x.Secret, url).Embed("a")).Fails(t, "UNAVAILABLE feature_unavailable")
}
