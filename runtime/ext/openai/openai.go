// Package openai is the extension of that name: a model behind OpenAI's Responses API, or behind
// its Chat Completions API, which many other servers offer too.
package openai

import (
	"context"
	"errors"
	"net/http"

	"github.com/openai/openai-go/v3"
	"github.com/openai/openai-go/v3/option"
	"github.com/openai/openai-go/v3/packages/ssestream"
	"github.com/openai/openai-go/v3/responses"

	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/llm"
)

// Extension is one mount of openai. Its methods Message, Generate and ToolLoop are shared with the other models'
// extensions.
type Extension struct {
	llm.Chat
	connection  *llm.Connection
	responses   responses.ResponseService
	completions openai.ChatCompletionService
	embeddings  openai.EmbeddingService
	// replyExtra and embedExtra are the further fields of the two kinds of request.
	replyExtra, embedExtra map[string]any
}

// New makes a mount from its config.
func New(data []byte) (*Extension, error) {
	var settings config.OpenAI
	if err := config.Decode(data, &settings); err != nil {
		return nil, err
	}
	c := llm.Connect(settings.LLM)
	options := []option.RequestOption{
		option.WithEnvironmentProduction(), option.WithAPIKey(c.APIKey), option.WithHTTPClient(c.Client),
		option.WithMaxRetries(int(c.MaxRetries)), option.WithRequestTimeout(c.Timeout.Duration()), option.WithMiddleware(c.Send),
	}
	if c.BaseURL != "" {
		options = append(options, option.WithBaseURL(c.BaseURL))
	}
	// Only the services are made, because the SDK's full client would read an address and keys from the
	// environment.
	e := &Extension{
		connection: c, responses: responses.NewResponseService(options...),
		completions: openai.NewChatCompletionService(options...), embeddings: openai.NewEmbeddingService(options...),
	}
	e.replyExtra, e.embedExtra = divideExtra(settings)
	e.Chat = llm.NewChat(c, e.complete)
	if usesResponses(settings) {
		e.Chat = llm.NewChat(c, e.respond)
	}
	return e, nil
}

// failed converts the error of a stream to one for the script. A nil err means that the stream ended before its
// reply did.
func (e *Extension) failed(ctx context.Context, err error, response *http.Response) error {
	event := ""
	if failure, ok := errors.AsType[*ssestream.StreamError](err); ok {
		event = string(failure.Event.Data)
	}
	return e.connection.Failed(ctx, err, response, event)
}
