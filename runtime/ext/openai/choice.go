package openai

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/config"
)

// chatOnlyFields have no counterpart in the Responses API.
var chatOnlyFields = []string{
	"audio", "frequency_penalty", "function_call", "functions", "logit_bias", "logprobs", "modalities", "n",
	"prediction", "presence_penalty", "seed", "stop", "stream_options", "web_search_options",
}

// usesResponses chooses the API. OpenAI's current models take tools only in Responses, but few other servers have it.
func usesResponses(c config.OpenAI) bool {
	if c.API != "" {
		return c.API == "responses"
	}
	chatOnly := strings.Contains(c.Model, "-search-") || strings.Contains(c.Model, "-audio") ||
		slices.ContainsFunc(chatOnlyFields, func(field string) bool { return c.Extra[field] != nil })
	return isOpenAI(c.BaseURL) && !chatOnly
}

// isOpenAI tells whether a base_url is the vendor's own, in any region.
func isOpenAI(baseURL string) bool {
	u, err := url.Parse(baseURL)
	return baseURL == "" || err == nil && strings.HasSuffix("."+strings.ToLower(u.Hostname()), ".api.openai.com")
}

// divideExtra splits the config's extra fields between requests for replies and requests for embeddings, since a
// server refuses a field that belongs to the other kind.
func divideExtra(c config.OpenAI) (reply, embed map[string]any) {
	reply, embed = map[string]any{}, map[string]any{}
	for key, value := range c.Extra {
		switch key {
		case "dimensions", "encoding_format", "input_type", "output_dimension":
			embed[key] = value
		case "user":
			reply[key], embed[key] = value, value
		default:
			reply[key] = value
		}
	}
	maps.Copy(embed, c.EmbedExtra)
	if embed["encoding_format"] == "base64" { // It holds the same numbers.
		embed["encoding_format"] = "float"
	}
	return reply, embed
}
