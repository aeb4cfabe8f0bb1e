package llm_test

import (
	"testing"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/rill"
)

// responded is a stream of the Responses API that has these items.
func responded(status string, items ...string) (events string) {
	for _, item := range items {
		events += event("response.output_item.done", `, "item": %s`, item)
	}
	details := map[string]string{"completed": `null`, "incomplete": `{"reason": "max_output_tokens"}`}[status]
	return events + event("response."+status, `, "response": {"id": "r1", "status": %q, "error": null, "incomplete_details": %s}`, status, details)
}

const (
	reasoningItem  = `{"type": "reasoning", "id": "rs_1", "summary": [], "encrypted_content": "secret"}`
	commentaryItem = `{"type": "message", "id": "msg_1", "role": "assistant", "status": "completed", "phase": "commentary",
		"content": [{"type": "output_text", "text": "Looking.", "annotations": []}]}`
	callItem   = `{"type": "function_call", "id": "fc_1", "call_id": "c", "name": "f", "arguments": "{\"id\":1}"}`
	answerItem = `{"type": "message", "id": "msg_2", "phase": "final_answer", "content": [{"type": "output_text", "text": "{\"n\": 1}"}]}`
)

func TestAToolLoopOverResponses(t *testing.T) {
	v := vendors["responses"]
	s := serve(t, v.path, responsesRules, responded("completed", reasoningItem, commentaryItem, callItem), responded("completed", reasoningItem, answerItem))
	model := v.open(t, `"temperature": 0, "max_tokens": 5, "extra": {"reasoning_effort": "low", "verbosity": "low"},`, s.url)
	result := resolved(t)(model.ToolLoop(hi, takesID))
	x.Call([]rill.Value{get(firstPartOfReply(result), "text"), get(result, "stop_reason"), get(result, "turns")}, nil).Gives(t, `["{\"n\": 1}", "stop", 2]`)
	x.Call(s.last(), nil).Gives(t, `{"model": "m", "stream": true, "store": false, "include": ["reasoning.encrypted_content"], "max_output_tokens": 16,
		"reasoning": {"effort": "low"}, "text": {"verbosity": "low"},
		"tools": [{"type": "function", "name": "f", "description": "", "strict": false,
			"parameters": {"type": "object", "properties": {"id": {"type": "number"}}, "required": ["id"], "additionalProperties": false}}],
		"input": [{"role": "user", "content": [{"type": "input_text", "text": "hi"}]}, `+reasoningItem+`, `+commentaryItem+`, `+callItem+`,
			{"type": "function_call_output", "call_id": "c", "output": "1"}]}`)
	resolved(t)(model.Message(goOn(t, result)))
}

func TestCommentaryIsNoPartOfAnAnswer(t *testing.T) {
	v := vendors["responses"]
	s := serve(t, v.path, responsesRules, responded("completed", commentaryItem, answerItem))
	result, err := v.open(t, "", s.url).Generate(t.Context(), hi, dictOf(named("n", numberType, `{}`)))
	x.Call(get(result, "data"), err).Gives(t, `{"n": 1}`)
}

func TestAResponseThatWasCutOffCanBeContinued(t *testing.T) {
	v := vendors["responses"]
	s := serve(t, v.path, responsesRules, responded("incomplete", reasoningItem))
	model := v.open(t, "", s.url)
	result := resolved(t)(model.Message(hi))
	x.Call(get(result, "stop_reason"), nil).Gives(t, `"length"`)
	resolved(t)(model.Message(goOn(t, result)))
}

func TestErrorsWithinAResponse(t *testing.T) {
	for events, want := range map[string]string{
		event("error", `, "code": "rate_limit_exceeded", "message": "slow"`):                              "RATE_LIMIT rate_limit_exceeded",
		event("error", `, "error": {"type": "insufficient_quota", "message": "pay"}`):                     "QUOTA_EXCEEDED quota_exceeded",
		event("response.failed", `, "response": {"error": {"code": "context_length_exceeded"}}`):          "INVALID_INPUT client_error",
		responded("completed", `{"type": "message", "content": [{"type": "refusal", "refusal": "No."}]}`): "FORBIDDEN refusal",
	} {
		vendors["responses"].ask(t, streaming(events)).Fails(t, want)
	}
}
