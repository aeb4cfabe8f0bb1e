package openai

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"github.com/openai/openai-go/v3/option"
	"github.com/openai/openai-go/v3/packages/param"
	"github.com/openai/openai-go/v3/responses"

	"github.com/rillc/rillc/runtime/ext/internal/llm"
)

// respond asks for one reply through the Responses API. It is an llm.Provider.
func (e *Extension) respond(ctx context.Context, request llm.Request, onText func(string) bool) (llm.Reply, error) {
	body, err := json.Marshal(e.responsesBody(request))
	if err != nil {
		return llm.Reply{}, err
	}
	var response *http.Response
	stream := e.responses.NewStreaming(ctx, param.Override[responses.ResponseNewParams](json.RawMessage(body)), option.WithResponseInto(&response))
	defer func() { _ = stream.Close() }()
	var items []responses.ResponseOutputItemUnion
	for wanted := true; wanted && stream.Next(); {
		switch event := stream.Current(); event.Type {
		case "response.output_text.delta":
			wanted = onText(event.Delta)
		case "response.output_item.done":
			items = append(items, event.Item)
		case "response.completed", "response.incomplete":
			if len(event.Response.Output) > len(items) { // An item that was cut off may have had no event.
				items = event.Response.Output
			}
			return replyOf(&event.Response, items), nil
		case "response.failed":
			return llm.Reply{}, e.connection.Failed(ctx, nil, response, cmp.Or(event.Response.Error.RawJSON(), "{}"))
		case "error":
			return llm.Reply{}, e.connection.Failed(ctx, nil, response, event.RawJSON())
		}
	}
	return llm.Reply{}, e.failed(ctx, stream.Err(), response)
}

// replyOf converts a response and its items to a reply. It uses the stop reasons of Chat Completions, so that a
// script need not know which API answered.
func replyOf(response *responses.Response, items []responses.ResponseOutputItemUnion) llm.Reply {
	reply := llm.Reply{ID: response.ID, Model: response.Model, StopReason: "stop", Input: response.Usage.InputTokens, Output: response.Usage.OutputTokens}
	answered := slices.ContainsFunc(items, func(item responses.ResponseOutputItemUnion) bool { return item.Phase == "final_answer" })
	reasoned := false
	for _, item := range items {
		part, kept := llm.Part{Type: llm.Text}, object{}
		if reasoned {
			kept["id"] = item.ID
		}
		switch item.Type {
		case "reasoning":
			part = reasoningPart(item)
			reasoned, kept = reasoned || part.Opaque != "", nil
		case "function_call":
			part = llm.Part{Type: llm.ToolUse, ID: item.CallID, Name: item.Name, Input: []byte(item.AsFunctionCall().Arguments)}
			reply.StopReason = "tool_calls"
		case "message":
			for _, content := range item.Content {
				part.Text += content.Text + content.Refusal
				reply.Refused = reply.Refused || content.Refusal != ""
			}
			if item.Phase != "" {
				kept["phase"] = item.Phase
			}
			if answered && item.Phase == "commentary" { // It is no part of the answer, which may have to be JSON.
				part.Type = llm.Thinking
			}
		default:
			continue
		}
		if len(kept) > 0 {
			part.Opaque = encodeOpaque(responsesAPI, kept)
		}
		if last := len(reply.Parts) - 1; last >= 0 && isPlainText(reply.Parts[last]) && isPlainText(part) {
			reply.Parts[last].Text += part.Text
		} else {
			reply.Parts = append(reply.Parts, part)
		}
	}
	switch reason := response.IncompleteDetails.Reason; {
	case reason == "content_filter":
		reply.StopReason, reply.Refused = reason, true
	case llm.BrokeOff(reason), llm.BrokeOff(string(response.Status)):
		reply.StopReason = cmp.Or(reason, string(response.Status))
	case reason != "" || response.Status == "incomplete":
		reply.StopReason, reply.Truncated = "length", true
	}
	return reply
}

func isPlainText(part llm.Part) bool { return part.Type == llm.Text && part.Opaque == "" }

// reasoningPart converts a reasoning item to a part. The item is kept for later requests only if it carries its
// content, because the server was told to store nothing and could not look it up by id.
func reasoningPart(item responses.ResponseOutputItemUnion) llm.Part {
	var summaries []string
	for _, summary := range item.Summary {
		summaries = append(summaries, summary.Text)
	}
	part := llm.Part{Type: llm.Thinking, Text: strings.Join(summaries, "\n\n")}
	var whole object
	if json.Unmarshal([]byte(item.RawJSON()), &whole) == nil && (item.EncryptedContent != "" || len(item.Content) > 0) {
		part.Opaque = encodeOpaque(responsesAPI, whole)
	}
	return part
}
