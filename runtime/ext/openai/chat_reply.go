package openai

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"

	"github.com/rillc/rillc/runtime/ext/internal/llm"
)

// complete asks for one reply through the Chat Completions API. It is an llm.Provider.
func (e *Extension) complete(ctx context.Context, request llm.Request, onText func(string) bool) (llm.Reply, error) {
	var response *http.Response
	stream := e.completions.NewStreaming(ctx, e.chatParams(request), option.WithResponseInto(&response))
	defer func() { _ = stream.Close() }()
	var draft draft
	for stream.Next() {
		if !onText(draft.add(stream.Current())) {
			break
		}
	}
	if err := stream.Err(); err != nil || draft.StopReason == "" {
		return llm.Reply{}, e.failed(ctx, err, response)
	}
	return draft.finish(), nil
}

// draft is a reply that is still arriving.
type draft struct {
	llm.Reply
	text     strings.Builder
	calls    []toolCall
	thinking thinking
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
		d.thinking.add(thinkingIn(choice.Delta.RawJSON()))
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

// addToCall adds a piece to the tool call that it continues, or starts a new call. Calls are told apart by id as
// well as by index, because some servers give all of them the index 0.
func (d *draft) addToCall(piece openai.ChatCompletionChunkChoiceDeltaToolCall) {
	opaque := ""
	if extra := thinkingIn(piece.RawJSON()).Extra; extra != nil {
		opaque = encodeOpaque(chatAPI, object{extraContent: extra})
	}
	for i := range slices.Backward(d.calls) {
		if c := &d.calls[i]; c.index == piece.Index && (piece.ID == "" || piece.ID == c.ID) {
			c.Name, c.Input = cmp.Or(c.Name, piece.Function.Name), append(c.Input, piece.Function.Arguments...)
			c.Opaque = cmp.Or(opaque, c.Opaque)
			return
		}
	}
	use := llm.Part{Type: llm.ToolUse, ID: piece.ID, Name: piece.Function.Name, Input: []byte(piece.Function.Arguments), Opaque: opaque}
	d.calls = append(d.calls, toolCall{use, piece.Index})
}

func (d *draft) finish() llm.Reply {
	d.Parts = d.thinking.parts(len(d.calls) > 0)
	if d.text.Len() > 0 {
		d.Parts = append(d.Parts, llm.Part{Type: llm.Text, Text: d.text.String()})
	}
	for _, c := range d.calls {
		d.Parts = append(d.Parts, c.Part)
	}
	d.Truncated = d.StopReason == "length"
	return d.Reply
}

// Some compatible servers return a model's reasoning in fields of their own, and need it back in later requests.
// These are the fields of DeepSeek and Moonshot, of OpenRouter, and of Google, in that order.
const (
	reasoningContent = "reasoning_content"
	reasoningDetails = "reasoning_details"
	extraContent     = "extra_content"
)

// thinking accumulates those fields over the chunks of a reply.
type thinking struct {
	text    strings.Builder
	hasText bool
	details []object
	extra   object
}

type thinkingDelta struct {
	Text    *string  `json:"reasoning_content"`
	Details []object `json:"reasoning_details"`
	Extra   object   `json:"extra_content"`
}

func thinkingIn(raw string) (delta thinkingDelta) {
	_ = json.Unmarshal([]byte(raw), &delta) // A field of another form is not one of these.
	return delta
}

func (t *thinking) add(delta thinkingDelta) {
	if delta.Text != nil {
		t.hasText = true
		t.text.WriteString(*delta.Text)
	}
	if delta.Extra != nil {
		t.extra = delta.Extra
	}
	for _, piece := range delta.Details {
		if last := len(t.details) - 1; last < 0 || !extend(t.details[last], piece) {
			t.details = append(t.details, piece)
		}
	}
}

// extend appends a piece to the reasoning detail that it continues, and reports whether it does continue it. The
// pieces must be joined because a signature covers the whole text.
func extend(detail, piece object) bool {
	kind, _ := piece["type"].(string)
	key := strings.TrimPrefix(kind, "reasoning.")
	index, _ := piece["index"].(float64)
	if had, _ := detail["index"].(float64); key != "text" && key != "summary" || detail["type"] != kind || had != index {
		return false
	}
	for name, value := range piece {
		if more, isText := value.(string); name == key && isText {
			start, _ := detail[key].(string)
			detail[key] = start + more
		} else if value != nil && value != "" {
			detail[name] = value
		}
	}
	return true
}

// parts returns the reasoning as one part, or none if there was no reasoning. An empty reasoning_content is kept
// only if the reply has tool calls.
func (t *thinking) parts(hasCalls bool) []llm.Part {
	kept := object{}
	if t.text.Len() > 0 || t.hasText && hasCalls {
		kept[reasoningContent] = "" // The part has the text.
	}
	if t.details != nil {
		kept[reasoningDetails] = t.details
	}
	if t.extra != nil {
		kept[extraContent] = t.extra
	}
	if len(kept) == 0 {
		return nil
	}
	return []llm.Part{{Type: llm.Thinking, Text: t.text.String(), Opaque: encodeOpaque(chatAPI, kept)}}
}
