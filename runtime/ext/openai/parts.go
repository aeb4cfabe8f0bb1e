package openai

import (
	"encoding/json"

	"github.com/rillc/rillc/runtime/ext/internal/llm"
)

type object = map[string]any

// These name the two APIs within a part's Opaque, so that neither is sent the fields that the other returned.
const (
	chatAPI      = "chat"
	responsesAPI = "responses"
)

// encodeOpaque makes a part's Opaque from the fields that an API needs back.
func encodeOpaque(api string, fields object) string {
	data, _ := json.Marshal(object{api: fields}) // They came from JSON.
	return string(data)
}

// decodeOpaque returns the fields that a part keeps for an API, or nil.
func decodeOpaque(part llm.Part, api string) object {
	var kept map[string]object
	_ = json.Unmarshal([]byte(part.Opaque), &kept) // Most parts have none.
	return kept[api]
}

func resultText(result llm.Part) string {
	if result.IsError {
		return "Error: " + llm.TextOf(result.Parts)
	}
	return llm.TextOf(result.Parts)
}

func imageURL(image llm.Part) string {
	if image.Source.Kind == "base64" {
		return "data:" + image.Source.MediaType + ";base64," + image.Source.Data
	}
	return image.Source.Data
}
