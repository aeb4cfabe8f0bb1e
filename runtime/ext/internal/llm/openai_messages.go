package llm

import (
	"encoding/json"
	"strings"
)

// givenMessage is a message as a script gives it. Besides rill's own form it may have OpenAI's, in which the
// chat route of a server hands over a client's conversation.
type givenMessage struct {
	Role  *string
	Parts []Part
	// Content is a string, or a list of OpenAI's parts.
	Content    json.RawMessage
	ToolCallID string `json:"tool_call_id"`
	ToolCalls  []struct {
		ID       string
		Function struct{ Name, Arguments string }
	} `json:"tool_calls"`
}

// message converts it to rill's form. It returns false if the content is neither a string nor a list of parts.
func (g givenMessage) message() (m Message, ok bool) {
	m = Message{*g.Role, g.Parts}
	content, ok := contentParts(g.Content)
	if len(m.Parts) == 0 {
		m.Parts = content
		for _, use := range g.ToolCalls {
			m.Parts = append(m.Parts, Part{Type: ToolUse, ID: use.ID, Name: use.Function.Name, Input: []byte(use.Function.Arguments)})
		}
	}
	switch {
	case m.Role == "developer":
		m.Role = System
	case m.Role == "tool" && g.ToolCallID != "":
		m = Message{User, []Part{{Type: ToolResult, ID: g.ToolCallID, Parts: m.Parts}}}
	}
	return m, ok
}

func contentParts(content json.RawMessage) (parts []Part, ok bool) {
	var text *string
	if content == nil || json.Unmarshal(content, &text) == nil {
		if text != nil {
			parts = []Part{{Type: Text, Text: *text}}
		}
		return parts, true
	}
	var given []struct {
		Type, Text, Refusal string
		ImageURL            struct{ URL string } `json:"image_url"`
	}
	err := json.Unmarshal(content, &given)
	for _, part := range given {
		switch part.Type {
		case Text, "refusal":
			parts = append(parts, Part{Type: Text, Text: part.Text + part.Refusal})
		case "image_url":
			parts = append(parts, imageAt(part.ImageURL.URL))
		default:
			parts = append(parts, Part{Type: part.Type})
		}
	}
	return parts, err == nil
}

func imageAt(url string) Part {
	image := Part{Type: Image}
	image.Source.Kind, image.Source.Data = "url", url
	if head, data, ok := strings.Cut(url, ";base64,"); ok && strings.HasPrefix(head, "data:") {
		image.Source.Kind, image.Source.Data, image.Source.MediaType = "base64", data, strings.TrimPrefix(head, "data:")
	}
	return image
}
