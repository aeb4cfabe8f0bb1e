package config

// MCP configures mcp. An empty filter lets all through.
type MCP struct {
	Transport      Transport    `json:"transport" required:""`
	Timeout        Milliseconds `json:"timeout" default:"30000" min:"1"`
	ToolFilter     []string     `json:"toolFilter"`
	ResourceFilter []string     `json:"resourceFilter"`
	PromptFilter   []string     `json:"promptFilter"`
}

// Transport is the way to an MCP server.
type Transport struct {
	Type    string            `json:"type" required:"" oneof:"stdio http"`
	Command string            `json:"command"`
	Args    []string          `json:"args"`
	Env     map[string]string `json:"env"`
	URL     string            `json:"url"`
	Headers map[string]string `json:"headers"`
}

func (c Transport) validate(p cursor) {
	checkHeaders(p.key("headers"), c.Headers)
	for _, key := range []struct {
		name, of        string
		given, required bool
	}{
		{"command", "stdio", c.Command != "", true},
		{"args", "stdio", c.Args != nil, false},
		{"env", "stdio", c.Env != nil, false},
		{"url", "http", c.URL != "", true},
		{"headers", "http", c.Headers != nil, false},
	} {
		switch {
		case !p.known(c.Type):
		case key.of != c.Type && key.given:
			p.key(key.name).fail("is only for the type %s", key.of)
		case key.of == c.Type && key.required && !key.given:
			p.key(key.name).fail("is required for the type %s", key.of)
		}
	}
	if c.URL != "" {
		checkURL(p.key("url"), c.URL)
	}
}
