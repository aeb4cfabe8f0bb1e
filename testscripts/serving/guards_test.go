package serving

import (
	"context"
	"io"
	"net"
	"strings"
	"testing"
	"time"
)

const hello = `{"params":{"name":"Ida"}}`

func TestToken(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t))
	for _, path := range []string{
		"/run", "/agents", "/agents/greet/run", "/v1/chat/completions", "/v1/models", "/chat", "/mcp", "/openapi.json", "/metrics",
		"/nowhere", "/health/../run", "/health/", "//health",
	} {
		for _, given := range []string{"", "Bearer", "Bearer wrong", "Bearer " + token + "x", "Basic " + token, token} {
			s.expect(path, "", "401 …", "Authorization", given)
			s.expect(path, hello, "401 …", "Authorization", given)
		}
	}
	s.expect("/health", "", "200 OK", "Authorization", "")
	s.expect("/run", hello, "200 …", "Authorization", "bearer "+token)
}

func TestBrowsers(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t), "RILL_HOSTS=Api.example.com")
	for _, path := range []string{"/run", "/mcp"} {
		s.expect(path, hello, "403 …RILL_HOSTS…", "Host", "rebound.example.com")
		s.expect(path, hello, "403 …origin…", "Origin", "http://other.example.com")
		s.expect(path, hello, "403 …origin…", "Origin", "http://127.0.0.1:1")
		s.expect(path, hello, "403 …origin…", "Origin", "null")
		s.expect(path, "", "403 …origin…", "Sec-Fetch-Site", "cross-site")
	}
	s.expect("/run", hello, "200 …", "Origin", s.url, "Sec-Fetch-Site", "same-origin")
	s.expect("/run", hello, "200 …", "Host", "localhost:1")
	s.expect("/run", hello, "200 …", "Host", "api.example.com", "Origin", "https://api.example.com")
}

// raw sends text as it is, and gives all that comes back until the server closes the connection.
func (s *server) raw(text string) string {
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
	if err != nil {
		return err.Error()
	}
	defer func() { _ = conn.Close() }()
	_ = conn.SetDeadline(time.Now().Add(patience))
	_, _ = io.WriteString(conn, text) // The server may answer before it has all.
	answer, _ := io.ReadAll(conn)
	return string(answer)
}

const requestHead = "POST /run HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer " + token + "\r\n"

func TestBadRequests(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t), "RILL_MAX_BODY=10KiB", "RILL_CLIENT_TIMEOUT=2s")
	for body, want := range map[string]string{
		`{"params":`:                            "400 …must be a JSON object: invalid JSON at line 1, column 11…",
		`[]`:                                    `400 {"error":"Request body must be a JSON object"…`,
		hello + "x":                             "400 …",
		`{"params":[]}`:                         `400 …"field":"params"}`,
		`{"params":{"name":"a"},"timeout":"1"}`: `400 …"field":"timeout"}`,
		`{"params":{"name":"` + "\xff" + `"}}`:  "400 …UTF-8…",
		`{"params":{"name":"a","times":1e999}}`: "400 …too large…",
		`{"a":` + strings.Repeat("[", 5000):     "400 …nested more than 100 deep…",
		`{"a":"` + strings.Repeat("x", 11<<10):  "413 …10240 bytes…",
		`{"params":{"name":"\"` + strings.Repeat("[", 200) + `"}}`: "200 …",
	} {
		s.expect("/run", body, want)
	}
	s.expect("/mcp", strings.Repeat("[", 5000), "400 …nested…")
	s.expect("/run", hello, "415 …", "Content-Encoding", "gzip")

	for name, c := range map[string]struct{ text, want string }{
		"not HTTP":      {"hello\r\n\r\n", "HTTP/1.1 400 …"},
		"large headers": {requestHead + "X: " + strings.Repeat("x", 40<<10) + "\r\n\r\n", "HTTP/1.1 431 …"},
		"large claim":   {requestHead + "Content-Length: 9999999999\r\n\r\n", "HTTP/1.1 413 …"},
		"large chunks":  {requestHead + "Transfer-Encoding: chunked\r\n\r\n3000\r\n" + strings.Repeat(" ", 0x3000), "HTTP/1.1 413 …"},
		"bad chunks":    {requestHead + "Transfer-Encoding: chunked\r\n\r\nzz\r\n", "HTTP/1.1 400 …malformed…"},
		"slow headers":  {requestHead, `HTTP/1.1 408 …within 2s","code":"TIMEOUT"}`},
		"slow body":     {requestHead + "Content-Length: 100\r\n\r\n{", `HTTP/1.1 408 …within 2s","code":"TIMEOUT"}`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if got := s.raw(c.text); !fits(got, c.want) || strings.Count(got, "HTTP/1.1") != 1 {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestClientThatStopsReading(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t), "RILL_CLIENT_TIMEOUT=2s", "RILL_MAX_ITERATIONS=0", "RILL_TIMEOUT=0")
	response, err := client.Do(s.request("/agents/count/run", `{"params":{"to":1e12}}`, "Accept", "text/event-stream"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	s.awaitCalls(0)
	s.expect("/metrics", "", `200 …rill_calls_total{handler="count",status="499"} 1…`)
}

func TestTimeouts(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t), "RILL_TIMEOUT=2s")
	for _, what := range []string{"wait", "spin", "stick"} {
		s.expect(actPath, `{"timeout":50,"params":{"what":"`+what+`"}}`, `504 {"error":"The call timed out after 50ms","code":"TIMEOUT"…`)
	}
	s.expect(actPath, `{"timeout":1e30,"params":{"what":"wait"}}`, `504 …after 2s…`)
	s.awaitCalls(1) // A host that ignores its context keeps its place.
	s.expect(actPath, act("release", ""), "200 …")
	s.awaitCalls(0)
}

func TestCallsAtOnce(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t), "RILL_MAX_CALLS=2")
	ctx, leave := context.WithCancel(t.Context())
	go send(s.request(actPath, act("wait", "")).WithContext(ctx))
	go send(s.request("/mcp", callTool(1, "act", `{"what":"wait"}`), mcpHeaders...).WithContext(ctx))
	s.awaitCalls(2)
	s.expect("/run", hello, `429 …limit of 2 calls…`)
	s.expect("/health", "", "200 OK")
	leave()
	s.awaitCalls(0)
	s.expect("/run", hello, "200 …")
}

func TestCallThatFillsMemory(t *testing.T) {
	t.Parallel()
	s := serve(t, probe(t), "RILL_MAX_MEMORY=32MiB")
	waiting := make(chan string)
	go func() { waiting <- send(s.request(actPath, act("wait", ""))) }()
	s.awaitCalls(1)
	s.expect(actPath, act("hoard", strings.Repeat("x", 500)), `500 …"code":"RILL_X021"…`)
	s.expect(actPath, act("release", ""), "200 …")
	if got := <-waiting; got != completed("true") {
		t.Errorf("another call got %s", got)
	}
}

func TestStopping(t *testing.T) {
	t.Parallel()
	for what, want := range map[string]string{"nap": completed("true"), "wait": "503 …stopping…"} {
		s := serve(t, probe(t))
		answer := make(chan string, 1)
		go func() { answer <- send(s.request(actPath, act(what, ""))) }()
		s.await("the call", func() bool { return len(answer) > 0 || s.metric("rill_calls_in_flight") == 1 })
		if s.terminate(); what == "wait" {
			s.await("the port to close", func() bool { return send(s.request("/health", "")) != "200 OK" })
			s.terminate()
		}
		if got := <-answer; !fits(got, want) {
			t.Errorf("%s: got %s, want %s", what, got, want)
		}
		s.expectExit(0)
		s.awaitOutput("probe closed")
	}
}
