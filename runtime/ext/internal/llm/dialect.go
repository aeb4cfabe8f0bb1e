package llm

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"regexp"
	"sync/atomic"
)

// Servers and models differ in the optional fields that they accept, and nothing but a refusal tells which. So a
// request is first sent as it is. If the answer is a 400 or a 422 that names an optional field as unsupported,
// the request is sent again without that field, or with its replacement. Once such a request succeeds, the
// connection remembers the refused fields, so the extra round trips are not repeated.

// optionalFields maps each field that a request can do without to the name of its replacement, or to "".
var optionalFields = map[string]string{
	"max_tokens": "max_completion_tokens", "temperature": "", "top_p": "", "top_k": "", "stream_options": "", "include": "",
}

// unsupported matches a message that refuses a field as such. One that refuses only the field's value must reach
// the user.
var unsupported = regexp.MustCompile(`(?i)unsupported|not support|deprecated|removed|not permitted|unrecognized|unknown (field|name|param)`)

// dialect has the optional fields that a server has refused, each with what takes its place.
type dialect struct {
	refused atomic.Pointer[map[string]string]
}

// send repeats a request without each optional field that the server refuses. If that helps, it
// leaves them out from then on.
func (d *dialect) send(request *http.Request, next func(*http.Request) (*http.Response, error)) (*http.Response, error) {
	original, err := io.ReadAll(request.Body)
	if err != nil {
		return nil, err
	}
	refused := map[string]string{}
	if known := d.refused.Load(); known != nil {
		maps.Copy(refused, *known)
	}
	for {
		body, attempt := withoutRefused(original, refused), request.Clone(request.Context())
		attempt.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(body)), nil }
		attempt.Body, attempt.ContentLength = io.NopCloser(bytes.NewReader(body)), int64(len(body))
		response, err := next(attempt)
		if err != nil {
			return response, err
		}
		if response.StatusCode != http.StatusBadRequest && response.StatusCode != http.StatusUnprocessableEntity {
			if response.StatusCode == http.StatusOK && len(refused) > 0 {
				d.refused.Store(&refused)
			}
			return response, nil
		}
		answer, _ := io.ReadAll(response.Body) // The status is enough.
		_ = response.Body.Close()
		response.Body = io.NopCloser(bytes.NewReader(answer))
		more := refusedFields(body, answer)
		if len(more) == 0 {
			return response, nil
		}
		maps.Copy(refused, more)
	}
}

func membersOf(body []byte) (members map[string]json.RawMessage) {
	_ = json.Unmarshal(body, &members) // The SDK wrote it.
	return members
}

// refusedFields gives the optional fields of a body that an answer refuses.
func refusedFields(body, answer []byte) map[string]string {
	names := func(field string) bool { return regexp.MustCompile(`\b` + field + `\b`).Match(answer) }
	members, refused := membersOf(body), map[string]string{}
	for name, otherwise := range optionalFields {
		if members[name] != nil && unsupported.Match(answer) && names(name) && (otherwise == "" || names(otherwise)) {
			refused[name] = otherwise
		}
	}
	return refused
}

func withoutRefused(body []byte, refused map[string]string) []byte {
	if len(refused) == 0 {
		return body
	}
	members := membersOf(body)
	for name, otherwise := range refused {
		if members[name] != nil && otherwise != "" {
			members[otherwise] = members[name]
		}
		delete(members, name)
	}
	body, _ = json.Marshal(members) // They are JSON.
	return body
}
