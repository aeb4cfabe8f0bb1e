package serve

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/shape"
)

var chatRoles = []string{"system", "developer", "user", "assistant", "tool", "function"}

// messagesBetweenChecks is how many messages may be copied before the memory guard is asked again.
const messagesBetweenChecks = 4096

// chatKeys are the fields of OpenAI's request. Clients send them unasked, so `model` is no slip for a parameter
// `mode`.
var chatKeys = strings.Fields(`
	audio frequency_penalty function_call functions logit_bias logprobs max_completion_tokens max_tokens messages metadata
	modalities model n parallel_tool_calls prediction presence_penalty prompt_cache_key prompt_cache_retention reasoning_effort
	response_format safety_identifier seed service_tier stop store stream stream_options temperature tool_choice tools
	top_logprobs top_p user verbosity web_search_options`)

// fitChat checks the body of a chat request. A message's content is given to the handler as a string wherever
// it is only text, unless the handler's type takes nothing but what the client sent.
func (h *Handler) fitChat(fields core.Value) (request, *Failure) {
	given := fields.Lookup("messages")
	if !given.Is(core.KindList) || len(given.Items()) == 0 {
		return request{}, badField("messages", "messages must be an array of 1 or more messages")
	}
	messages := slices.Clone(given.Items())
	for i, message := range messages {
		var part, wanted string
		messages[i], part, wanted = withPlainContent(message)
		if wanted != "" {
			field := fmt.Sprintf("messages[%d]%s", i, part)
			return request{}, badField(field, field+" must be "+wanted)
		}
		if (i+1)%messagesBetweenChecks == 0 && !h.server.hasMemory() {
			return request{}, valueTooLarge()
		}
	}
	reader := shape.Reader{RefusesNearMisses: true, Reserved: chatKeys}
	r, failure := h.fit(with(fields, "messages", core.List(messages)), reader)
	if failure != nil && !slices.Equal(messages, given.Items()) {
		if asSent, refused := h.fit(fields, reader); refused == nil {
			return asSent, nil
		}
	}
	return r, failure
}

// withPlainContent makes "" of a message's null content, and joins parts that are all text. If the message is
// malformed, it gives the part that is, and what that must be.
func withPlainContent(message core.Value) (_ core.Value, part, wanted string) {
	if !shape.IsObject(message) {
		return message, "", "an object"
	}
	role, content := message.Lookup("role"), message.Lookup("content")
	switch {
	case !role.Is(core.KindString) || !slices.Contains(chatRoles, role.Text()):
		return message, ".role", "one of " + strings.Join(chatRoles, ", ")
	case content.Is(core.KindString):
		return message, "", ""
	case shape.IsAbsent(content):
		return with(message, "content", core.String("")), "", ""
	case !content.Is(core.KindList):
		return message, ".content", "a string, an array of parts or null"
	}
	var texts []string
	for i, item := range content.Items() {
		if !shape.IsObject(item) || !item.Lookup("type").Is(core.KindString) {
			return message, fmt.Sprintf(".content[%d]", i), "an object with a type"
		}
		if kind := item.Lookup("type").Text(); kind == "text" || kind == "refusal" {
			if !item.Lookup(kind).Is(core.KindString) {
				return message, fmt.Sprintf(".content[%d].%s", i, kind), "a string"
			}
			texts = append(texts, item.Lookup(kind).Text())
		}
	}
	if len(texts) < len(content.Items()) {
		return message, "", ""
	}
	return with(message, "content", core.String(strings.Join(texts, "\n"))), "", ""
}

// with gives a copy of a JSON object in which a key has another value.
func with(object core.Value, key string, value core.Value) core.Value {
	keys, values := object.Entries()
	values = slices.Clone(values)
	if at := slices.IndexFunc(keys, func(k core.Value) bool { return k.Text() == key }); at >= 0 {
		values[at] = value
	} else {
		keys, values = append(keys, core.String(key)), append(values, value)
	}
	if object.Is(core.KindOrdered) {
		return core.OrderedOf(keys, values)
	}
	return core.DictOf(keys, values)
}
