package fetch

import (
	"cmp"
	"encoding/json"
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
	// site is the URL up to its path. The path and the query are escaped, and hold :placeholders.
	site, path, query string
	header            http.Header
	redactor          *strings.Replacer
}

func newEndpoint(c config.Fetch, name string) (*endpoint, error) {
	p := &endpoint{Endpoint: c.Endpoints[name], name: name, header: http.Header{}}
	p.ResponseFormat = cmp.Or(p.ResponseFormat, c.ResponseFormat)
	p.ResponseShape = cmp.Or(p.ResponseShape, c.ResponseShape)

	base, baseQuery, _ := strings.Cut(c.BaseURL, "?")
	whole, err := url.Parse(strings.TrimRight(base, "/") + "/" + strings.TrimLeft(p.Path, "/"))
	if err != nil {
		return nil, &config.Error{Field: "endpoints." + name + ".path", Message: "is not a valid path of a URL"}
	}
	p.site = (&url.URL{Scheme: whole.Scheme, User: whole.User, Host: whole.Host}).String()
	p.path = whole.EscapedPath()
	p.query = strings.ReplaceAll(joinQuery(baseQuery, whole.RawQuery), " ", "%20")

	secrets := []string{c.BaseURL, whole.RawQuery}
	if p.ResponseFormat != "text" {
		p.header.Set("Accept", "application/json")
	}
	for _, headers := range []map[string]string{c.Headers, p.Headers} {
		for key, value := range headers {
			p.header.Set(key, value)
			secrets = append(secrets, value)
		}
	}
	for _, param := range p.Params {
		if value, ok := param.DefaultValue.(string); ok {
			secrets = append(secrets, value)
		}
	}
	p.redactor = web.Redactor(secrets...)
	return p, nil
}

func joinQuery(a, b string) string { return strings.Trim(a+"&"+b, "&") }

// request can be sent more than once.
type request struct {
	method, url, body string
	header            http.Header
}

func (p *endpoint) request(args []rill.Value) (*request, error) {
	values, err := p.bind(args)
	if err != nil {
		return nil, err
	}
	r := &request{method: p.Method, header: p.header.Clone()}
	inPath, query, form, object := map[string]string{}, url.Values{}, url.Values{}, map[string]rill.Value{}
	for _, param := range p.Params {
		value, given := values[param.Name]
		if !given {
			continue
		}
		texts, err := asTexts(value)
		if err != nil {
			return nil, call.Mismatch("parameter %s of %s has no JSON: %v", param.Name, p.name, err)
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
		case "body":
			form[param.Name], object[param.Name] = texts, value
		}
	}
	fill := func(name string) string { return cmp.Or(inPath[name], ":"+name) }
	r.url = p.site + config.FillPath(p.path, fill)
	if all := joinQuery(config.FillPath(p.query, fill), query.Encode()); all != "" {
		r.url += "?" + all
	}
	switch {
	case p.Body == "form":
		r.setBody("application/x-www-form-urlencoded", form.Encode())
	case slices.ContainsFunc(p.Params, func(param config.Param) bool { return param.Location == "body" }):
		data, _ := json.Marshal(object) // asTexts has found JSON for each.
		r.setBody("application/json", string(data))
	}
	return r, nil
}

func (r *request) setBody(contentType, body string) {
	r.body = body
	r.header.Set("Content-Type", cmp.Or(r.header.Get("Content-Type"), contentType))
}

// bind gives the parameters that have a value. An argument that is nil counts as left out.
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
	for i, param := range p.Params {
		if i < len(args) {
			values[param.Name] = args[i]
		}
		value, given := values[param.Name]
		switch given = given && !call.IsNil(value); {
		case given && string(value.Kind()) != param.Type:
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

// asTexts gives a text for each item of a list, and one for any other value.
func asTexts(value rill.Value) (texts []string, err error) {
	items := []rill.Value{value}
	if value.Kind() == rill.KindList {
		items = value.Items()
	}
	for _, item := range items {
		text, ok := call.Scalar(item)
		if !ok {
			data, err := item.MarshalJSON()
			if err != nil {
				return nil, err
			}
			text = string(data)
		}
		texts = append(texts, text)
	}
	return texts, nil
}

func (p *endpoint) refuse(param config.Param, reason string) error {
	return call.Fail(call.InvalidInput, "invalid_argument", "parameter %s of %s %s", param.Name, p.name, reason)
}
