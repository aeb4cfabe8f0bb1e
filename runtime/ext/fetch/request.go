package fetch

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/web"
	"github.com/rillc/rillc/runtime/rill"
)

type endpoint struct {
	config.Endpoint
	name string
	base *url.URL
	// site is the URL up to its path. The path and the query are escaped, and hold :placeholders.
	site, path, query string
	header            http.Header
	secrets           web.Secrets
	maxResponseSize   int64
}

func newEndpoint(c config.Fetch, name string) (*endpoint, error) {
	p := &endpoint{Endpoint: c.Endpoints[name], name: name, header: http.Header{}, maxResponseSize: c.MaxResponseSize}
	p.ResponseFormat = cmp.Or(p.ResponseFormat, c.ResponseFormat)
	p.ResponseShape = cmp.Or(p.ResponseShape, c.ResponseShape)
	p.base, _ = url.Parse(c.BaseURL) // The config has been checked.

	base, baseQuery, _ := strings.Cut(c.BaseURL, "?")
	whole, err := url.Parse(strings.TrimRight(base, "/") + "/" + strings.TrimLeft(p.Path, "/"))
	if err != nil {
		return nil, &config.Error{Field: "endpoints." + name + ".path", Message: "is not a valid path of a URL"}
	}
	p.site = (&url.URL{Scheme: whole.Scheme, User: whole.User, Host: whole.Host}).String()
	p.path = whole.EscapedPath()
	p.query = strings.ReplaceAll(joinQuery(baseQuery, whole.RawQuery), " ", "%20")

	p.secrets.AddURL(c.BaseURL)
	p.secrets.AddQuery(whole.RawQuery)
	if p.ResponseFormat != "text" {
		p.header.Set("Accept", "application/json")
	}
	for _, headers := range []map[string]string{c.Headers, p.Headers} {
		for key, value := range headers {
			p.header.Set(key, value)
			p.secrets.Add(key, value)
		}
	}
	for _, param := range p.Params {
		if value, ok := param.DefaultValue.(string); ok {
			p.secrets.Add(param.Name, value)
		}
	}
	return p, nil
}

func joinQuery(a, b string) string { return strings.Trim(a+"&"+b, "&") }

// request is a request that has been built and not sent. Its body is a string, so that it can be sent again for
// a retry.
type request struct {
	method, url, body string
	header            http.Header
}

// repeatable reports whether the request is idempotent, by its method or by an idempotency key.
func (r *request) repeatable() bool {
	return r.method != http.MethodPost && r.method != http.MethodPatch ||
		r.header.Get("Idempotency-Key") != "" || r.header.Get("X-Idempotency-Key") != ""
}

func (p *endpoint) request(args []rill.Value) (*request, error) {
	values, err := p.bind(args)
	if err != nil {
		return nil, err
	}
	r := &request{method: p.Method, header: p.header.Clone()}
	inPath, query := map[string]string{}, url.Values{}
	for _, param := range p.Params {
		value, given := values[param.Name]
		if !given || param.Location == "body" {
			continue
		}
		texts, err := p.asTexts(param, value)
		if err != nil {
			return nil, err
		}
		switch joined := strings.Join(texts, ","); param.Location {
		case "path":
			// Servers resolve dots even when they are escaped.
			if joined == "" || joined == "." || joined == ".." {
				return nil, p.refuse(param, `is part of a path, so it cannot be "", "." or ".."`)
			}
			inPath[param.Name] = strings.ReplaceAll(url.QueryEscape(joined), "+", "%20")
		case "header":
			if !config.FitsHeader(joined) {
				return nil, p.refuse(param, "is a header, so it cannot hold a line break or another control character")
			}
			r.header.Set(param.Name, joined)
		case "query":
			query[param.Name] = texts
		case "url":
			if r.url, err = p.follow(param, joined); err != nil {
				return nil, err
			}
		}
	}
	if r.url == "" {
		fill := func(name string) string { return cmp.Or(inPath[name], ":"+name) }
		r.url = p.site + config.FillPath(p.path, fill)
		if all := joinQuery(config.FillPath(p.query, fill), query.Encode()); all != "" {
			r.url += "?" + all
		}
	}
	askForKnownCodings(r.header)
	return r, p.addBody(r, values)
}

// bind matches the arguments to the parameters, by position or as one dict by name, checks their types and fills
// in defaults. A nil argument counts as left out, unless its parameter is nullable.
func (p *endpoint) bind(args []rill.Value) (map[string]rill.Value, error) {
	values := map[string]rill.Value{}
	if len(args) == 1 && args[0].Kind() == rill.KindDict && (len(p.Params) == 0 || p.Params[0].Type != "dict") {
		for key, value := range args[0].Entries() {
			if !slices.ContainsFunc(p.Params, func(param config.Param) bool { return param.Name == key.Text() }) {
				return nil, call.Mismatch("%s has no parameter %s", p.name, key)
			}
			values[key.Text()] = value
		}
		args = nil
	}
	following := false
	for i, param := range p.Params {
		if i < len(args) {
			values[param.Name] = args[i]
		}
		following = following || param.Location == "url" && values[param.Name].Text() != ""
	}
	for _, param := range p.Params {
		value, given := values[param.Name]
		given = given && (param.Nullable || !call.IsNil(value))
		switch {
		case following && (param.Location == "path" || param.Location == "query"): // The URL has them.
			delete(values, param.Name)
		case given && !call.IsNil(value) && typeOf(value) != param.Type:
			return nil, cmp.Or(value.Err(), call.Mismatch("parameter %s of %s must be a %s, not a %s", param.Name, p.name, param.Type, value.Kind()))
		case given:
		case param.DefaultValue != nil:
			values[param.Name], _ = rill.ValueOf(param.DefaultValue) // It came from JSON.
		case param.Required || param.Location == "path":
			return nil, call.Mismatch("parameter %s of %s is required", param.Name, p.name)
		default:
			delete(values, param.Name)
		}
	}
	return values, call.AtMost(len(p.Params), len(args))
}

// typeOf returns the parameter type that a value fits. An ordered counts as a dict, since it is how a script
// controls the order of an object's keys.
func typeOf(value rill.Value) string {
	if value.Kind() == rill.KindOrdered {
		return "dict"
	}
	return string(value.Kind())
}

// asTexts gives a text for each item of a list, and one for any other value.
func (p *endpoint) asTexts(param config.Param, value rill.Value) (texts []string, err error) {
	items := []rill.Value{value}
	if value.Kind() == rill.KindList {
		items = value.Items()
	}
	for _, item := range items {
		text, ok := call.Scalar(item)
		if call.IsNil(item) {
			return nil, call.Mismatch("parameter %s of %s holds a nil, which only a JSON body can send", param.Name, p.name)
		} else if !ok {
			if text, err = p.asJSON(param, item); err != nil {
				return nil, err
			}
		}
		texts = append(texts, text)
	}
	return texts, nil
}

func (p *endpoint) asJSON(param config.Param, value rill.Value) (string, error) {
	if call.IsNil(value) {
		return "null", nil
	}
	data, err := value.MarshalJSON()
	if err != nil {
		return "", call.Mismatch("parameter %s of %s has no JSON: %v", param.Name, p.name, err)
	}
	return string(data), nil
}

func (p *endpoint) refuse(param config.Param, reason string) error {
	return call.Fail(call.InvalidInput, "invalid_argument", "parameter %s of %s %s", param.Name, p.name, reason)
}
