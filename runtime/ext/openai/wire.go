package openai

import (
	"cmp"
	"slices"
	"strings"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/shared"

	"github.com/rillc/rillc/runtime/ext/internal/llm"
)

func (e *Extension) params(request llm.Request) openai.ChatCompletionNewParams {
	params := openai.ChatCompletionNewParams{
		Model:               e.connection.Model.Model,
		MaxCompletionTokens: openai.Int(request.MaxTokens),
		StreamOptions:       openai.ChatCompletionStreamOptionsParam{IncludeUsage: openai.Bool(true)},
	}
	params.SetExtraFields(e.connection.Extra)
	if temperature := e.connection.Temperature; temperature != nil {
		params.Temperature = openai.Float(*temperature)
	}
	if request.System != "" {
		params.Messages = append(params.Messages, openai.SystemMessage(request.System))
	}
	for _, message := range request.Messages {
		switch message.Role {
		case llm.System:
			params.Messages = append(params.Messages, openai.SystemMessage(llm.TextOf(message.Parts)))
		case llm.Assistant:
			params.Messages = append(params.Messages, assistantMessage(message.Parts))
		default:
			params.Messages = append(params.Messages, userMessages(message.Parts)...)
		}
	}
	for _, tool := range request.Tools {
		params.Tools = append(params.Tools, openai.ChatCompletionFunctionTool(shared.FunctionDefinitionParam{
			Name: tool.Name, Description: openai.String(tool.Description), Parameters: tool.Input.JSON,
		}))
	}
	if format := request.Format; format != nil {
		params.ResponseFormat.OfJSONSchema = &shared.ResponseFormatJSONSchemaParam{
			JSONSchema: shared.ResponseFormatJSONSchemaJSONSchemaParam{Name: "output", Schema: format.JSON, Strict: openai.Bool(format.Closed)},
		}
	}
	return params
}

func assistantMessage(parts []llm.Part) openai.ChatCompletionMessageParamUnion {
	var message openai.ChatCompletionAssistantMessageParam
	for _, part := range parts {
		if part.Type == llm.ToolUse {
			message.ToolCalls = append(message.ToolCalls, openai.ChatCompletionMessageToolCallUnionParam{
				OfFunction: &openai.ChatCompletionMessageFunctionToolCallParam{
					ID:       part.ID,
					Function: openai.ChatCompletionMessageFunctionToolCallFunctionParam{Name: part.Name, Arguments: string(part.Arguments())},
				},
			})
		}
	}
	if text := llm.TextOf(parts); text != "" || message.ToolCalls == nil {
		message.Content.OfString = openai.String(text)
	}
	return openai.ChatCompletionMessageParamUnion{OfAssistant: &message}
}

// userMessages gives a message for each tool's result, which must come first, and one for the rest.
func userMessages(parts []llm.Part) (messages []openai.ChatCompletionMessageParamUnion) {
	var content []openai.ChatCompletionContentPartUnionParam
	for _, part := range parts {
		switch part.Type {
		case llm.ToolResult:
			text := llm.TextOf(part.Parts)
			if part.IsError {
				text = "Error: " + text
			}
			messages = append(messages, openai.ToolMessage(text, part.ID))
		case llm.Image:
			url := part.Source.Data
			if part.Source.Kind == "base64" {
				url = "data:" + part.Source.MediaType + ";base64," + url
			}
			content = append(content, openai.ImageContentPart(openai.ChatCompletionContentPartImageImageURLParam{URL: url}))
		default:
			content = append(content, openai.TextContentPart(part.Text))
		}
	}
	switch {
	case len(content) == 1 && content[0].OfText != nil: // Some servers take nothing but a string.
		return append(messages, openai.UserMessage(content[0].OfText.Text))
	case len(content) > 0:
		return append(messages, openai.UserMessage(content))
	}
	return messages
}

// draft is a reply that is still arriving.
type draft struct {
	llm.Reply
	text  strings.Builder
	calls []toolCall
}

type toolCall struct {
	llm.Part
	index int64
}

// add takes in a chunk, and gives its text.
func (d *draft) add(chunk openai.ChatCompletionChunk) (text string) {
	d.ID, d.Model = cmp.Or(d.ID, chunk.ID), cmp.Or(d.Model, chunk.Model)
	d.Input, d.Output = cmp.Or(chunk.Usage.PromptTokens, d.Input), cmp.Or(chunk.Usage.CompletionTokens, d.Output)
	for _, choice := range chunk.Choices {
		if choice.Index != 0 {
			continue
		}
		text += choice.Delta.Content
		d.text.WriteString(choice.Delta.Content + choice.Delta.Refusal)
		d.Refused = d.Refused || choice.Delta.Refusal != "" || choice.FinishReason == "content_filter"
		d.StopReason = cmp.Or(choice.FinishReason, d.StopReason)
		for _, piece := range choice.Delta.ToolCalls {
			d.addToCall(piece)
		}
	}
	return text
}

// addToCall tells calls apart by their ids too, as some servers give all of them the index 0.
func (d *draft) addToCall(piece openai.ChatCompletionChunkChoiceDeltaToolCall) {
	for i := range slices.Backward(d.calls) {
		if c := &d.calls[i]; c.index == piece.Index && (piece.ID == "" || piece.ID == c.ID) {
			c.Name, c.Input = cmp.Or(c.Name, piece.Function.Name), append(c.Input, piece.Function.Arguments...)
			return
		}
	}
	d.calls = append(d.calls, toolCall{llm.Part{Type: llm.ToolUse, ID: piece.ID, Name: piece.Function.Name, Input: []byte(piece.Function.Arguments)}, piece.Index})
}

func (d *draft) finish() llm.Reply {
	if d.text.Len() > 0 {
		d.Parts = append(d.Parts, llm.Part{Type: llm.Text, Text: d.text.String()})
	}
	for _, c := range d.calls {
		d.Parts = append(d.Parts, c.Part)
	}
	d.Truncated = d.StopReason == "length"
	return d.Reply
}
