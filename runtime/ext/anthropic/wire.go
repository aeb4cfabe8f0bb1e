package anthropic

import (
	"encoding/json"
	"strings"

	"github.com/anthropics/anthropic-sdk-go/v2"
	"github.com/anthropics/anthropic-sdk-go/v2/packages/param"

	"github.com/rillc/rillc/runtime/ext/internal/llm"
)

// params builds the body of a request. It leaves out the temperature, which this version of the API refuses for
// every model.
func (e *Extension) params(request llm.Request) anthropic.MessageNewParams {
	params := anthropic.MessageNewParams{Model: e.connection.Model, MaxTokens: request.MaxTokens}
	extra := map[string]any{}
	for key, value := range e.connection.Extra {
		data, _ := json.Marshal(value) // It came from JSON. The SDK would write a json.Number as a string.
		extra[key] = json.RawMessage(data)
	}
	params.SetExtraFields(extra)
	instruct := func(text string) {
		if text != "" {
			params.System = append(params.System, anthropic.TextBlockParam{Text: text})
		}
	}
	instruct(request.System)
	for _, message := range request.Messages {
		switch content := blocks(message.Parts); {
		case content == nil:
		case message.Role == llm.System:
			instruct(llm.TextOf(message.Parts))
		case message.Role == llm.Assistant:
			params.Messages = append(params.Messages, anthropic.NewAssistantMessage(content...))
		default:
			params.Messages = append(params.Messages, anthropic.NewUserMessage(content...))
		}
	}
	for _, tool := range request.Tools {
		params.Tools = append(params.Tools, anthropic.ToolUnionParam{OfTool: &anthropic.ToolParam{
			Name: tool.Name, Description: anthropic.String(tool.Description),
			InputSchema: param.Override[anthropic.ToolInputSchemaParam](tool.Input.JSON),
		}})
	}
	return params
}

// blocks converts a message's parts to content blocks. It leaves out what the API refuses: blank text, and
// thinking without a signature.
func blocks(parts []llm.Part) (content []anthropic.ContentBlockParamUnion) {
	for _, part := range parts {
		switch {
		case part.Type == llm.Text && strings.TrimSpace(part.Text) != "":
			content = append(content, anthropic.NewTextBlock(part.Text))
		case part.Redacted != "":
			content = append(content, anthropic.NewRedactedThinkingBlock(part.Redacted))
		case part.Signature != "":
			content = append(content, anthropic.NewThinkingBlock(part.Signature, part.Text))
		case part.Type == llm.ToolUse:
			content = append(content, anthropic.NewToolUseBlock(part.ID, part.Arguments(), part.Name))
		case part.Type == llm.ToolResult:
			content = append(content, toolResult(part))
		case part.Type == llm.Image && part.Source.Kind == "url":
			content = append(content, anthropic.NewImageBlock(anthropic.URLImageSourceParam{URL: part.Source.Data}))
		case part.Type == llm.Image:
			content = append(content, anthropic.NewImageBlockBase64(part.Source.MediaType, part.Source.Data))
		}
	}
	return content
}

func toolResult(result llm.Part) anthropic.ContentBlockParamUnion {
	parts := result.Parts
	if len(llm.ImagesOf(parts)) == 0 {
		parts = []llm.Part{{Type: llm.Text, Text: llm.TextOf(parts)}}
	}
	block := anthropic.NewToolResultBlock(result.ID, "", result.IsError)
	block.OfToolResult.Content = nil
	for _, inner := range blocks(parts) {
		if inner.OfText != nil || inner.OfImage != nil {
			block.OfToolResult.Content = append(block.OfToolResult.Content, anthropic.ToolResultBlockParamContentUnion{OfText: inner.OfText, OfImage: inner.OfImage})
		}
	}
	return block
}

func replyOf(message *anthropic.Message) llm.Reply {
	stop, usage := message.StopReason, message.Usage
	reply := llm.Reply{
		ID: message.ID, Model: message.Model, StopReason: string(stop),
		Input:     usage.InputTokens + usage.CacheCreationInputTokens + usage.CacheReadInputTokens,
		Output:    usage.OutputTokens,
		Truncated: stop == anthropic.StopReasonMaxTokens || stop == anthropic.StopReasonModelContextWindowExceeded,
		Refused:   stop == anthropic.StopReasonRefusal,
	}
	for _, block := range message.Content {
		switch block.Type {
		case llm.Text:
			reply.Parts = append(reply.Parts, llm.Part{Type: llm.Text, Text: block.Text})
		case llm.Thinking, "redacted_thinking":
			reply.Parts = append(reply.Parts, llm.Part{Type: llm.Thinking, Text: block.Thinking, Signature: block.Signature, Redacted: block.Data})
		case llm.ToolUse:
			reply.Parts = append(reply.Parts, llm.Part{Type: llm.ToolUse, ID: block.ID, Name: block.Name, Input: block.Input})
		}
	}
	return reply
}
