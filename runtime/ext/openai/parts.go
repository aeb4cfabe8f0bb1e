package openai

import (
	"encoding/json"

	"github.com/rillc/rillc/runtime/ext/internal/llm"
)

type object = map[string]any

// The APIs, as a part's Opaque names them. Neither is sent what the other gave.
const (
	chatAPI      = "chat"
	responsesAPI = "responses"
)

// keep makes a part's Opaque from the fields that an API needs back.
func keep(api string, fields object) string {
	data, _ := json.Marshal(object{api: fields}) // They came from JSON.
	return string(data)
}

// recall gives what keep was given for an API, or nil.
func recall(part llm.Part, api string) object {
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
