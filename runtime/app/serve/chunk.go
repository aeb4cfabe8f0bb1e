package serve

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/shape"
)

// chatChunk is a piece of a completion, in OpenAI's form.
type chatChunk struct {
	Choices []chatChoice    `json:"choices"`
	Usage   json.RawMessage `json:"usage,omitempty"`
	// whole is the completion that the chunk stands for, if the script gave one with messages, and else nil.
	whole object
}

type chatChoice struct {
	Index        int     `json:"index"`
	Delta        object  `json:"delta"`
	FinishReason *string `json:"finish_reason"`
	// Message is only read. It is what a whole completion has in place of Delta.
	Message object `json:"message,omitempty"`
}

func textChunk(text string) *chatChunk {
	return &chatChunk{Choices: []chatChoice{{Delta: object{"content": text}}}}
}

// chunkOf reads what a script yields: OpenAI's own chunk or whole completion, text, or an event of a model's
// tool_loop. Anything else is shown as its JSON. It gives nil for what the client is not to see.
func chunkOf(t core.Thread, v core.Value) (*chatChunk, *core.Halt) {
	if v.Is(core.KindString) {
		return textChunk(v.Text()), nil
	}
	isChunk := false
	if shape.IsObject(v) {
		isChunk = v.Lookup("choices").Is(core.KindList)
		if kind := v.Lookup("type"); kind.Is(core.KindString) && !isChunk {
			switch text := v.Lookup("text"); {
			case kind.Text() == "text_delta" && text.Is(core.KindString):
				return textChunk(text.Text()), nil
			case kind.Text() == "tool_call", kind.Text() == "tool_result":
				return nil, nil
			}
		}
	}
	text, h := jsonOf(t, v)
	switch {
	case h != nil, core.IsNil(v):
		return nil, h
	case !isChunk:
		return textChunk(text), nil
	}
	chunk := new(chatChunk)
	if err := decode(text, chunk); err != nil {
		return nil, core.Fail(core.CodeTypeMismatch, "a chunk with choices must be as dict[choices: list[dict[delta: dict[content: \"…\"]]]]: %v", err)
	}
	for i := range chunk.Choices {
		// An empty finish_reason stands for null, which marks a choice that is not finished.
		if reason := chunk.Choices[i].FinishReason; reason != nil && *reason == "" {
			chunk.Choices[i].FinishReason = nil
		}
	}
	if slices.ContainsFunc(chunk.Choices, func(choice chatChoice) bool { return choice.Message != nil && choice.Delta == nil }) {
		_ = decode(text, &chunk.whole) // It has been read once.
		chunk.fromWhole()
	}
	for i := range chunk.Choices {
		chunk.Choices[i].Message = nil
	}
	return chunk, nil
}

func decode(text string, into any) error {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	return decoder.Decode(into)
}

// fromWhole fills in what a whole completion lacks and clients count on, and makes a delta of each message.
func (c *chatChunk) fromWhole() {
	choices, _ := c.whole["choices"].([]any)
	for i := range min(len(choices), len(c.Choices)) {
		piece := &c.Choices[i]
		choice, _ := choices[i].(object)
		message, hasMessage := choice["message"].(object)
		if !hasMessage {
			continue
		}
		if choice["index"] == nil {
			piece.Index = i
		}
		calls, _ := piece.Message["tool_calls"].([]any)
		for at, item := range calls { // In a stream, a call is known by its index.
			if call, ok := item.(object); ok && call["index"] == nil {
				call["index"] = json.Number(strconv.Itoa(at))
			}
		}
		if piece.FinishReason == nil && len(calls) > 0 {
			piece.FinishReason = new("tool_calls")
		}
		piece.Delta, piece.FinishReason = piece.Message, cmp.Or(piece.FinishReason, new("stop"))
		choice["index"], choice["finish_reason"] = piece.Index, piece.FinishReason
		message["content"] = piece.Message["content"] // A null is written out.
		if message["role"] == nil {
			message["role"] = "assistant"
		}
	}
}
