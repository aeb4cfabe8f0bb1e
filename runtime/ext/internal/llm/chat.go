package llm

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/shape"
	"github.com/rillc/rillc/runtime/rill"
)

// Chat has the functions that all vendors share. An extension embeds it.
type Chat struct {
	connection *Connection
	provider   Provider
}

// NewChat makes the functions of a provider.
func NewChat(connection *Connection, provider Provider) Chat { return Chat{connection, provider.whole} }

// Close closes the connections.
func (c Chat) Close() error {
	c.connection.Client.CloseIdleConnections()
	return nil
}

// Message asks the model. The stream gives the reply's text in pieces, and resolves to the result.
func (c Chat) Message(prompt rill.Value, options ...rill.Value) (rill.Stream, error) {
	t, err := c.begin(prompt, options)
	if err != nil {
		return nil, err
	}
	return stream(func(ctx context.Context, yield func(rill.Value) bool) (rill.Value, error) {
		err := t.ask(ctx, func(text string) bool { return yield(rill.String(text)) })
		return t.result(nil), err
	}), nil
}

// Messages is the older name of Message with a list.
func (c Chat) Messages(messages []rill.Value, options ...rill.Value) (rill.Stream, error) {
	return c.Message(rill.List(messages...), options...)
}

// Generate asks the model for a value of a dict type. The result has it as data, and its JSON as raw.
func (c Chat) Generate(ctx context.Context, prompt, schema rill.Value, options ...rill.Value) (rill.Value, error) {
	t, err := c.begin(prompt, options)
	if err != nil {
		return rill.Value{}, err
	}
	if schema.Kind() != rill.KindType {
		return rill.Value{}, refuse("invalid_schema", "the schema must be a type such as dict(name: string), not a %s", schema.Kind())
	}
	if typ := schema.Type(); typ.Kind != rill.KindDict && typ.Kind != rill.KindOrdered || len(typ.Fields) == 0 {
		return rill.Value{}, refuse("invalid_schema_type", "the schema must be a dict type with fields, not %s", schema)
	}
	declared := shape.FieldsOf(core.Value(schema))
	if err := shape.Unwritable(declared); err != nil {
		return rill.Value{}, refuse("invalid_schema_type", "in the schema, %v", err)
	}
	t.Format = formatSchema(declared, c.connection.ClosedFormats)
	if err := t.ask(ctx, func(string) bool { return true }); err != nil {
		return rill.Value{}, err
	}
	raw := t.last.text()
	parsed, err := parseFor(declared, raw)
	if err != nil {
		reason := "is not JSON"
		if t.last.Truncated {
			reason = "was cut off; raise max_tokens"
		} else if raw == "" {
			reason = "is empty"
		}
		return rill.Value{}, call.Fail(call.Protocol, "json_parse_failed", "the model's reply %s", reason).With("text", rill.String(raw))
	}
	var reader shape.Reader
	if t.Format.hasStandIns {
		reader.Rewrite = withoutStandIn
	}
	values, err := fit(reader, declared, parsed)
	if err != nil {
		return rill.Value{}, call.Fail(call.Protocol, "schema_mismatch", "the model's reply does not fit the schema: %v", err).With("text", rill.String(raw))
	}
	data := fields{}
	for i, field := range declared {
		data[field.Name] = values[i]
	}
	if t.Format.hasStandIns {
		if plain := shape.JSON(core.Value(rill.Dict(data))); plain != nil {
			raw = string(plain)
		}
	}
	return t.result(fields{"data": rill.Dict(data), "raw": rill.String(raw)}), nil
}

// errAbandoned ends an exchange whose stream the script has stopped reading.
var errAbandoned = errors.New("the stream was abandoned")

func stream(body rill.Stream) rill.Stream {
	return func(ctx context.Context, yield func(rill.Value) bool) (rill.Value, error) {
		result, err := body(ctx, yield)
		if errors.Is(err, errAbandoned) {
			err = nil
		}
		return result, err
	}
}

// exchange is the state of one call's conversation with the model, which may take several turns.
type exchange struct {
	Request
	provider            Provider
	maxTurns, maxErrors int64
	last                Reply
	input, output       int64
}

func (c Chat) begin(prompt rill.Value, rest []rill.Value) (*exchange, error) {
	settings := c.connection.LLM
	t := &exchange{provider: c.provider, maxTurns: settings.MaxTurns, maxErrors: settings.MaxErrors}
	t.System, t.MaxTokens = settings.System, settings.MaxTokens
	options, extra := call.Optional(rest, rill.Dict(nil))
	messages, err := conversation(prompt)
	if err = cmp.Or(extra, err, t.apply(options)); err != nil {
		return nil, err
	}
	t.Messages = append(t.Messages, messages...)
	return t, nil
}

// apply lets one call override the config.
func (t *exchange) apply(options rill.Value) (err error) {
	if options.Kind() != rill.KindDict {
		return call.Mismatch("the options must be a dict, not a %s", options.Kind())
	}
	counts := map[string]*int64{"max_tokens": &t.MaxTokens, "max_turns": &t.maxTurns, "max_errors": &t.maxErrors}
	for key, value := range options.Entries() {
		switch name, number := key.Text(), value.Number(); {
		case name == "system" && value.Kind() == rill.KindString:
			t.System = value.Text()
		case name == "messages":
			if t.Messages, err = history(value); err != nil {
				return err
			}
		case counts[name] == nil:
			return refuse("invalid_option", "bad option %s; there are system (a string), messages, max_tokens, max_turns and max_errors", key)
		case value.Kind() != rill.KindNumber || number < 0 || number != math.Trunc(number):
			return refuse("invalid_"+name, "%s must be a whole number, or 0 for the configured one", name)
		case number > 0:
			*counts[name] = int64(min(number, math.MaxInt32))
		}
	}
	return nil
}

// ask adds the model's next reply to the conversation.
func (t *exchange) ask(ctx context.Context, onText func(string) bool) error {
	wanted := true
	reply, err := t.turn(ctx, func(text string) bool {
		wanted = wanted && (text == "" || onText(text))
		return wanted
	})
	switch {
	case !wanted:
		return errAbandoned
	case err != nil:
		return err
	case reply.Refused:
		return call.Fail(call.Forbidden, "refusal", "the model declined: %s", cmp.Or(reply.text(), reply.StopReason)).
			With("stop_reason", rill.String(reply.StopReason))
	}
	t.last, t.input, t.output = reply, t.input+reply.Input, t.output+reply.Output
	t.Messages = append(slices.Clip(t.Messages), Message{Assistant, reply.Parts})
	return nil
}

func (t *exchange) result(more fields) rill.Value {
	entries := fields{
		"content":     rill.String(t.last.text()),
		"messages":    listOf(t.Messages),
		"model":       rill.String(t.last.Model),
		"id":          rill.String(t.last.ID),
		"stop_reason": rill.String(t.last.StopReason),
		"usage":       rill.Dict(fields{"input": rill.Number(float64(t.input)), "output": rill.Number(float64(t.output))}),
	}
	maps.Copy(entries, more)
	return rill.Dict(entries)
}
