package fetch_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/ext/fetch"
	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
)

const endpoints = `{
	"get": {"method": "GET", "path": "/x"},
	"full": {"method": "GET", "path": "/x", "responseShape": "full", "responseFormat": "text", "description": "d"},
	"item": {"method": "GET", "path": "/my items/:id/:id_2:get?fixed=1", "params": [
		{"name": "id", "type": "string", "location": "path"},
		{"name": "id_2", "type": "number", "location": "path", "defaultValue": 2},
		{"name": "q", "type": "string", "location": "query", "required": false},
		{"name": "X-Note", "type": "string", "location": "header", "required": false}]},
	"post": {"method": "POST", "path": "/x", "params": [
		{"name": "a", "type": "dict", "location": "body"}, {"name": "b", "type": "bool", "location": "body", "required": false}]},
	"form": {"method": "PUT", "path": "/x", "body": "form", "params": [{"name": "a", "type": "list", "location": "body"}]}}`

type api struct {
	*fetch.Extension
	server *httptest.Server
	t      *testing.T
}

func serve(t *testing.T, settings string, handler http.HandlerFunc) api {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return api{x.Open(t, fetch.New, `{%s "baseUrl": "%s/v1/?key=%s", "headers": {"Authorization": "Bearer %[3]s", "X-Key": %[3]q}, "endpoints": %s}`,
		settings, server.URL, x.Secret, endpoints), server, t}
}

func (a api) call(name, args string) x.Outcome {
	return x.Call(a.Call(a.t.Context(), name, x.Value(args).Items()...))
}

func echo(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	uri := strings.Replace(r.RequestURI, "key="+x.Secret, "KEY", 1)
	_, _ = fmt.Fprintf(w, "%q", strings.Join(strings.Fields(fmt.Sprintln(r.Method, uri, r.Header.Get("X-Note"), r.Header.Get("Content-Type"), string(body))), " "))
}

func reply(status int, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for i := 0; i < len(header); i += 2 {
			w.Header().Set(header[i], header[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func TestArgumentsStayText(t *testing.T) {
	a := serve(t, "", echo)
	a.call("item", `["../a b?c#d\n%2F:id_2", 1.5, "x&y=1#\r\n", "$(id); /?"]`).
		Gives(t, `"GET /v1/my%20items/..%2Fa%20b%3Fc%23d%0A%252F%3Aid_2/1.5:get?KEY&fixed=1&q=x%26y%3D1%23%0D%0A $(id); /?"`)
	a.call("item", `["a", null, "b"]`).Gives(t, `"GET /v1/my%20items/a/2:get?KEY&fixed=1&q=b"`)
	a.call("item", `[{"id": "a", "X-Note": "n"}]`).Gives(t, `"GET /v1/my%20items/a/2:get?KEY&fixed=1 n"`)
	a.call("post", `[{"k": [1]}, false]`).Gives(t, `"POST /v1/x?KEY application/json {\"a\":{\"k\":[1]},\"b\":false}"`)
	a.call("form", `[["x&y", 2]]`).Gives(t, `"PUT /v1/x?KEY application/x-www-form-urlencoded a=x%26y&a=2"`)
	for _, args := range []string{`[".."]`, `["."]`, `[""]`, `["a", 1, "", "v\r\nX-Other: 1"]`} {
		a.call("item", args).Fails(t, "INVALID_INPUT invalid_argument")
	}
	for _, args := range []string{`[]`, `[1]`, `[{"idd": "a"}]`} {
		a.call("item", args).Fails(t, "RILL_R001")
	}
	a.call("get", `[1]`).Fails(t, "RILL_R045")
	x.Call(a.Endpoints()[1], nil).Gives(t, `{"name": "full", "method": "GET", "path": "/x", "description": "d"}`)
}

func TestBodies(t *testing.T) {
	serve(t, "", reply(200, "\uFEFF"+`{"a": null, "b": [1]}`)).call("get", `[]`).Gives(t, `{"b": [1]}`)
	serve(t, "", reply(204, "")).call("get", `[]`).Gives(t, `{}`)
	serve(t, "", reply(200, "<html>")).call("get", `[]`).Fails(t, "PROTOCOL unexpected_response_format")
	serve(t, `"maxResponseSize": 4,`, reply(200, "12345")).call("get", `[]`).Fails(t, "PROTOCOL response_too_large")
	serve(t, "", reply(200, "1", "Content-Length", "9")).call("get", `[]`).Fails(t, "UNAVAILABLE connection_failed")
	serve(t, "", reply(201, "\xe9", "Content-Type", "text/plain; charset=ISO-8859-1", "Date", "now")).call("full", `[]`).
		Gives(t, `{"status": 201, "body": "é", "headers": {"content-length": "1", "content-type": "text/plain; charset=ISO-8859-1", "date": "now"}}`)
}

func TestStatusesBecomeAtoms(t *testing.T) {
	for status, want := range map[int]string{
		304: "PROTOCOL unexpected_status", 400: "INVALID_INPUT client_error", 401: "AUTH authentication_failed", 402: "QUOTA_EXCEEDED quota_exceeded",
		403: "FORBIDDEN forbidden", 404: "NOT_FOUND not_found", 408: "TIMEOUT request_timeout", 409: "CONFLICT conflict",
		422: "INVALID_INPUT client_error", 429: "RATE_LIMIT rate_limit_exceeded", 500: "UNAVAILABLE server_error", 503: "UNAVAILABLE server_error",
	} {
		err := serve(t, "", reply(status, `{"message": "bad key `+x.Secret+`"}`)).call("get", `[]`).Fails(t, want)
		if err.Payload["status"].Number() != float64(status) || status != 304 && !strings.HasSuffix(err.Message, ": bad key [redacted]") {
			t.Errorf("%d: got %v with %v", status, err, err.Payload)
		}
	}
}

func TestRetryAfter(t *testing.T) {
	for header, want := range map[string]time.Duration{
		"120": 2 * time.Minute, "Wed, 21 Oct 2015 07:29:30 GMT": 90 * time.Second, "Wed, 21 Oct 2015 07:00:00 GMT": 0, "soon": -1, "-5": -1,
	} {
		// A wait of over a minute is the script's to decide on, whatever the retries.
		a := serve(t, `"retries": 1, "retryDelay": 0,`, reply(429, "", "Retry-After", header, "Date", "Wed, 21 Oct 2015 07:28:00 GMT"))
		if got, ok := a.call("get", `[]`).Fails(t, "RATE_LIMIT rate_limit_exceeded").Payload["retry_after"]; ok != (want >= 0) || ok && got.Duration() != want {
			t.Errorf("%s: got %v", header, got)
		}
	}
}

func TestOnlyPassingFailuresAreRetried(t *testing.T) {
	for status, want := range map[int]int32{429: 3, 503: 3, 500: 1, 404: 1} {
		var requests atomic.Int32
		outcome := serve(t, `"retries": 5, "retryDelay": 1,`, func(w http.ResponseWriter, r *http.Request) {
			if requests.Add(1) < 3 {
				w.WriteHeader(status)
			}
			echo(w, r)
		}).call("post", `[{}]`)
		if requests.Load() != want {
			t.Errorf("%d: got %d requests", status, requests.Load())
		} else if want == 3 {
			outcome.Gives(t, `"POST /v1/x?KEY application/json {\"a\":{}}"`)
		}
	}
}

func TestARedirectCarriesNoCredentialsToAnotherHost(t *testing.T) {
	tell := func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, strconv.FormatBool(strings.Contains(fmt.Sprint(r.Header, r.URL), x.Secret)))
	}
	other := serve(t, "", tell).server.URL
	serve(t, "", reply(302, "", "Location", other)).call("get", `[]`).Gives(t, `false`)
	serve(t, "", reply(307, "", "Location", other)).call("post", `[{}]`).Fails(t, "PROTOCOL bad_redirect")
	serve(t, "", reply(302, "", "Location", "/again")).call("get", `[]`).Fails(t, "PROTOCOL bad_redirect")
	home := http.NewServeMux()
	home.Handle("/v1/x", reply(302, "", "Location", "/moved"))
	home.HandleFunc("/moved", tell)
	serve(t, "", home.ServeHTTP).call("get", `[]`).Gives(t, `true`)
}

func TestTimeoutsAndDeadServers(t *testing.T) {
	a := serve(t, `"timeout": 20,`, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	a.call("get", `[]`).Fails(t, "TIMEOUT request_timeout")
	serve(t, "", func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }).call("get", `[]`).Fails(t, "UNAVAILABLE connection_failed")

	ctx, cancel := context.WithCancel(t.Context())
	waiting := serve(t, `"retries": 9, "retryDelay": 60000,`, func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(503)
		time.AfterFunc(20*time.Millisecond, cancel)
	})
	if _, err := waiting.Call(ctx, "get"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestMaxConcurrent(t *testing.T) {
	var active atomic.Int32
	a := serve(t, `"maxConcurrent": 2,`, func(w http.ResponseWriter, _ *http.Request) {
		within := active.Add(1) <= 2
		time.Sleep(2 * time.Millisecond)
		active.Add(-1)
		_, _ = fmt.Fprint(w, within)
	})
	outcomes := make([]x.Outcome, 12)
	var calls sync.WaitGroup
	for i := range outcomes {
		calls.Go(func() { outcomes[i] = a.call("get", `[]`) })
	}
	calls.Wait()
	for _, outcome := range outcomes {
		outcome.Gives(t, `true`)
	}
}
