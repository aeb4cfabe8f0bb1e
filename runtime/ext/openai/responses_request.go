package openai

import (
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/llm"
)

// minOutputTokens is the lowest limit that the API takes.
const minOutputTokens = 16

// responsesBody builds the body of a request from plain objects and not the SDK's types, because earlier items
// must go back with whatever fields the server gave them. It asks the vendor to store nothing, so each request
// has the whole conversation.
func (e *Extension) responsesBody(request llm.Request) object {
	body := object{
		"model": e.connection.Model, "max_output_tokens": max(request.MaxTokens, minOutputTokens),
		"store": false, "include": []string{"reasoning.encrypted_content"},
	}
	if temperature := e.connection.Temperature; temperature != nil {
		body["temperature"] = *temperature
	}
	if request.System != "" {
		body["instructions"] = request.System
	}
	addExtra(body, e.replyExtra)
	var input, tools []object
	for _, message := range request.Messages {
		switch message.Role {
		case llm.System:
			input = append(input, object{"role": llm.System, "content": llm.TextOf(message.Parts)})
		case llm.Assistant:
			input = append(input, assistantItems(message.Parts)...)
		default:
			input = append(input, userItems(message.Parts)...)
		}
	}
	body["input"] = input
	for _, tool := range request.Tools {
		// Unless it is told otherwise, this API makes a tool strict, and so every parameter required.
		tools = append(tools, object{"type": "function", "name": tool.Name, "description": tool.Description, "parameters": tool.Input.JSON, "strict": false})
	}
	if tools != nil {
		body["tools"] = tools
	}
	if format := request.Format; format != nil {
		setWithin(body, "text", "format", object{"type": "json_schema", "name": "output", "schema": format.JSON, "strict": format.Strict})
	}
	return body
}

// addExtra adds the config's extra fields to a body. It translates the names that Chat Completions uses, so that
// one config serves both APIs.
func addExtra(body, extra object) {
	maps.Copy(body, extra)
	if effort, set := extra["reasoning_effort"]; set {
		setWithin(body, "reasoning", "effort", effort)
	}
	if verbosity, set := extra["verbosity"]; set {
		setWithin(body, "text", "verbosity", verbosity)
	}
	if limit, set := extra["max_completion_tokens"]; set {
		body["max_output_tokens"] = limit
	}
	choice, _ := extra["tool_choice"].(object)
	if function, ok := choice["function"].(object); ok {
		body["tool_choice"] = object{"type": "function", "name": function["name"]}
	}
	for _, key := range []string{"reasoning_effort", "verbosity", "max_completion_tokens"} {
		delete(body, key)
	}
}

// setWithin sets body[outer][key]. It copies the inner object first, since that may belong to the config.
func setWithin(body object, outer, key string, value any) {
	inner := object{}
	if given, ok := body[outer].(object); ok {
		maps.Copy(inner, given)
	}
	inner[key], body[outer] = value, inner
}

func userItems(parts []llm.Part) (items []object) {
	var content []object
	for _, part := range parts {
		if part.Type == llm.ToolResult {
			items = append(items, object{"type": "function_call_output", "call_id": part.ID, "output": output(part)})
		} else {
			content = append(content, inputContent(part))
		}
	}
	if content != nil {
		items = append(items, object{"role": llm.User, "content": content})
	}
	return items
}

func inputContent(part llm.Part) object {
	if part.Type == llm.Image {
		return object{"type": "input_image", "image_url": imageURL(part), "detail": "auto"}
	}
	return object{"type": "input_text", "text": part.Text}
}

// output is a tool's result: a string, or a list of content if it has an image.
func output(result llm.Part) any {
	if len(llm.ImagesOf(result.Parts)) == 0 {
		return resultText(result)
	}
	var content []object
	for _, part := range result.Parts {
		content = append(content, inputContent(part))
	}
	return content
}

// assistantItems converts an earlier reply back to input items. The API pairs a reasoning item with the item
// after it by their ids, and refuses either one without the other.
func assistantItems(parts []llm.Part) (items []object) {
	isReasoning := func(item object) bool { return item["type"] == "reasoning" }
	for _, part := range parts {
		kept, item := decodeOpaque(part, responsesAPI), object{}
		maps.Copy(item, kept)
		if !isReasoning(item) && !slices.ContainsFunc(items, isReasoning) {
			delete(item, "id")
		}
		switch {
		case isReasoning(item):
		case part.Type == llm.ToolUse:
			maps.Copy(item, object{"type": "function_call", "call_id": part.ID, "name": part.Name, "arguments": string(part.Arguments())})
		case part.Type == llm.Thinking && kept == nil, kept == nil && strings.TrimSpace(part.Text) == "":
			continue
		case item["id"] != nil:
			content := []object{{"type": "output_text", "text": part.Text, "annotations": []any{}}}
			maps.Copy(item, object{"type": "message", "role": llm.Assistant, "status": "completed", "content": content})
		default:
			maps.Copy(item, object{"role": llm.Assistant, "content": part.Text})
		}
		items = append(items, item)
	}
	for len(items) > 0 && isReasoning(items[len(items)-1]) {
		items = items[:len(items)-1]
	}
	return items
}
