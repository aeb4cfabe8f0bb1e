package config

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
)

// Fetch configures fetch.
type Fetch struct {
	BaseURL         string              `json:"baseUrl" required:""`
	Headers         map[string]string   `json:"headers"`
	Timeout         Milliseconds        `json:"timeout" default:"30000" min:"1"`
	Retries         int64               `json:"retries"`
	RetryDelay      Milliseconds        `json:"retryDelay" default:"1000"`
	MaxConcurrent   int64               `json:"maxConcurrent"`
	MaxResponseSize int64               `json:"maxResponseSize" default:"10485760" min:"1"`
	ResponseFormat  string              `json:"responseFormat" oneof:"json text"`
	ResponseShape   string              `json:"responseShape" oneof:"body full"`
	Endpoints       map[string]Endpoint `json:"endpoints" required:""`
}

// Endpoint is one function of fetch.
type Endpoint struct {
	Method         string            `json:"method" required:"" oneof:"GET POST PUT PATCH DELETE HEAD"`
	Path           string            `json:"path" required:""`
	Params         []Param           `json:"params"`
	Headers        map[string]string `json:"headers"`
	Body           string            `json:"body" oneof:"json form whole text"`
	ResponseFormat string            `json:"responseFormat" oneof:"json text"`
	ResponseShape  string            `json:"responseShape" oneof:"body full"`
	Description    string            `json:"description"`
	// IdempotencyKey sends the call's key as the header of that name.
	IdempotencyKey bool `json:"idempotencyKey"`
}

// Param is one parameter of an Endpoint.
type Param struct {
	Name         string `json:"name" required:""`
	Type         string `json:"type" required:"" oneof:"string number bool dict list"`
	Location     string `json:"location" required:"" oneof:"path query body header url"`
	Required     bool   `json:"required" default:"true"`
	Nullable     bool   `json:"nullable"`
	DefaultValue any    `json:"defaultValue"`
	Description  string `json:"description"`
}

func (c Fetch) validate(p cursor) {
	checkURL(p.key("baseUrl"), c.BaseURL)
	checkHeaders(p.key("headers"), c.Headers)
	checkFunctionNames(p.key("endpoints"), c.Endpoints, "endpoints")
}

func (c Endpoint) validate(p cursor) {
	checkHeaders(p.key("headers"), c.Headers)
	var placeholders []string
	FillPath(c.Path, func(name string) string {
		placeholders = append(placeholders, name)
		return ""
	})
	for i, param := range c.Params {
		at := p.key("params").index(i)
		switch {
		case slices.IndexFunc(c.Params, func(other Param) bool { return other.Name == param.Name }) < i:
			at.key("name").fail("is the name of an earlier parameter")
		case param.Location == "header" && p.known(param.Name) && !isWord(param.Name, headerMarks):
			at.key("name").fail("must be a header name")
		case param.Location == "body" && (c.Method == "GET" || c.Method == "HEAD"):
			at.key("location").fail("cannot be body, as a %s request has none", c.Method)
		case param.Location == "path" && p.known(c.Path) && !slices.Contains(placeholders, param.Name):
			at.key("name").fail("has no :placeholder in path")
		case param.Location == "url" && p.known(param.Type) && param.Type != "string":
			at.key("type").fail("must be string, as the parameter is a URL")
		case param.Location == "url" && c.At("url")[0].Name != param.Name:
			at.key("location").fail("cannot be url, as an earlier parameter is the URL")
		case param.Nullable && p.known(param.Location) && (param.Location != "body" || c.Body == "form" || c.Body == "text"):
			at.key("nullable").fail("is only for a parameter in a JSON body")
		}
	}
	c.checkBody(p)
}

func (c Endpoint) checkBody(p cursor) {
	if slices.ContainsFunc(c.Params, func(param Param) bool { return !p.known(param.Location) || !p.known(param.Type) }) {
		return
	}
	switch params := c.At("body"); {
	case (c.Body == "whole" || c.Body == "text") && len(params) != 1:
		p.key("body").fail("is %s, so exactly one parameter must have the location body", c.Body)
	case c.Body == "text" && params[0].Type != "string":
		p.key("body").fail(`is text, so its parameter must be a string; "whole" sends any value as JSON`)
	case c.Body == "" && len(params) == 1 && (params[0].Type == "dict" || params[0].Type == "list"):
		p.warn(fmt.Sprintf("sends its %s inside an object, as {%q: …}", params[0].Type, params[0].Name),
			`add "body": "whole" to send the value as it is, as rill-ext does, or "body": "json" to keep the object`)
	}
}

// At returns the parameters whose location is this one, in order.
func (c Endpoint) At(location string) []Param {
	return slices.DeleteFunc(slices.Clone(c.Params), func(param Param) bool { return param.Location != location })
}

func (c Param) validate(p cursor) { checkDefault(p.key("defaultValue"), c.DefaultValue, c.Type) }

// FillPath replaces each :name in an endpoint's path with what fill gives for it.
func FillPath(path string, fill func(name string) string) string {
	parts := strings.Split(path, ":")
	for i, part := range parts[1:] {
		end := strings.IndexFunc(part+"/", func(c rune) bool { return !isWord(string(c), "_") })
		parts[i+1] = fill(part[:end]) + part[end:]
	}
	return strings.Join(parts, "")
}

func checkURL(p cursor, text string) {
	if !p.known(text) {
		return
	}
	if u, err := url.Parse(text); err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		p.fail("must be a URL that starts with http:// or https://")
	}
}

const headerMarks = "!#$%&'*+-.^_`|~"

func checkHeaders(p cursor, headers map[string]string) {
	for _, name := range slices.Sorted(maps.Keys(headers)) {
		if !isWord(name, headerMarks) {
			p.key(name).fail("must be a header name")
		}
		checkHeaderValue(p.key(name), headers[name])
	}
}

func checkHeaderValue(p cursor, text string) {
	if !FitsHeader(text) {
		p.fail("must not hold a line break or another control character")
	}
}

// FitsHeader tells whether text can be the value of an HTTP header.
func FitsHeader(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return c < ' ' && c != '\t' || c == 0x7f })
}
