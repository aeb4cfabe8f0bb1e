// Package openai is the extension of that name: a model behind OpenAI's Chat Completions API,
// which many other servers offer too.
package openai

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"
	"github.com/openai/openai-go/v3/packages/ssestream"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/llm"
	"github.com/rillc/rillc/runtime/rill"
)

// Extension is one mount of openai. Its Message, Generate and ToolLoop are those of any model.
type Extension struct {
	llm.Chat
	connection  *llm.Connection
	completions openai.ChatCompletionService
	embeddings  openai.EmbeddingService
}

// New makes a mount from its config.
func New(data []byte) (*Extension, error) {
	c, err := llm.Connect(data)
	if err != nil {
		return nil, err
	}
	options := []option.RequestOption{
		option.WithEnvironmentProduction(), option.WithAPIKey(c.APIKey), option.WithHTTPClient(c.Client),
		option.WithMaxRetries(int(c.MaxRetries)), option.WithRequestTimeout(c.Timeout.Duration()), option.WithMiddleware(llm.LimitWait),
	}
	if c.BaseURL != "" {
		options = append(options, option.WithBaseURL(c.BaseURL))
	}
	// The SDK's whole client would take an address and keys from the environment.
	e := &Extension{connection: c, completions: openai.NewChatCompletionService(options...), embeddings: openai.NewEmbeddingService(options...)}
	e.Chat = llm.NewChat(c, e.reply)
	return e, nil
}

// Embed gives the vector of a text.
func (e *Extension) Embed(ctx context.Context, text string) (rill.Value, error) {
	vectors, err := e.EmbedBatch(ctx, []string{text})
	if err != nil {
		return rill.Value{}, err
	}
	return vectors[0], nil
}

// maxBatch is the most texts that the API takes in one request.
const maxBatch = 2048

// EmbedBatch gives the vector of each text.
func (e *Extension) EmbedBatch(ctx context.Context, texts []string) ([]rill.Value, error) {
	model := e.connection.EmbedModel
	switch {
	case model == "":
		return nil, call.Fail(call.Unavailable, "feature_unavailable", "embedding needs embed_model in the extension's config")
	case slices.ContainsFunc(texts, func(text string) bool { return strings.TrimSpace(text) == "" }):
		return nil, call.Fail(call.InvalidInput, "empty_prompt", "an empty text has no embedding")
	}
	var vectors []rill.Value
	for batch := range slices.Chunk(texts, maxBatch) {
		var response *http.Response
		params := openai.EmbeddingNewParams{Model: model, Input: openai.EmbeddingNewParamsInputUnion{OfArrayOfStrings: batch}}
		answer, err := e.embeddings.New(ctx, params, option.WithResponseInto(&response))
		if err != nil {
			return nil, e.connection.Failed(ctx, err, response, "")
		}
		if answer == nil || len(answer.Data) != len(batch) {
			return nil, llm.Malformed("it has not one embedding for each text")
		}
		slices.SortStableFunc(answer.Data, func(a, b openai.Embedding) int { return cmp.Compare(a.Index, b.Index) })
		for _, item := range answer.Data {
			if len(item.Embedding) == 0 {
				return nil, llm.Malformed("an embedding is empty")
			}
			numbers := make([]float32, len(item.Embedding))
			for i, number := range item.Embedding {
				numbers[i] = float32(number)
			}
			vectors = append(vectors, rill.Vector(model, numbers))
		}
	}
	return vectors, nil
}

func (e *Extension) reply(ctx context.Context, request llm.Request, onText func(string) bool) (llm.Reply, error) {
	var response *http.Response
	stream := e.completions.NewStreaming(ctx, e.params(request), option.WithResponseInto(&response))
	defer func() { _ = stream.Close() }()
	var draft draft
	for stream.Next() {
		if !onText(draft.add(stream.Current())) {
			break
		}
	}
	if err := stream.Err(); err != nil || draft.StopReason == "" {
		event := ""
		if failure, ok := errors.AsType[*ssestream.StreamError](err); ok {
			event = string(failure.Event.Data)
		}
		return llm.Reply{}, e.connection.Failed(ctx, err, response, event)
	}
	return draft.finish(), nil
}
