package config

// LLM is what openai and anthropic share.
type LLM struct {
	APIKey      string         `json:"api_key" required:""`
	Model       string         `json:"model" required:""`
	Temperature *float64       `json:"temperature"`
	MaxTokens   int64          `json:"max_tokens" default:"4096" min:"1"`
	System      string         `json:"system"`
	EmbedModel  string         `json:"embed_model"`
	BaseURL     string         `json:"base_url"`
	MaxRetries  int64          `json:"max_retries" default:"2"`
	Timeout     Milliseconds   `json:"timeout" default:"600000" min:"1"`
	MaxTurns    int64          `json:"max_turns" min:"1"`
	MaxErrors   int64          `json:"max_errors" default:"3" min:"1"`
	Extra       map[string]any `json:"extra"`
}

// OpenAI configures openai.
type OpenAI struct {
	LLM
	API        string         `json:"api" oneof:"responses chat"`
	EmbedExtra map[string]any `json:"embed_extra"`
}

// Anthropic configures anthropic.
type Anthropic struct{ LLM }

func (c LLM) validate(p cursor) {
	if c.BaseURL != "" {
		checkURL(p.key("base_url"), c.BaseURL)
	}
	checkHeaderValue(p.key("api_key"), c.APIKey)
	if c.Temperature != nil && (*c.Temperature < 0 || *c.Temperature > 2) {
		p.key("temperature").fail("must be from 0 to 2")
	}
	checkExtra(p.key("extra"), c.Extra, "max_tokens", "messages", "model", "response_format", "stream", "system", "tools")
}

func (c OpenAI) validate(p cursor) {
	c.LLM.validate(p)
	checkExtra(p.key("extra"), c.Extra, "temperature")
	checkExtra(p.key("embed_extra"), c.EmbedExtra, "input", "model")
}

func (c Anthropic) validate(p cursor) {
	c.LLM.validate(p)
	if c.Temperature != nil {
		p.key("temperature").warn("is not sent, as Anthropic's API refuses it",
			"remove it; for another server that takes it, move it into extra")
	}
}

func checkExtra(p cursor, extra map[string]any, reserved ...string) {
	for _, key := range reserved {
		if _, set := extra[key]; set {
			p.key(key).fail("is set by the extension, so it cannot be given here")
		}
	}
}
