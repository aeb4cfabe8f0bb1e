package llm_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/rill"
)

const answer = `[%s, {"content": %q, "id": "r1", "model": "m-1", "stop_reason": %q, "usage": {"input": 3, "output": 5}, "messages": [
	{"role": "user", "parts": [{"type": "text", "text": "hi"}]}, {"role": "assistant", "parts": [{"type": "text", "text": %[2]q}]}]}]`

func TestReplies(t *testing.T) {
	forEachVendor(t, func(t *testing.T, v vendor) {
		begun := v.start + v.text("Hel")
		v.ask(t, streaming(begun+v.text("lo")+v.end(v.done))).Gives(t, fmt.Sprintf(answer, `["Hel", "lo"]`, "Hello", v.done))
		v.ask(t, streaming(v.start+v.end(v.done))).Gives(t, fmt.Sprintf(answer, `null`, "", v.done))
		v.ask(t, streaming(begun+v.end(v.refusal))).Fails(t, "FORBIDDEN refusal")
		v.ask(t, streaming(begun)).Fails(t, "UNAVAILABLE connection_failed")
		v.ask(t, streaming(begun+v.overloaded)).Fails(t, "UNAVAILABLE server_error")
		v.ask(t, streaming(begun+"event: message_delta\ndata: {\n\n")).Fails(t, "PROTOCOL unexpected_response_format")
		v.ask(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "<html>") }).Fails(t, "PROTOCOL unexpected_response_format")
	})
	v := vendors["openai"]
	err := v.ask(t, streaming(v.start+data(`{"choices": [{"delta": {"refusal": "I cannot."}}]}`)+v.end(v.done))).Fails(t, "FORBIDDEN refusal")
	if !strings.HasSuffix(err.Message, "I cannot.") {
		t.Error(err)
	}
}

func refusing(status int, retryAfter, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func TestStatuses(t *testing.T) {
	forEachVendor(t, func(t *testing.T, v vendor) {
		for status, want := range map[int]string{
			400: "INVALID_INPUT client_error", 401: "AUTH authentication_failed", 402: "QUOTA_EXCEEDED quota_exceeded",
			429: "RATE_LIMIT rate_limit_exceeded", 529: "UNAVAILABLE server_error",
		} {
			err := v.ask(t, refusing(status, "3600", `{"error": {"message": "key `+x.Secret+`"}}`)).Fails(t, want)
			if !strings.HasSuffix(err.Message, ": key [redacted]") || err.Payload["retry_after"].Duration() != time.Hour {
				t.Errorf("got %v with %v", err, err.Payload)
			}
		}
		v.ask(t, refusing(429, "0", `{"error": {"code": "insufficient_quota"}}`)).Fails(t, "QUOTA_EXCEEDED quota_exceeded")
		v.ask(t, refusing(502, "0", `<html>`)).Fails(t, "UNAVAILABLE server_error")

		var requests atomic.Int32
		x.Check(t, v.ask(t, func(w http.ResponseWriter, r *http.Request) {
			[]http.HandlerFunc{refusing(429, "0", ""), streaming(v.start + v.end(v.done))}[requests.Add(1)-1](w, r)
		}).Err)
	})
}

func TestARedirectCarriesNoKeyToAnotherHost(t *testing.T) {
	forEachVendor(t, func(t *testing.T, v vendor) {
		other := listen(t, func(_ http.ResponseWriter, r *http.Request) { t.Errorf("got %v", r.Header) })
		v.ask(t, http.RedirectHandler(other, http.StatusTemporaryRedirect).ServeHTTP).Fails(t, "PROTOCOL bad_redirect")
	})
}

func TestAReplyCanBeCutShort(t *testing.T) {
	forEachVendor(t, func(t *testing.T, v vendor) {
		// The server, and so the test, ends only when the client has hung up.
		url := listen(t, func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			streaming(v.start+v.text("Hel"))(w, r)
			w.(http.Flusher).Flush()
			<-r.Context().Done()
		})
		ask(t, v.open(t, `"timeout": 30,`, url), `"hi"`).Fails(t, "TIMEOUT request_timeout")

		stream, err := v.open(t, "", url).Message(rill.String("hi"))
		x.Check(t, err)
		_, err = stream(t.Context(), func(rill.Value) bool { return false })
		x.Check(t, err)

		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		if _, err = stream(ctx, func(rill.Value) bool { cancel(); return true }); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}

func TestBadCallsSendNothing(t *testing.T) {
	model := vendors["openai"].open(t, "", listen(t, func(http.ResponseWriter, *http.Request) { t.Error("a request was sent") }))
	for prompt, want := range map[string]string{
		`" "`:                               "INVALID_INPUT empty_prompt",
		`[]`:                                "INVALID_INPUT empty_messages",
		`1`:                                 "RILL_R001",
		`["hi"]`:                            "INVALID_INPUT invalid_message_format",
		`[{"role": "bot", "content": "x"}]`: "INVALID_INPUT invalid_role",
		`[{"role": "user"}]`:                "INVALID_INPUT missing_message_content",
		`[{"role": "assistant", "content": "x"}]`:          "INVALID_INPUT trailing_assistant_turn",
		`[{"role": "user", "parts": [{"type": "image"}]}]`: "INVALID_INPUT invalid_message_format",
	} {
		ask(t, model, prompt).Fails(t, want)
	}
	hi := rill.String("hi")
	ask(t, model, `"hi"`, x.Value(`{"api_key": "k"}`)).Fails(t, "INVALID_INPUT invalid_option")
	x.Call(model.Generate(t.Context(), hi, x.Value(`{"a": "string"}`))).Fails(t, "INVALID_INPUT invalid_schema")
	x.Call(model.ToolLoop(hi, rill.List())).Fails(t, "INVALID_INPUT tools_not_dict")
	x.Call(model.ToolLoop(hi, rill.Dict(nil))).Fails(t, "INVALID_INPUT empty_tools_dict")
	x.Call(model.ToolLoop(hi, x.Value(`{"f": 1}`))).Fails(t, "INVALID_INPUT tool_not_callable")
	x.Call(model.ToolLoop(hi, rill.Dict(nil), rill.Number(-1))).Fails(t, "INVALID_INPUT invalid_max_turns")
}

func TestAReplyThatBrokeOff(t *testing.T) {
	forEachVendor(t, func(t *testing.T, v vendor) {
		for _, reason := range []string{"error", "aborted", "insufficient_system_resource"} {
			v.ask(t, streaming(v.start+v.text("Hel")+v.end(reason))).Fails(t, "UNAVAILABLE server_error")
		}
	})
}

func TestTheErrorCodesOfResponses(t *testing.T) {
	for want, codes := range map[string]string{
		"UNAVAILABLE server_error": "server_error", "RATE_LIMIT rate_limit_exceeded": "rate_limit_exceeded", "TIMEOUT request_timeout": "vector_store_timeout",
		"FORBIDDEN forbidden": "data_residency_mismatch bio_policy misalignment_policy_violation image_content_policy_violation",
		"INVALID_INPUT client_error": `invalid_prompt invalid_image invalid_image_format invalid_base64_image invalid_image_url image_too_large
			image_too_small image_parse_error invalid_image_mode image_file_too_large unsupported_image_media_type empty_image_file
			failed_to_download_image image_file_not_found`,
	} {
		for code := range strings.FieldsSeq(codes) {
			vendors["responses"].ask(t, streaming(event("response.failed", `, "response": {"error": {"code": %q}}`, code))).Fails(t, want)
		}
	}
}

func TestMessagesInOpenAIsForm(t *testing.T) {
	const rest = `{"role": "user", "content": [{"type": "text", "text": "look"}, {"type": "image_url", "image_url": {"url": "data:image/png;base64,AA=="}}]},
		{"role": "assistant", "tool_calls": [{"id": "c", "type": "function", "function": {"name": "f", "arguments": "{}"}}]},
		{"role": "tool", "tool_call_id": "c", "content": "4"}]`
	s := serve(t, chatAPI.path, nil, chatAPI.says("done"))
	x.Check(t, ask(t, chatAPI.open(t, "", s.url), `[{"role": "developer", "content": "be brief"}, `+rest).Err)
	x.Call(s.last().at("messages"), nil).Gives(t, `[{"role": "system", "content": "be brief"}, `+rest)
}
