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

// optionalFields are those that a request can do without, each with what takes its place. Which of
// them a server refuses depends on the model, and only the server can tell.
var optionalFields = map[string]string{
	"max_tokens": "max_completion_tokens", "temperature": "", "top_p": "", "top_k": "", "stream_options": "", "include": "",
}

// unsupported tells the refusal of a field from that of its value, which the user must hear of.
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
		body, attempt := reword(original, refused), request.Clone(request.Context())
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

func reword(body []byte, refused map[string]string) []byte {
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
