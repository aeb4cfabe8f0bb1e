package testscripts

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

// example is a folder of examples/, copied and built.
type example struct {
	t   *testing.T
	dir string
	env []string
}

func buildExample(t *testing.T, name string, args ...string) *example {
	t.Parallel()
	e := &example{t: t, dir: t.TempDir()}
	if err := os.CopyFS(e.dir, os.DirFS(filepath.Join("..", "examples", name))); err != nil {
		t.Fatal(err)
	}
	build := exec.CommandContext(t.Context(), shared.rillc, slices.Concat([]string{"build", "--strict", "-o", "app.exe"}, args)...)
	build.Dir, build.Env = e.dir, shared.env
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return e
}

func (e *example) listen(handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	e.t.Cleanup(server.Close)
	return server.URL
}

// run checks the exit status, and that the output holds want, however it is spaced.
func (e *example) run(stdin io.Reader, status int, want string, args ...string) {
	e.t.Helper()
	app := exec.CommandContext(e.t.Context(), filepath.Join(e.dir, "app.exe"), args...)
	app.Dir, app.Env, app.Stdin = e.dir, slices.Concat(shared.env, e.env), stdin
	out, err := app.CombinedOutput()
	if app.ProcessState.ExitCode() != status || !strings.Contains(strings.Join(strings.Fields(string(out)), " "), want) {
		e.t.Errorf("%v: want status %d and %s\ngot %v\n%s", args, status, want, err, out)
	}
}

func TestExampleLogSummary(t *testing.T) {
	e := buildExample(t, "log-summary", "--allow=stdio", "summary.rill")
	sample, err := os.ReadFile(filepath.Join(e.dir, "sample.log"))
	if err != nil {
		t.Fatal(err)
	}
	e.run(strings.NewReader(strings.Repeat(string(sample), 2000)), 0,
		`{ "levels": { "ERROR": 6000, "INFO": 4000, "OTHER": 2000, "WARN": 2000 }, "top_errors": [ `+
			`{ "count": 4000, "message": "disk N is full" }, { "count": 2000, "message": "connection reset by peer" } ] }`)
	e.run(nil, 0, "the log is empty")
}

func TestExampleSalesReport(t *testing.T) {
	e := buildExample(t, "sales-report", "--allow=stdio", "report.rill")
	sample, err := os.ReadFile(filepath.Join(e.dir, "sample.csv"))
	if err != nil {
		t.Fatal(err)
	}
	const report = `month,region,sales,total,percent 2030-01,north,2,1246.25,65 2030-01,"south, coast",1,51.00,2.7 2030-02,north,1,620.00,32.3`
	e.run(strings.NewReader("\uFEFF"+string(sample)), 0, report)
	e.run(strings.NewReader(string(sample)+"1005,2030-03-01,east,Rope,n/a\r\n"), 1, `line 8, column amount: "n/a" is not a number`)
}

func TestExampleAPIClient(t *testing.T) {
	e := buildExample(t, "api-client", ".")
	var requests atomic.Int32
	e.env = []string{"API_TOKEN=token", "API_URL=" + e.listen(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Header.Get("Authorization") != "Bearer token":
			w.WriteHeader(http.StatusUnauthorized)
		case r.URL.Path == "/users/slow":
			<-r.Context().Done()
		case r.URL.Path != "/users/ada":
			w.WriteHeader(http.StatusNotFound)
		case requests.Add(1) == 1:
			w.WriteHeader(http.StatusServiceUnavailable)
		case requests.Load() == 2:
			w.Header().Set("Retry-After", "0")
			w.WriteHeader(http.StatusTooManyRequests)
		default:
			_, _ = fmt.Fprintf(w, `{"request": %d}`, requests.Load())
		}
	})}
	e.run(nil, 0, `{ "request": 3 }`, "--name", "ada")
	e.run(nil, 0, `{ "request": 3 }`, "--name", "ada")
	e.run(nil, 0, `{ "request": 4 }`, "--name", "ada", "--max_age", "0")
	e.run(nil, 3, "there is no user ada/../ada", "--name", "ada/../ada")
	e.run(nil, 1, "RILL-R082", "--name", "slow", "--patience", "50")
	e.env = append(e.env, "API_TOKEN=wrong")
	e.run(nil, 1, "#AUTH", "--name", "grace")
}

func TestExampleToolLoop(t *testing.T) {
	e := buildExample(t, "tool-loop", ".")
	const tools = `[{"function":{"name":"list_notes","description":"Lists the names of all notes",` +
		`"parameters":{"additionalProperties":false,"properties":{},"required":[],"type":"object"}},"type":"function"},` +
		`{"function":{"name":"read_note","description":"Gives the text of a note","parameters":{"additionalProperties":false,` +
		`"properties":{"name":{"description":"a name from list_notes","type":"string"}},"required":["name"],"type":"object"}},"type":"function"}]`
	use := func(name, args string) string {
		return fmt.Sprintf(`{"tool_calls": [{"id": "call", "function": {"name": %q, "arguments": %q}}]}, "finish_reason": "tool_calls"`, name, args)
	}
	turns := []struct{ told, reply string }{
		{"When are backups made?", use("list_notes", "")},
		{`["backups.md","releases.md"]`, use("read_note", `{"name": "../main.rill"}`)},
		{"leads out of its mount", use("read_note", `{"name": "backups.md"}`)},
		{"02:00 UTC", `{"content": "At 02:00."}, "finish_reason": "stop"`},
	}
	e.env = []string{"MODEL=m", "MODEL_KEY=key", "MODEL_URL=" + e.listen(func(w http.ResponseWriter, r *http.Request) {
		var request struct {
			Messages []struct{ Content string }
			Tools    json.RawMessage
		}
		if err := json.NewDecoder(r.Body).Decode(&request); err != nil || string(request.Tools) != tools {
			t.Errorf("got %v and the tools %s", err, request.Tools)
		}
		turn := turns[len(request.Messages)/2-1]
		if last := request.Messages[len(request.Messages)-1].Content; !strings.Contains(last, turn.told) {
			t.Errorf("the model was told %q, not %q", last, turn.told)
		}
		_, _ = fmt.Fprintf(w, "data: {\"choices\": [{\"delta\": %s}]}\n\ndata: [DONE]\n\n", turn.reply)
	})}
	e.run(nil, 0, `> list_notes {} > read_note {"name":"../main.rill"} > read_note {"name":"backups.md"} At 02:00.`, "--question", "When are backups made?")
}
