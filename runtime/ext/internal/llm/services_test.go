package llm_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/openai"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

var (
	hi      = rill.String("hi")
	claude  = vendors["anthropic"]
	chatAPI = vendors["openai"]
	takesID = echoTools(named("id", numberType, `{}`))
)

func (v vendor) says(text string) string { return v.start + v.text(text) + v.end(v.done) }

// resolved reads a call's stream to its result, within a run as its tools need.
func resolved(t *testing.T) func(rill.Stream, error) rill.Value {
	return func(stream rill.Stream, err error) (result rill.Value) {
		t.Helper()
		x.Check(t, err)
		must(core.Run(t.Context(), new(core.Options), func(thread core.Thread) (core.Value, *core.Halt) {
			ctx := thread.Caller().Context(thread.Context())
			thread.BeginWait()
			result, err = stream(ctx, func(rill.Value) bool { return true })
			return core.Value{}, thread.EndWait()
		}))
		x.Check(t, err)
		return result
	}
}

func get(value rill.Value, key string) rill.Value {
	found, _ := value.Get(key)
	return found
}

func firstPartOfReply(result rill.Value) rill.Value {
	messages := get(result, "messages").Items()
	return get(messages[len(messages)-1], "parts").Items()[0]
}

// goOn gives a result's messages with one more, after a trip through JSON as in a store.
func goOn(t *testing.T, result rill.Value) rill.Value {
	text, err := rill.List(append(get(result, "messages").Items(), x.Value(`{"role": "user", "content": "more"}`))...).MarshalJSON()
	x.Check(t, err)
	return x.Value(string(text))
}

func TestAnthropicTakesNoSamplingSettings(t *testing.T) {
	s := serve(t, "/v1/messages", anthropicRules, claude.says("ok"))
	x.Check(t, ask(t, claude.open(t, `"temperature": 0.7,`, s.url), `"hi"`).Err)
	if s.refusals != 0 {
		t.Errorf("%d requests were refused", s.refusals)
	}
	model := claude.open(t, `"extra": {"top_k": 5, "top_p": 0.5},`, s.url)
	for range 2 {
		if x.Check(t, ask(t, model, `"hi"`).Err); s.refusals != 2 {
			t.Errorf("%d requests were refused, not one for each field", s.refusals)
		}
	}
	ask(t, claude.open(t, `"extra": {"topp": 1},`, s.url), `"hi"`).Fails(t, "INVALID_INPUT client_error")
}

func TestAnthropicGeneratesOpenTypes(t *testing.T) {
	s := serve(t, "/v1/messages", anthropicRules, claude.says(`{
		"items": ["1", 2, {"json": "[3]"}], "scores": {"entries": [{"key": "a", "value": 1}]},
		"rest": {"entries": [{"key": "k", "value": {"json": "{\"deep\": true}"}}, {"key": "none", "value": {"json": "null"}}]}}`))
	schema := dictOf(named("items", core.NamedType("list"), `{}`), named("scores", of("dict", numberType), `{}`), named("rest", core.NamedType("dict"), `{}`))
	result, err := claude.open(t, "", s.url).Generate(t.Context(), hi, schema)
	const want = `{"items": ["1", 2, [3]], "scores": {"a": 1}, "rest": {"k": {"deep": true}}}`
	x.Call(get(result, "data"), err).Gives(t, want)
	x.Call(json.RawMessage(get(result, "raw").Text()), err).Gives(t, want)
}

func TestAnAccountOutOfCredit(t *testing.T) {
	for body, status := range map[string]int{
		`{"error": {"type": "invalid_request_error", "message": "Your credit balance is too low to access the Anthropic API."}}`: 400,
		`{"error": {"type": "invalid_request_error", "message": "You have reached your specified API usage limits."}}`:           400,
		`{"error": {"type": "rate_limit_error", "details": {"error_code": "enforced_spend_limit_reached"}}}`:                     429,
	} {
		claude.ask(t, refusing(status, "0", body)).Fails(t, "QUOTA_EXCEEDED quota_exceeded")
	}
}

func TestTheAnswerComesBeforeTheThinking(t *testing.T) {
	thinking := event("message_start", `, "message": {"content": []}`) +
		event("content_block_start", `, "index": 0, "content_block": {"type": "thinking", "thinking": "", "signature": "sig"}`)
	text := event("content_block_start", `, "index": 1, "content_block": {"type": "text", "text": "Nile"}`)
	s := serve(t, "/v1/messages", anthropicRules, thinking+text+claude.end(claude.done), thinking+claude.end("max_tokens"))
	model := claude.open(t, "", s.url)
	first := resolved(t)(model.Message(hi))
	x.Call(firstPartOfReply(first), nil).Gives(t, `{"type": "text", "text": "Nile"}`)
	x.Call(firstPartOfReply(resolved(t)(model.Message(goOn(t, first)))), nil).Gives(t, `{"type": "text", "text": ""}`)
	x.Call(s.last().at("messages").items()[1].at("content"), nil).
		Gives(t, `[{"type": "thinking", "thinking": "", "signature": "sig"}, {"type": "text", "text": "Nile"}]`)
}

func TestTheLimitOfAReplyHasTheNameThatItsServerTakes(t *testing.T) {
	for want, rules := range map[string][]rule{
		"max_tokens": {only("model messages stream max_tokens temperature")},
		"max_completion_tokens": {
			without("max_tokens", "Unsupported parameter: 'max_tokens' is not supported with this model. Use 'max_completion_tokens' instead."),
			without("temperature", "Unsupported value: 'temperature' does not support 0.2 with this model."),
		},
	} {
		s := serve(t, "/chat/completions", rules, chatAPI.says("ok"))
		x.Check(t, ask(t, chatAPI.open(t, `"max_tokens": 7, "temperature": 0.2,`, s.url), `"hi"`).Err)
		x.Call(s.last().at(want), nil).Gives(t, `7`)
	}
	s := serve(t, "/chat/completions", []rule{without("temperature", "temperature must be at most 1")}, chatAPI.says("ok"))
	ask(t, chatAPI.open(t, `"temperature": 2,`, s.url), `"hi"`).Fails(t, "INVALID_INPUT client_error")
}

func delta(fields string) string { return data(`{"choices": [{"delta": {%s}}]}`, fields) }

func chatCalls(name, args, more string) string {
	return delta(fmt.Sprintf(`"tool_calls": [{%s "id": "c", "function": {"name": %q, "arguments": %q}}]`, more, name, args)) + chatAPI.end("tool_calls")
}

func TestCompatibleServersGetTheirThinkingBack(t *testing.T) {
	for name, test := range map[string]struct {
		reply string
		has   func(message node) bool
	}{
		"reasoning_content": {
			delta(`"reasoning_content": "h"`) + delta(`"reasoning_content": "m"`) + chatCalls("f", `{"id": 1}`, ""),
			func(m node) bool { return m.at("reasoning_content").value == "hm" },
		},
		"thought_signature": {
			chatCalls("f", `{"id": 1}`, `"extra_content": {"google": {"thought_signature": "sig"}},`),
			func(m node) bool {
				return m.at("tool_calls").items()[0].at("extra_content", "google", "thought_signature").value == "sig"
			},
		},
		"reasoning_details": {
			delta(`"reasoning_details": [{"type": "reasoning.text", "text": "h", "signature": "", "index": 0}]`) +
				delta(`"reasoning_details": [{"type": "reasoning.text", "text": "m", "signature": "sig", "index": 0}]`) + chatCalls("f", `{"id": 1}`, ""),
			func(m node) bool {
				details := m.at("reasoning_details").items()
				return len(details) == 1 && details[0].at("text").value == "hm" && details[0].at("signature").value == "sig"
			},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := serve(t, "/chat/completions", []rule{eachCallHas(name, test.has)}, test.reply, chatAPI.says("done"))
			model := chatAPI.open(t, "", s.url)
			result := resolved(t)(model.ToolLoop(hi, takesID))
			x.Call(get(resolved(t)(model.Message(goOn(t, result))), "content"), nil).Gives(t, `"done"`)
		})
	}
}

func TestSchemasKeepTheirOrderAndTheirEnums(t *testing.T) {
	schema := dictOf(
		named("why", stringType, `{}`), named("mood", stringType, `{"enum": "good, bad"}`),
		named("inner", core.Value(dictOf(named("z", of("list", stringType), `{"enum": ["a,b"]}`), named("n", numberType, `{"enum": "1,2"}`))), `{}`),
	)
	order := regexp.MustCompile(`"why":.*"mood":\{"enum":\["good","bad"\].*"inner":.*"z":\{"items":\{"enum":\["a,b"\].*"n":\{"enum":\[1,2\]`)
	forEachVendor(t, func(t *testing.T, v vendor) {
		const reply = `{"why": "", "mood": %q, "inner": {"z": ["a,b"], "n": 2}}`
		s := serve(t, v.path, nil, v.says(fmt.Sprintf(reply, "Good")), v.says(fmt.Sprintf(reply, "fine")))
		model := v.open(t, "", s.url)
		result, err := model.Generate(t.Context(), hi, schema)
		x.Call(get(result, "data"), err).Gives(t, fmt.Sprintf(reply, "good"))
		x.Call(model.Generate(t.Context(), hi, schema)).Fails(t, "PROTOCOL schema_mismatch")
		resolved(t)(model.ToolLoop(hi, echoTools(named("review", core.Value(schema), `{}`))))
		for _, body := range s.bodies {
			if !order.MatchString(body) {
				t.Error(body)
			}
		}
	})
}

func TestTheModelIsToldOfAnUnknownTool(t *testing.T) {
	s := serve(t, "/chat/completions", nil, chatCalls("g", `{}`, ""), chatAPI.says("done"))
	x.Call(get(resolved(t)(chatAPI.open(t, "", s.url).ToolLoop(hi, takesID)), "content"), nil).Gives(t, `"done"`)
	x.Call(s.last().at("messages").items()[2].at("content"), nil).Gives(t, `"Error: there is no such tool as \"g\"; the tools are f"`)
}

func TestIntegersReachAToolAndTheModelExactly(t *testing.T) {
	const id = "1234567890123456789"
	claudeCalls := event("message_start", `, "message": {"content": []}`) +
		event("content_block_start", `, "index": 0, "content_block": {"type": "tool_use", "id": "c", "name": "f", "input": {}}`) +
		event("content_block_delta", `, "index": 0, "delta": {"type": "input_json_delta", "partial_json": "{\"id\": %s}"}`, id) + claude.end("tool_use")
	for name, calls := range map[string]string{
		"openai": chatCalls("f", `{"id": `+id+`}`, ""), "anthropic": claudeCalls,
		"responses": responded("completed", `{"type": "function_call", "call_id": "c", "name": "f", "arguments": "{\"id\": `+id+`}"}`),
	} {
		t.Run(name, func(t *testing.T) {
			v := vendors[name]
			s := serve(t, v.path, nil, calls, v.says("done"))
			model := v.open(t, `"extra": {"metadata": {"n": `+id+`}},`, s.url)
			resolved(t)(model.Message(goOn(t, resolved(t)(model.ToolLoop(hi, takesID)))))
			if body := s.bodies[2]; strings.Count(body, id) != 3 || !strings.Contains(body, `"n":`+id) {
				t.Errorf("want it in the call, the result and extra: %s", body)
			}
		})
	}
}

func TestEmbeddingsKeepToTheLimitsOfARequest(t *testing.T) {
	url := listen(t, func(w http.ResponseWriter, r *http.Request) {
		var body node
		_ = json.NewDecoder(r.Body).Decode(&body.value)
		var items []string
		tokens := 0
		for i, text := range body.at("input").items() {
			tokens += len(text.value.(string)) // As for text that is not in the tokenizer's vocabulary.
			items = append(items, fmt.Sprintf(`{"index": %d, "embedding": [%d, %v]}`, i, len(text.value.(string)), body.at("dimensions").value))
		}
		if tokens > 300_000 || len(items) > 2048 || only("model input dimensions encoding_format user")(body) != "" {
			w.WriteHeader(http.StatusBadRequest)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_, _ = fmt.Fprintf(w, `{"data": [%s]}`, strings.ReplaceAll(strings.Join(items, ","), "<nil>", "0"))
	})
	const settings = `"embed_model": "e", "extra": {"dimensions": 2, "top_p": 0.5},`
	texts := make([]string, 2200)
	for i := range texts {
		texts[i] = strings.Repeat("x", max(1, 8000-100*i))
	}
	vectors, err := x.Open(t, openai.New, config, settings, x.Secret, url).EmbedBatch(t.Context(), texts)
	x.Call(len(vectors), err).Gives(t, `2200`)
	for i, vector := range vectors {
		if _, numbers := vector.Vector(); int(numbers[0]) != len(texts[i]) || numbers[1] != 2 {
			t.Fatalf("text %d got %v", i, numbers)
		}
	}
	s := serve(t, "/chat/completions", []rule{without("dimensions", "Unrecognized request argument")}, chatAPI.says("ok"))
	x.Check(t, ask(t, chatAPI.open(t, settings, s.url), `"hi"`).Err)
}
