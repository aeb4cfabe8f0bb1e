package openai

import (
	"testing"

	"github.com/rillc/rillc/runtime/ext/internal/config"
)

func TestResponsesIsForTheVendorsOwnService(t *testing.T) {
	for settings, want := range map[string]bool{
		`"system": ""`: true,
		`"base_url": "https://api.openai.com/v1"`:               true,
		`"base_url": "https://eu.api.openai.com:443/v1/"`:       true,
		`"extra": {"reasoning_effort": "low"}`:                  true,
		`"base_url": "http://localhost/v1", "api": "responses"`: true,
		`"base_url": "http://localhost/api.openai.com"`:         false,
		`"base_url": "https://api.openai.com.example/v1"`:       false,
		`"api": "chat"`:                    false,
		`"extra": {"seed": 1}`:             false,
		`"model": "gpt-4o-search-preview"`: false,
	} {
		var c config.OpenAI
		if err := config.Decode([]byte(`{"api_key": "k", "model": "m", `+settings+`}`), &c); err != nil || usesResponses(c) != want {
			t.Errorf("%s: want %v, got error %v", settings, want, err)
		}
	}
}
