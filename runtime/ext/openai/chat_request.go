package openai

import (
	"cmp"
	"slices"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/shared"

	"github.com/rillc/rillc/runtime/ext/internal/llm"
)

func (e *Extension) chatParams(request llm.Request) openai.ChatCompletionNewParams {
	params := openai.ChatCompletionNewParams{
		Model:         e.connection.Model,
		StreamOptions: openai.ChatCompletionStreamOptionsParam{IncludeUsage: openai.Bool(true)},
	}
	params.SetExtraFields(e.replyExtra)
	// Other servers refuse or ignore max_completion_tokens. If one refuses max_tokens instead, the request is
	// sent again with the newer name; see llm.Connection.Send.
	if isOpenAI(e.connection.BaseURL) || e.replyExtra["max_completion_tokens"] != nil {
		params.MaxCompletionTokens = openai.Int(request.MaxTokens)
	} else {
		params.MaxTokens = openai.Int(request.MaxTokens)
	}
	if temperature := e.connection.Temperature; temperature != nil {
		params.Temperature = openai.Float(*temperature)
	}
	if request.System != "" {
		params.Messages = append(params.Messages, openai.SystemMessage(request.System))
	}
	usesTools := len(request.Tools) > 0 || slices.ContainsFunc(request.Messages, func(m llm.Message) bool {
		return slices.ContainsFunc(m.Parts, func(part llm.Part) bool { return part.Type == llm.ToolUse })
	})
	for _, message := range request.Messages {
		switch message.Role {
		case llm.System:
			params.Messages = append(params.Messages, openai.SystemMessage(llm.TextOf(message.Parts)))
		case llm.Assistant:
			params.Messages = append(params.Messages, assistantMessage(message.Parts, usesTools))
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
			JSONSchema: shared.ResponseFormatJSONSchemaJSONSchemaParam{Name: "output", Schema: format.JSON, Strict: openai.Bool(format.Strict)},
		}
	}
	return params
}

// assistantMessage converts an earlier reply back to a message. It includes the reasoning only if withThinking
// is set, because servers need it in a conversation with tools, and some refuse it in any other.
func assistantMessage(parts []llm.Part, withThinking bool) openai.ChatCompletionMessageParamUnion {
	var message openai.ChatCompletionAssistantMessageParam
	for _, part := range parts {
		switch kept := decodeOpaque(part, chatAPI); {
		case part.Type == llm.ToolUse:
			use := &openai.ChatCompletionMessageFunctionToolCallParam{
				ID:       part.ID,
				Function: openai.ChatCompletionMessageFunctionToolCallFunctionParam{Name: part.Name, Arguments: string(part.Arguments())},
			}
			use.SetExtraFields(kept)
			message.ToolCalls = append(message.ToolCalls, openai.ChatCompletionMessageToolCallUnionParam{OfFunction: use})
		case part.Type == llm.Thinking && withThinking && kept != nil:
			if _, has := kept[reasoningContent]; has {
				kept[reasoningContent] = part.Text
			}
			message.SetExtraFields(kept)
		}
	}
	if text := llm.TextOf(parts); text != "" || message.ToolCalls == nil {
		message.Content.OfString = openai.String(text)
	}
	return openai.ChatCompletionMessageParamUnion{OfAssistant: &message}
}

// userMessages gives a message for each tool's result, which must come first, and one for the rest. A
// tool's message can hold only text, so its images go with the rest.
func userMessages(parts []llm.Part) (messages []openai.ChatCompletionMessageParamUnion) {
	var content []openai.ChatCompletionContentPartUnionParam
	for _, part := range parts {
		switch part.Type {
		case llm.ToolResult:
			text := resultText(part)
			for _, image := range llm.ImagesOf(part.Parts) {
				text = cmp.Or(text, "The image is in the next message.")
				content = append(content, openai.TextContentPart("An image from the tool call "+part.ID+":"), imagePart(image))
			}
			messages = append(messages, openai.ToolMessage(text, part.ID))
		case llm.Image:
			content = append(content, imagePart(part))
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

func imagePart(image llm.Part) openai.ChatCompletionContentPartUnionParam {
	return openai.ImageContentPart(openai.ChatCompletionContentPartImageImageURLParam{URL: imageURL(image)})
}
