package llm_test

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
)

// node is any JSON.
type node struct{ value any }

func (n node) at(path ...string) node {
	for _, key := range path {
		object, _ := n.value.(map[string]any)
		n = node{object[key]}
	}
	return n
}

func (n node) items() (items []node) {
	list, _ := n.value.([]any)
	for _, item := range list {
		items = append(items, node{item})
	}
	return items
}

func (n node) keys() []string {
	object, _ := n.value.(map[string]any)
	return slices.Sorted(maps.Keys(object))
}

func (n node) MarshalJSON() ([]byte, error) { return json.Marshal(n.value) }

// rule gives a service's reason to refuse a request, or "".
type rule func(body node) string

// service gives its replies in turn to the requests that no rule refuses.
type service struct {
	url  string
	lock sync.Mutex
	// bodies are those that it took, and refusals counts the others.
	bodies   []string
	refusals int
}

func serve(t *testing.T, path string, rules []rule, replies ...string) *service {
	s := &service{}
	s.url = listen(t, func(w http.ResponseWriter, r *http.Request) {
		s.lock.Lock()
		defer s.lock.Unlock()
		text, _ := io.ReadAll(r.Body)
		if r.URL.Path != path {
			http.NotFound(w, r)
			return
		}
		for _, check := range rules {
			if reason := check(nodeOf(string(text))); reason != "" {
				s.refusals++
				refusing(400, "", fmt.Sprintf(`{"error": {"type": "invalid_request_error", "message": %q}}`, reason))(w, r)
				return
			}
		}
		s.bodies = append(s.bodies, string(text))
		streaming(replies[min(len(s.bodies), len(replies))-1])(w, r)
	})
	return s
}

func nodeOf(text string) (n node) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	_ = decoder.Decode(&n.value)
	return n
}

func (s *service) last() node { return nodeOf(s.bodies[len(s.bodies)-1]) }

func only(fields string) rule {
	return func(body node) string {
		for _, key := range body.keys() {
			if !slices.Contains(strings.Fields(fields), key) {
				return key + ": Extra inputs are not permitted"
			}
		}
		return ""
	}
}

func without(field, reason string) rule {
	return func(body node) string {
		if body.at(field).value != nil {
			return reason
		}
		return ""
	}
}

// closed holds a schema to what both vendors' constrained decoding takes.
func closed(schema node) string {
	inner := schema.at("anyOf").items()
	switch schema.at("type").value {
	case nil:
		if inner == nil {
			return "Empty schema ({}) that accepts any JSON value is not supported"
		}
	case "array":
		inner = append(inner, schema.at("items"))
	case "object":
		if schema.at("additionalProperties").value != false {
			return "For 'object' type, 'additionalProperties' must be explicitly set to false"
		}
		for _, key := range schema.at("properties").keys() {
			inner = append(inner, schema.at("properties", key))
		}
	}
	for _, each := range inner {
		if reason := closed(each); reason != "" {
			return reason
		}
	}
	return ""
}

// anthropicRules are those of the API's version 2026-10-21.
var anthropicRules = []rule{
	only("model max_tokens messages stream system tools tool_choice thinking output_config metadata stop_sequences"),
	func(body node) string {
		if format := body.at("output_config", "format"); format.value != nil {
			return closed(format.at("schema"))
		}
		return ""
	},
	func(body node) string {
		for _, message := range body.at("messages").items() {
			blocks := message.at("content").items()
			isThinking := func(block node) bool { return block.at("type").value == "thinking" }
			if slices.IndexFunc(blocks, isThinking) > 0 {
				return "If an assistant message contains any thinking blocks, the first block must be thinking"
			}
		}
		return ""
	},
}

// responsesRules are those of OpenAI's Responses API, with a model that reasons.
var responsesRules = []rule{
	only("model input instructions max_output_tokens store include stream tools tool_choice text reasoning user"),
	func(body node) string {
		if limit, _ := body.at("max_output_tokens").value.(json.Number).Int64(); limit < 16 {
			return "Invalid 'max_output_tokens': integer below minimum value"
		}
		if body.at("text", "format", "strict").value == true {
			return closed(body.at("text", "format", "schema"))
		}
		return ""
	},
	func(body node) string {
		items, reasoned, calls := body.at("input").items(), false, map[any]bool{}
		for i, item := range items {
			switch kind := item.at("type").value; {
			case kind == "reasoning" && item.at("encrypted_content").value == nil:
				return "Item not found. Items are not persisted when `store` is set to false"
			case kind == "reasoning" && (i+1 == len(items) || items[i+1].at("id").value == nil):
				return "Item of type 'reasoning' was provided without its required following item"
			case kind == "reasoning":
				reasoned = true
			case item.at("id").value != nil && !reasoned:
				return "Item was provided without its required 'reasoning' item"
			case kind == "function_call_output" && !calls[item.at("call_id").value]:
				return "No tool call found for function call output"
			}
			calls[item.at("call_id").value] = true
		}
		return ""
	},
}

// eachCallHas is a compatible server that needs something back in each message with calls.
func eachCallHas(what string, has func(message node) bool) rule {
	return func(body node) string {
		for _, message := range body.at("messages").items() {
			if message.at("tool_calls").value != nil && !has(message) {
				return "The " + what + " must be passed back to the API"
			}
		}
		return ""
	}
}
