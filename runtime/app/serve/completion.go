package serve

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// The chat routes answer in the format of OpenAI's Chat Completions, whatever the handler returns. Each value
// that it yields is first converted to a chunk of that format. For a streamed request, each chunk is sent as an
// event, and the choices that the script left open are finished at the end. For any other, the chunks are merged
// into one message for each choice, as a client would merge them: texts are concatenated, and the pieces of a
// tool call are matched by their index.

// completion is one answer of the chat route. Only head is read outside the call's goroutine.
type completion struct {
	head    object
	choices map[int]*joinedChoice
	usage   json.RawMessage
	size    int
	// given is the completion that the script gave whole, or nil.
	given object
}

type joinedChoice struct {
	message      object
	finishReason string
}

func newCompletion(model string) *completion {
	var id [16]byte
	rand.Read(id[:])
	id[6], id[8] = id[6]&0x0f|0x40, id[8]&0x3f|0x80 // a UUID of version 4
	return &completion{choices: map[int]*joinedChoice{}, head: object{
		"id": fmt.Sprintf("chatcmpl-%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:]), "created": time.Now().Unix(), "model": model,
	}}
}

func (c *completion) headed(kind string, fields object) string {
	maps.Copy(fields, c.head)
	fields["object"] = kind
	return marshal(fields)
}

// note finds or creates the choice that a piece belongs to, and records its finish reason. The first piece of a
// choice gets the role "assistant" if it has none.
func (c *completion) note(piece *chatChoice) *joinedChoice {
	if piece.Delta == nil {
		piece.Delta = object{}
	}
	choice := c.choices[piece.Index]
	if choice == nil {
		choice = &joinedChoice{message: object{"content": new(joinedText)}}
		c.choices[piece.Index] = choice
		if piece.Delta["role"] == nil {
			piece.Delta["role"] = "assistant"
		}
	}
	if piece.FinishReason != nil {
		choice.finishReason = *piece.FinishReason
	}
	return choice
}

func (c *completion) event(chunk *chatChunk) string {
	for i := range chunk.Choices {
		c.note(&chunk.Choices[i])
	}
	fields := object{"choices": chunk.Choices}
	if chunk.Usage != nil {
		fields["usage"] = chunk.Usage
	}
	return event("", c.headed("chat.completion.chunk", fields))
}

const endOfEvents = "data: [DONE]\n\n"

// indexes returns the indexes of the choices in order. There is always at least one, because clients read the
// first choice without checking.
func (c *completion) indexes() []int {
	if len(c.choices) == 0 {
		return []int{0}
	}
	return slices.Sorted(maps.Keys(c.choices))
}

// lastEvents returns the events that end a stream: a "stop" for each choice that the script did not finish, and
// then [DONE].
func (c *completion) lastEvents() string {
	var last chatChunk
	for _, i := range c.indexes() {
		if choice := c.choices[i]; choice == nil || choice.finishReason == "" {
			last.Choices = append(last.Choices, chatChoice{Index: i, FinishReason: new("stop")})
		}
	}
	if last.Choices == nil {
		return endOfEvents
	}
	return c.event(&last) + endOfEvents
}

func (c *completion) formatFailure(failure *Failure) (body, events string) {
	last := object{"choices": []chatChoice{{Delta: object{}, FinishReason: new("error")}}, "error": chatError(failure)}
	return marshal(object{"error": chatError(failure)}), event("", c.headed("chat.completion.chunk", last)) + endOfEvents
}

// join merges a chunk into the completion, and returns the approximate size of the completion in bytes.
func (c *completion) join(chunk *chatChunk) int {
	c.given = nil
	if len(c.choices) == 0 {
		c.given = chunk.whole
	}
	for i := range chunk.Choices {
		piece := &chunk.Choices[i]
		c.merge(c.note(piece).message, piece.Delta)
	}
	if chunk.Usage != nil {
		c.usage = chunk.Usage
	}
	return c.size
}

type joinedText struct{ strings.Builder }

// MarshalJSON writes a string.
func (t *joinedText) MarshalJSON() ([]byte, error) { return json.Marshal(t.String()) }

// merge adds a delta to a message: its texts are appended, and its tool calls matched by their index.
func (c *completion) merge(whole, delta object) {
	for key, part := range delta {
		switch part := part.(type) {
		case nil:
		case string:
			text, _ := whole[key].(*joinedText)
			if text == nil || key == "role" || key == "id" || key == "type" {
				text = new(joinedText)
			}
			text.WriteString(part)
			whole[key], c.size = text, c.size+len(part)
		case object:
			inner, _ := whole[key].(object)
			if inner == nil {
				inner = object{}
			}
			whole[key] = inner
			c.merge(inner, part)
		case []any:
			items, _ := whole[key].([]any)
			whole[key] = c.mergeItems(items, part)
		default:
			whole[key] = part
		}
	}
}

func (c *completion) mergeItems(items, more []any) []any {
	for _, item := range more {
		piece, _ := item.(object)
		index, isIndexed := piece["index"].(json.Number)
		if !isIndexed {
			items, c.size = append(items, item), c.size+len(marshal(item))
			continue
		}
		at := slices.IndexFunc(items, func(other any) bool {
			earlier, _ := other.(object)
			return earlier["index"] == index
		})
		if at < 0 {
			at, items = len(items), append(items, object{})
		}
		c.merge(items[at].(object), piece)
	}
	return items
}

func (c *completion) whole() string {
	if c.given != nil {
		fields := maps.Clone(c.head)
		maps.Copy(fields, c.given)
		fields["object"] = "chat.completion"
		return marshal(fields)
	}
	var choices []object
	for _, i := range c.indexes() {
		choice := c.note(&chatChoice{Index: i})
		if choice.message["role"] == nil {
			choice.message["role"] = "assistant"
		}
		if choice.finishReason == "" {
			choice.finishReason = "stop"
		}
		choices = append(choices, object{"index": i, "message": choice.message, "finish_reason": choice.finishReason})
	}
	fields := object{"choices": choices}
	if c.usage != nil {
		fields["usage"] = c.usage
	}
	return c.headed("chat.completion", fields)
}
