package durable

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
)

const secret = "sk-a-\"secret\"-key"

// model calls the tool in its first three turns. It words each reply anew, as a real one would.
type model struct {
	mu sync.Mutex
	// asked has "turn N" or "charge N" for each request, and keys the Idempotency-Key of each charge.
	asked, keys []string
	// stalls are the requests that get half an answer the first time.
	stalls []string
	// refuses are the requests that get a 402 the first time.
	refuses []string
}

func (m *model) serve(d desk) desk {
	server := httptest.NewServer(m)
	d.Cleanup(server.Close)
	return d.with("URL="+server.URL, "KEY="+secret)
}

func (m *model) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var body struct {
		Messages []json.RawMessage
		N        int
	}
	_ = json.NewDecoder(r.Body).Decode(&body)
	turn := (len(body.Messages) + 1) / 2
	what := fmt.Sprint("turn ", turn)
	m.mu.Lock()
	if r.URL.Path == "/charge" {
		what, m.keys = fmt.Sprint("charge ", body.N), append(m.keys, r.Header.Get("Idempotency-Key"))
	}
	stalls := slices.Contains(m.stalls, what) && !slices.Contains(m.asked, what)
	refuses := slices.Contains(m.refuses, what) && !slices.Contains(m.asked, what)
	if refuses {
		m.asked = append(m.asked, what)
	}
	m.mu.Unlock()
	if refuses {
		http.Error(w, `{"error": {"message": "no credit"}}`, http.StatusPaymentRequired)
		return
	}
	say := func(choice string) {
		_, _ = fmt.Fprintf(w, "data: {\"choices\": [%s]}\n\n", choice)
		w.(http.Flusher).Flush()
	}
	if r.URL.Path != "/charge" {
		w.Header().Set("Content-Type", "text/event-stream")
		say(fmt.Sprintf(`{"delta": {"content": "(%d %t)"}}`, turn, stalls))
	}
	m.mu.Lock()
	m.asked = append(m.asked, what)
	m.mu.Unlock()
	switch {
	case stalls:
		<-r.Context().Done()
		return
	case r.URL.Path == "/charge":
		_, _ = fmt.Fprintf(w, "paid %d by %s", body.N, r.Header.Get("Authorization"))
		return
	case turn <= 3:
		say(fmt.Sprintf(`{"delta": {"tool_calls": [{"id": "c", "function": {"name": "charge", "arguments": "{\"n\": %d}"}}]}, "finish_reason": "tool_calls"}`, turn))
	default:
		say(`{"delta": {}, "finish_reason": "stop"}`)
	}
	_, _ = io.WriteString(w, "data: [DONE]\n\n")
}

func (m *model) wasAsked(what string) func() bool {
	return func() bool {
		m.mu.Lock()
		defer m.mu.Unlock()
		return slices.Contains(m.asked, what)
	}
}

func answerWith(key string) string {
	return strings.ReplaceAll("(1 false)paid 1 by KEY(2 false)paid 2 by KEY(3 false)paid 3 by KEY(4 false)", "KEY", key)
}

func TestAToolLoopKeepsItsTurns(t *testing.T) {
	m := &model{stalls: []string{"charge 2", "turn 3"}}
	bare := newDesk(t)
	d := m.serve(bare).with("RILL_RUN=one")
	for _, stall := range m.stalls {
		p := d.start(agent(), "--question", "why")
		d.await(stall, m.wasAsked(stall))
		p.kill()
	}
	d.start(agent(), "--question", "why").ends(0, regexp.QuoteMeta(answerWith(secret)), "^$")
	m.mu.Lock()
	defer m.mu.Unlock()
	if got, want := strings.Join(m.asked, ", "), "turn 1, charge 1, turn 2, charge 2, charge 2, turn 3, turn 3, charge 3, turn 4"; got != want {
		t.Fatalf("the requests were %s, not %s", got, want)
	}
	if m.keys[1] != m.keys[2] || len(slices.Compact(slices.Clone(m.keys))) != 3 {
		t.Errorf("want one key for the two attempts at a charge, and another for each other charge: %q", m.keys)
	}
	journal := d.runs("show", "--journal", "one") + "\n"
	if strings.Count(journal, `"kind":"turn"`) != 4 || strings.Contains(d.read("rill-runs.db")+d.read("rill-runs.db-wal"), "sk-a-") {
		t.Errorf("want four turns and no secret in the store:\n%s", journal)
	}
	d.write("journal", journal)
	bare.with("RILL_REPLAY=journal").start(agent()).ends(0, regexp.QuoteMeta(answerWith("${KEY}")), "^$")
}

func TestARetriedToolLoopKeepsItsTurns(t *testing.T) {
	m := &model{refuses: []string{"turn 3"}}
	d := m.serve(newDesk(t)).with("RILL_RUN=one")
	d.start(agent(), "--question", "why").ends(1, "", "no credit")
	d.runs("retry", "one")
	d.start(agent(), "--question", "why").ends(0, regexp.QuoteMeta(answerWith(secret)), "")
	m.mu.Lock()
	defer m.mu.Unlock()
	if got, want := strings.Join(m.asked, ", "), "turn 1, charge 1, turn 2, charge 2, turn 3, turn 3, charge 3, turn 4"; got != want {
		t.Errorf("the requests were %s, not %s", got, want)
	}
}

func TestRoutes(t *testing.T) {
	m := &model{stalls: []string{"turn 2"}}
	d := m.serve(newDesk(t))
	server := d.with("RILL_SERVE=127.0.0.1:0", "RILL_TOKEN=sesame", "RILL_WORKER=0").start(agent())
	var url string
	d.await("the server", func() bool {
		url = regexp.MustCompile(`http://[0-9.:]+\b`).FindString(server.stderr.String())
		return url != ""
	})
	token := "sesame"
	send := func(method, path, body string) string {
		request, _ := http.NewRequest(method, url+path, strings.NewReader(body))
		request.Header.Set("Authorization", "Bearer "+token)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = response.Body.Close() }()
		data, _ := io.ReadAll(response.Body)
		return fmt.Sprint(response.StatusCode, " ", string(data))
	}
	want := func(method, path, body, pattern string) {
		t.Helper()
		if got := send(method, path, body); !regexp.MustCompile("^" + pattern).MatchString(got) {
			t.Errorf("%s %s: want %s, got %s", method, path, pattern, got)
		}
	}
	const why = `{"id": "a/1", "params": {"question": "why"}}`
	want("POST", "/runs", why, `202 {"id":"a/1","state":"queued"`)
	want("POST", "/runs", why, `200 {"id":"a/1","state":"queued"`)
	want("POST", "/runs", `{"id": "a/1", "params": {"question": "how"}}`, `409 `)
	want("POST", "/runs", `{"params": {"question": 3}}`, `400 .*"field":"question"`)
	want("POST", "/runs", `{"id": 3, "params": {"question": ""}}`, `400 .*"field":"id"`)
	want("POST", "/runs", `{"id": "empty", "params": {"question": ""}}`, `202 `)
	want("POST", "/runs", `{"id": "gone", "params": {"question": "why"}}`, `202 `)
	want("DELETE", "/runs/gone", "", `200 {"id":"gone","state":"cancelled"`)
	want("GET", "/runs/none", "", `404 `)
	want("GET", "/openapi.json", "", `200 (?s:.*)"/runs/{id}"`)

	worker := d.with("RILL_WORKER=2").start(agent())
	d.await("the second turn", m.wasAsked("turn 2"))
	want("GET", "/runs/a%2F1", "", `200 {"id":"a/1","state":"running"`)
	worker.signal(os.Kill)
	worker = d.with("RILL_WORKER=2").start(agent())
	d.awaitState("a/1", "completed")
	d.awaitState("empty", "failed")
	result, _ := json.Marshal(answerWith(secret))
	want("GET", "/runs/a%2F1", "", `200 .*"state":"completed".*"result":`+regexp.QuoteMeta(string(result)))
	want("GET", "/runs/empty", "", `200 .*"state":"failed".*"error":"no question","code":"INVALID_INPUT"`)
	want("DELETE", "/runs/empty", "", `409 `)
	want("POST", "/runs/empty/retry", "", `202 {"id":"empty","state":"queued".*"kept":0`)
	want("POST", "/runs/a%2F1/retry", "", `409 `)
	want("POST", "/runs/none/retry", "", `404 `)
	d.write("journal", d.runs("show", "--journal", "a/1")+"\n")
	d.with("RILL_REPLAY=journal").start(agent()).ends(0, regexp.QuoteMeta(string(result)), "^$")
	d.with("RILL_SERVE=127.0.0.1:0", "RILL_REPLAY=journal").start(agent()).ends(2, "", "does not go with RILL_SERVE")
	token = "wrong"
	want("GET", "/runs/empty", "", `401 `)
	for _, p := range []*process{worker, server} {
		p.signal(syscall.SIGTERM)
		p.ends(0, "", "")
	}
}
