package fetch_test

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rillc/rillc/runtime/ext/fetch"
	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/rill"
)

// serveOne mounts one endpoint, named e.
func serveOne(t *testing.T, settings, endpoint string, handler http.HandlerFunc) api {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return api{x.Open(t, fetch.New, `{%s "baseUrl": "%s/v1?key=%s", "endpoints": {"e": {"path": "/x", %s}}}`, settings, server.URL, x.Secret, endpoint), server, t}
}

func TestABodyCanBeOneValue(t *testing.T) {
	const endpoint = `"method": "POST", "body": %q, "params": [{"name": "data", "type": %q, "location": "body", "required": false}]`
	for _, test := range []struct{ body, typ, args, want string }{
		{"whole", "dict", `[{"a": "<"}]`, `application/json {\"a\":\"<\"}`},
		{"whole", "list", `[[1, null]]`, `application/json [1,null]`},
		{"whole", "string", `["a"]`, `application/json \"a\"`},
		{"whole", "dict", `[]`, ``},
		{"text", "string", `["a,\"é\""]`, `text/plain; charset=utf-8 a,\"é\"`},
	} {
		serveOne(t, "", fmt.Sprintf(endpoint, test.body, test.typ), echo).call("e", test.args).Gives(t, `"`+strings.TrimSpace("POST /v1/x?KEY "+test.want)+`"`)
	}
	legacy := serveOne(t, `"headers": {"Content-Type": "text/csv; charset=windows-1252"},`, fmt.Sprintf(endpoint, "text", "string"), func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		_, _ = fmt.Fprintf(w, `"%x"`, body)
	})
	legacy.call("e", `["é€"]`).Gives(t, `"e980"`)
	legacy.call("e", `["日"]`).Fails(t, "INVALID_INPUT invalid_argument")
}

func TestNullCanBeSent(t *testing.T) {
	a := serveOne(t, "", `"method": "PATCH", "params": [
		{"name": "owner", "type": "string", "location": "body", "required": false, "nullable": true},
		{"name": "more", "type": "dict", "location": "body", "required": false}]`, echo)
	a.call("e", `[null, null]`).Gives(t, `"PATCH /v1/x?KEY application/json {\"owner\":null}"`)
	a.call("e", `[]`).Gives(t, `"PATCH /v1/x?KEY application/json {}"`)
	x.Call(a.Call(t.Context(), "e", rill.String("a"), rill.Dict(map[string]rill.Value{"due": rill.Nil()}))).
		Gives(t, `"PATCH /v1/x?KEY application/json {\"more\":{\"due\":null},\"owner\":\"a\"}"`)
}

func TestIntegersKeepTheirDigits(t *testing.T) {
	const id = "1234567890123456789"
	a := serveOne(t, "", `"method": "POST", "params": [{"name": "q", "type": "number", "location": "query"}, {"name": "X-Note", "type": "number", "location": "header"},
		{"name": "b", "type": "number", "location": "body", "defaultValue": `+id+`}]`, echo)
	a.call("e", `[`+id+`, `+id+`]`).Gives(t, strings.ReplaceAll(`"POST /v1/x?KEY&q=ID ID application/json {\"b\":ID}"`, "ID", id))
	x.Call(fmt.Sprint(serve(t, "", reply(200, id)).call("get", `[]`).Result), nil).Gives(t, `"`+id+`"`)
}

func TestALinkIsFollowedOnlyUnderBaseURL(t *testing.T) {
	a := serveOne(t, `"responseShape": "full",`, `"method": "GET", "params": [
		{"name": "q", "type": "string", "location": "query"}, {"name": "page", "type": "string", "location": "url", "required": false}]`,
		func(w http.ResponseWriter, r *http.Request) {
			w.Header().Add("Link", `<?after=a,b>; title="1, 2; rel=last"; rel="next prefetch", <http://`+r.Host+`/v1/x>; REL=first`)
			echo(w, r)
		})
	field := func(o x.Outcome, key string) x.Outcome {
		value, _ := o.Result.(rill.Value).Get(key)
		return x.Call(value, o.Err)
	}
	base := a.server.URL + "/v1"
	field(a.call("e", `["q", ""]`), "links").Gives(t, fmt.Sprintf(`{"next": "%s/x?after=a,b", "prefetch": "%[1]s/x?after=a,b", "first": "%[1]s/x"}`, base))
	field(a.call("e", `[{"page": "`+base+`/x?after=a,b"}]`), "body").Gives(t, `"GET /v1/x?after=a,b&KEY"`)
	field(a.call("e", `["q", "/v1/y?key=other"]`), "body").Gives(t, `"GET /v1/y?key=other"`)
	other := serve(t, "", func(http.ResponseWriter, *http.Request) { t.Error("another server was asked") }).server.URL
	for _, link := range []string{other + "/v1/x", other[len("http:"):] + "/v1/x", base + "2/x", base + "/../x", base + "/%2e%2e/x", base + "/..%5Cx", base + "/..;/x", "/x", "%"} {
		a.call("e", `["q", "`+link+`"]`).Fails(t, "INVALID_INPUT invalid_argument")
	}
}

func TestARequestIsRepeatedOnlyWhereThatIsSafe(t *testing.T) {
	const reset, cutOff = 0, 1
	const keyed = `"method": "POST", "headers": {"Idempotency-Key": "k"}`
	for _, test := range []struct {
		endpoint string
		failure  int
		want     int32
	}{
		{`"method": "POST"`, 504, 1}, {`"method": "PATCH"`, 502, 1}, {`"method": "POST"`, reset, 1}, {`"method": "POST"`, 503, 2}, {`"method": "POST"`, 429, 2},
		{keyed, 504, 2}, {keyed, reset, 2}, {`"method": "PUT"`, 502, 2}, {`"method": "GET"`, 504, 2}, {`"method": "GET"`, reset, 2}, {`"method": "GET"`, cutOff, 2},
	} {
		var requests atomic.Int32
		outcome := serveOne(t, `"retries": 3, "retryDelay": 1,`, test.endpoint, func(w http.ResponseWriter, r *http.Request) {
			switch {
			case requests.Add(1) > 1:
			case test.failure == reset:
				panic(http.ErrAbortHandler)
			case test.failure == cutOff:
				reply(200, "1", "Content-Length", "9")(w, r)
			default:
				w.WriteHeader(test.failure)
			}
		}).call("e", `[]`)
		if requests.Load() != test.want || (outcome.Err == nil) != (test.want == 2) {
			t.Errorf("%v: got %d requests and %v", test, requests.Load(), outcome.Err)
		}
	}
}

func TestAPostThatWasAnsweredWithARedirectIsNotRepeated(t *testing.T) {
	gone := httptest.NewServer(nil)
	gone.Close()
	var requests atomic.Int32
	serveOne(t, `"retries": 3, "retryDelay": 1,`, `"method": "POST"`, func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		http.Redirect(w, r, gone.URL, http.StatusSeeOther)
	}).call("e", `[]`).Fails(t, "UNAVAILABLE connection_failed")
	x.Call(requests.Load(), nil).Gives(t, `1`)
}

func TestADeclaredCharsetIsRead(t *testing.T) {
	for _, test := range []struct{ charset, body, want string }{
		{"windows-1252", "\x80\x81", `"€\u0081"`}, {`"Shift_JIS"`, "\x93\xfa", `"日"`}, {"koi8-r", "\xf1", `"Я"`}, {"latin1", "\xe9", `"é"`},
		{"utf-16be", "\x65\xe5", `"日"`}, {"ISO-8859-1", "é", `"é"`}, {"koi8-r", "\uFEFFé", `"é"`}, {"binary", "é", `"é"`},
	} {
		serve(t, `"responseFormat": "text",`, reply(200, test.body, "Content-Type", "text/plain; charset="+test.charset)).call("get", `[]`).Gives(t, test.want)
	}
	serve(t, `"responseFormat": "text",`, reply(200, "\xe9", "Content-Type", "text/plain; charset=odd")).call("get", `[]`).Fails(t, "PROTOCOL unexpected_response_format")
}

func TestAConfiguredAcceptEncodingIsUndone(t *testing.T) {
	compressing := func(w http.ResponseWriter, r *http.Request) {
		var packed bytes.Buffer
		coding, _, _ := strings.Cut(r.Header.Get("Accept-Encoding"), ",")
		if writer := map[string]io.WriteCloser{"gzip": gzip.NewWriter(&packed), "deflate": zlib.NewWriter(&packed)}[coding]; writer != nil {
			_, _ = io.WriteString(writer, "[1]"+strings.Repeat(" ", 1000))
			_ = writer.Close()
		}
		reply(200, packed.String(), "Content-Encoding", coding)(w, r)
	}
	for _, accepted := range []string{"gzip", "deflate", "br, gzip", "zstd"} {
		endpoint := `"method": "GET", "headers": {"Accept-Encoding": "` + accepted + `"}`
		serveOne(t, "", endpoint, compressing).call("e", `[]`).Gives(t, `[1]`)
		serveOne(t, `"maxResponseSize": 500,`, endpoint, compressing).call("e", `[]`).Fails(t, "PROTOCOL response_too_large")
	}
	serve(t, `"responseFormat": "text",`, reply(200, "?", "Content-Encoding", "br")).call("get", `[]`).Fails(t, "PROTOCOL unexpected_response_format")
}

func TestOnlyCredentialsAreBlanked(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, password, _ := r.BasicAuth()
		reply(401, fmt.Sprintf("application/json in production orders: %s, %s, %s", r.Header.Get("Authorization"), password, r.Header.Get("X-Token")))(w, r)
	}))
	t.Cleanup(server.Close)
	basic := base64.StdEncoding.EncodeToString([]byte("ada:password"))
	for url, header := range map[string]string{
		server.URL: `"Authorization": "Basic ` + basic + `",`, strings.Replace(server.URL, "//", "//ada:password@", 1): "",
	} {
		e := x.Open(t, fetch.New, `{"baseUrl": "%s/orders", "headers": {%s "Content-Type": "application/json", "X-Stage": "production"},
			"endpoints": {"e": {"method": "GET", "path": "/", "params": [{"name": "X-Token", "type": "string", "location": "header"}]}}}`, url, header)
		err := x.Call(e.Call(t.Context(), "e", rill.String("letmein"))).Fails(t, "AUTH authentication_failed")
		if got := strings.Replace(err.Payload["body"].Text(), "Basic ", "", 1); got != "application/json in production orders: [redacted], [redacted], [redacted]" {
			t.Error(got)
		}
	}
}
