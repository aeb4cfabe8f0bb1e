// Package anthropic is the extension of that name: a model behind Anthropic's Messages API.
package anthropic

import (
	"context"
	"errors"
	"net/http"

	"github.com/anthropics/anthropic-sdk-go/v2"
	"github.com/anthropics/anthropic-sdk-go/v2/option"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/llm"
	"github.com/rillc/rillc/runtime/rill"
)

// Extension is one mount of anthropic. Its methods Message, Generate and ToolLoop are shared with the other
// models' extensions.
type Extension struct {
	llm.Chat
	connection *llm.Connection
	service    anthropic.MessageService
}

// New makes a mount from its config.
func New(data []byte) (*Extension, error) {
	var settings config.Anthropic
	if err := config.Decode(data, &settings); err != nil {
		return nil, err
	}
	c := llm.Connect(settings.LLM)
	c.ClosedFormats = true
	// Only the service is made, because the SDK's full client would read an address and keys from the
	// environment.
	service := anthropic.NewMessageService(
		option.WithEnvironmentProduction(), option.WithAPIKey(c.APIKey), option.WithHTTPClient(c.Client),
		option.WithMaxRetries(int(c.MaxRetries)), option.WithRequestTimeout(c.Timeout.Duration()), option.WithMiddleware(c.Send),
	)
	if c.BaseURL != "" {
		service.Options = append(service.Options, option.WithBaseURL(c.BaseURL))
	}
	e := &Extension{connection: c, service: service}
	e.Chat = llm.NewChat(c, e.reply)
	return e, nil
}

// Embed fails, as Anthropic has no embeddings. It lets a script for any model compile.
func (*Extension) Embed(string) (rill.Value, error) { return rill.Value{}, noEmbeddings() }

// EmbedBatch fails as Embed does.
func (*Extension) EmbedBatch([]string) ([]rill.Value, error) { return nil, noEmbeddings() }

func noEmbeddings() error {
	return call.Fail(call.Unavailable, "feature_unavailable", "Anthropic's API has no embeddings; mount openai for them")
}

func (e *Extension) reply(ctx context.Context, request llm.Request, onText func(string) bool) (llm.Reply, error) {
	var response *http.Response
	options := []option.RequestOption{option.WithResponseInto(&response)}
	if request.Format != nil { // Set last, so that it joins an output_config in extra.
		options = append(options, option.WithJSONSet("output_config.format", anthropic.JSONOutputFormatParam{Schema: request.Format.JSON}))
	}
	stream := e.service.NewStreaming(ctx, e.params(request), options...)
	defer func() { _ = stream.Close() }()
	var message anthropic.Message
	for stream.Next() {
		event := stream.Current()
		if message.Accumulate(event) != nil {
			return llm.Reply{}, llm.Malformed("its events are out of order")
		}
		if !onText(event.ContentBlock.Text + event.Delta.Text) {
			break
		}
	}
	if err := stream.Err(); err != nil || message.StopReason == "" {
		event := ""
		if failure, ok := errors.AsType[*anthropic.Error](err); ok {
			event = failure.RawJSON()
		}
		return llm.Reply{}, e.connection.Failed(ctx, err, response, event)
	}
	return replyOf(&message), nil
}
