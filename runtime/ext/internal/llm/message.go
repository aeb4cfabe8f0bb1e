package llm

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

// The roles of a Message.
const (
	User      = "user"
	Assistant = "assistant"
	System    = "system"
)

// The types of a Part.
const (
	Text       = "text"
	Thinking   = "thinking"
	ToolUse    = "tool_use"
	ToolResult = "tool_result"
	Image      = "image"
)

// Message is one turn of a conversation.
type Message struct {
	Role  string
	Parts []Part
}

// Part is one piece of a Message. Its Type says which other fields it has.
type Part struct {
	Type string `json:"type"`
	Text string `json:"text"`
	// Signature and Redacted belong to a thinking part, and the vendor needs them back in later requests.
	Signature string `json:"signature"`
	Redacted  string `json:"redacted"`
	// Opaque holds anything else that a vendor needs back, for a part of any type. It is JSON that only its
	// provider reads.
	Opaque string `json:"opaque"`
	// Position is the original index of a part that answerFirst has moved.
	Position *int            `json:"position"`
	ID       string          `json:"id"`
	Name     string          `json:"name"`
	Input    json.RawMessage `json:"input"`
	Parts    []Part          `json:"parts"`
	IsError  bool            `json:"is_error"`
	Source   struct {
		// Kind is base64 or url.
		Kind      string `json:"kind"`
		Data      string `json:"data"`
		MediaType string `json:"media_type"`
	} `json:"source"`
}

// TextOf joins the text parts.
func TextOf(parts []Part) string {
	var text strings.Builder
	for _, part := range parts {
		if part.Type == Text {
			text.WriteString(part.Text)
		}
	}
	return text.String()
}

// ImagesOf gives the parts that are images.
func ImagesOf(parts []Part) []Part {
	return slices.DeleteFunc(slices.Clone(parts), func(part Part) bool { return part.Type != Image })
}

// Arguments gives the input of a tool_use as a JSON object, which is empty if the model wrote none
// or a broken one: the vendors refuse a history that holds anything else.
func (p Part) Arguments() json.RawMessage {
	if !json.Valid(p.Input) || !strings.HasPrefix(strings.TrimSpace(string(p.Input)), "{") {
		return json.RawMessage("{}")
	}
	return p.Input
}

type fields = map[string]rill.Value

func (m Message) value() rill.Value {
	return rill.Dict(fields{"role": rill.String(m.Role), "parts": listOf(answerFirst(m.Parts))})
}

func (p Part) value() rill.Value {
	entries := fields{"type": rill.String(p.Type)}
	switch p.Type {
	case Text, Thinking:
		entries["text"] = rill.String(p.Text)
	case ToolUse:
		entries["id"], entries["name"] = rill.String(p.ID), rill.String(p.Name)
		entries["input"], _ = call.ParseJSON(p.Arguments())
	case ToolResult:
		entries["id"], entries["parts"] = rill.String(p.ID), listOf(p.Parts)
	case Image:
		entries["source"] = rill.Dict(fields{
			"kind": rill.String(p.Source.Kind), "data": rill.String(p.Source.Data), "media_type": rill.String(p.Source.MediaType),
		})
	}
	if p.IsError {
		entries["is_error"] = rill.Bool(true)
	}
	if p.Position != nil {
		entries["position"] = rill.Number(float64(*p.Position))
	}
	for key, text := range map[string]string{"signature": p.Signature, "redacted": p.Redacted, "opaque": p.Opaque} {
		if text != "" {
			entries[key] = rill.String(text)
		}
	}
	return rill.Dict(entries)
}

func listOf[T interface{ value() rill.Value }](items []T) rill.Value {
	values := make([]rill.Value, len(items))
	for i, item := range items {
		values[i] = item.value()
	}
	return rill.List(values...)
}

// conversation reads a prompt, which is a string or a list of messages.
func conversation(prompt rill.Value) ([]Message, error) {
	switch {
	case prompt.Kind() == rill.KindString && strings.TrimSpace(prompt.Text()) == "":
		return nil, refuse("empty_prompt", "the prompt is empty")
	case prompt.Kind() == rill.KindString:
		return []Message{{User, []Part{{Type: Text, Text: prompt.Text()}}}}, nil
	case prompt.Kind() == rill.KindList && len(prompt.Items()) == 0:
		return nil, refuse("empty_messages", "the list of messages is empty")
	}
	messages, err := history(prompt)
	if err == nil && messages[len(messages)-1].Role == Assistant {
		return nil, refuse("trailing_assistant_turn", "the last message must not be the assistant's")
	}
	return messages, err
}

func history(list rill.Value) ([]Message, error) {
	if err := list.Err(); err != nil {
		return nil, err
	} else if list.Kind() != rill.KindList {
		return nil, call.Mismatch("a prompt is a string or a list of messages, not a %s", list.Kind())
	}
	var messages []Message
	for i, item := range list.Items() {
		var given givenMessage
		data, err := item.MarshalJSON()
		message, ok := Message{}, err == nil && json.Unmarshal(data, &given) == nil && given.Role != nil
		if ok {
			message, ok = given.message()
		}
		switch {
		case !ok:
			return nil, refuse("invalid_message_format", "message %d must be a dict with a role, and a string of content or a list of parts", i+1)
		case !slices.Contains([]string{User, Assistant, System}, message.Role):
			return nil, refuse("invalid_role", "message %d has the role %q; it must be user, assistant or system, or tool with a tool_call_id", i+1, message.Role)
		case len(message.Parts) == 0:
			return nil, refuse("missing_message_content", "message %d has no content and no parts", i+1)
		}
		for _, part := range message.Parts {
			if !part.fits(message.Role) {
				return nil, refuse("invalid_message_format", "message %d has a part of type %q that is incomplete, or not for a %s message", i+1, part.Type, message.Role)
			}
		}
		messages = append(messages, Message{message.Role, originalOrder(message.Parts)})
	}
	return messages, nil
}

func (p Part) fits(role string) bool {
	switch p.Type {
	case Thinking:
		return role == Assistant
	case ToolUse:
		return role == Assistant && p.ID != "" && p.Name != ""
	case ToolResult:
		return role == User && p.ID != ""
	case Image:
		return role == User && p.Source.Data != "" && (p.Source.Kind == "url" || p.Source.Kind == "base64" && p.Source.MediaType != "")
	}
	return p.Type == Text
}

func refuse(kind, format string, args ...any) error {
	return call.Fail(call.InvalidInput, kind, format, args...)
}
