package fetch

import (
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/web"
	"github.com/rillc/rillc/runtime/rill"
)

// text gives a response's body in UTF-8.
func (p *endpoint) text(response *http.Response, body []byte) ([]byte, error) {
	body, err := decompress(body, response.Header, p.maxResponseSize)
	if err != nil {
		return nil, err
	}
	return toUTF8(body, charsetOf(response.Header))
}

func (p *endpoint) result(response *http.Response, data []byte) (body rill.Value, err error) {
	unusable := func(reason string) error {
		return call.Fail(call.Protocol, "unexpected_response_format", "%s: the response %s", p.name, reason).
			With("status", rill.Number(float64(response.StatusCode)))
	}
	switch data, err = p.text(response, data); {
	case errors.As(err, new(*http.MaxBytesError)):
		return body, web.TooLarge(p.name, p.maxResponseSize)
	case err != nil:
		return body, unusable(err.Error())
	case p.ResponseFormat == "text":
		body = rill.String(string(data))
	case strings.TrimSpace(string(data)) == "":
		body = rill.Dict(nil)
	default:
		if body, err = call.ParseJSON(data); err != nil {
			return body, unusable(`is not JSON; to get it as it is, set "responseFormat": "text"`)
		}
	}
	if p.ResponseShape != "full" {
		return body, nil
	}
	headers := map[string]rill.Value{}
	for name, values := range response.Header {
		headers[strings.ToLower(name)] = rill.String(strings.Join(values, ", "))
	}
	full := map[string]rill.Value{"status": rill.Number(float64(response.StatusCode)), "headers": rill.Dict(headers), "body": body}
	if len(p.At("url")) > 0 {
		full["links"] = links(response)
	}
	return rill.Dict(full), nil
}

// refused returns the error for a status other than 2xx. Credentials from the config or from the script's
// headers are blanked in the body.
func (p *endpoint) refused(sent *request, response *http.Response, body []byte) error {
	secrets := slices.Clip(p.secrets)
	for name := range sent.header {
		if web.IsCredential(name) {
			secrets.Add(name, sent.header.Get(name))
		}
	}
	body, _ = p.text(response, body) // The status is enough.
	return web.Refused(p.name, response.StatusCode, response.Header, secrets.Blank(string(body)))
}
