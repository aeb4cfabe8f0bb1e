package openai

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/llm"
	"github.com/rillc/rillc/runtime/rill"
)

// Embed gives the vector of a text.
func (e *Extension) Embed(ctx context.Context, text string) (rill.Value, error) {
	vectors, err := e.EmbedBatch(ctx, []string{text})
	if err != nil {
		return rill.Value{}, err
	}
	return vectors[0], nil
}

// The most that the API takes in one request.
const (
	maxBatchTexts  = 2048
	maxBatchTokens = 300_000
)

// batches splits texts into groups that each fit one request. It counts each byte as a token, which is an upper
// bound for any tokenizer.
func batches(texts []string) (all [][]string) {
	start, size := 0, 0
	for i, text := range texts {
		size += len(text)
		if i > start && (size > maxBatchTokens || i-start == maxBatchTexts) {
			all, start, size = append(all, texts[start:i]), i, len(text)
		}
	}
	if start < len(texts) {
		all = append(all, texts[start:])
	}
	return all
}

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
	for _, batch := range batches(texts) {
		var response *http.Response
		params := openai.EmbeddingNewParams{Model: model, Input: openai.EmbeddingNewParamsInputUnion{OfArrayOfStrings: batch}}
		params.SetExtraFields(e.embedExtra)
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
