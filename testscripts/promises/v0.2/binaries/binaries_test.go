package binaries

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestPlain(t *testing.T) {
	d := newDesk(t, "plain")
	d.run("a b\nc d\n", "count", "words")
	d.run("a\n", "count", "words")
	d.run("", "endless")
	d.env = []string{"RILL_FORMAT=json"}
	d.run("a\n", "count", "words")
	d.Is(t, "transcripts/plain.txt")
}

// A binary's lists and strings claim their spare room in ways that those of a Go program, which
// may share them among goroutines, do not. So this script is kept in both forms.
func TestUpdates(t *testing.T) {
	d := newDesk(t, "updates")
	d.run("", "a", "b")
	d.Is(t, "transcripts/updates.txt")
}

func TestServed(t *testing.T) {
	d := newDesk(t, "served")
	for _, setting := range []string{"RILL_RECORD=journal", "RILL_REPLAY=journal"} {
		d.env = []string{setting}
		d.run("")
	}
	d.env = nil
	url := d.serve()
	d.post(url+"/run", `{"params": {"a": 2}}`)
	d.post(url+"/agents/add/run", `{"params": {"a": 2, "b": 5}}`)
	d.post(url+"/agents/add/run", `{"params": {"a": "two"}}`)
	d.post(url+"/agents/refuse/run", `{"params": {"why": "taken"}}`)
	d.Is(t, "transcripts/served.txt")
}

func TestDurable(t *testing.T) {
	d := newDesk(t, "durable")
	d.env = []string{"RILL_RUN=one"}
	d.run("")
	d.run("")
	d.build("runs")
	d.run("", `{"Verb": "cancel", "Args": ["one"]}`)
	d.Is(t, "transcripts/durable.txt")
}

func TestProject(t *testing.T) {
	if _, err := os.Stat("/bin/echo"); err != nil {
		t.Skip("skipped: the script runs echo")
	}
	d := newDesk(t, "project")
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = fmt.Fprintf(w, `{"path": %q, "metres": 1.5}`, r.URL.Path)
	}))
	defer api.Close()
	d.env = []string{"GREETING=ahoy", "HMAC_KEY=not a secret", "API_URL=" + api.URL}
	d.run("", "--name", "Ines")
	d.run("", "--name", "Omar", "--brief")

	url := d.serve()
	const params = `"params": {"name": "Ada", "brief": true}`
	d.post(url+"/agents/harbour/run", "{"+params+"}")
	d.request(http.MethodPost, url+"/runs", `{"id": "queued", `+params+"}")
	var state string
	d.await("the queued run", func() bool {
		state = d.request(http.MethodGet, url+"/runs/queued", "")
		return !strings.Contains(state, `"state":"queued"`) && !strings.Contains(state, `"state":"running"`)
	})
	d.Printf("%s", state)
	d.Is(t, "transcripts/project.txt")
}

func TestTests(t *testing.T) {
	d := newDesk(t, "tests")
	for _, name := range []string{"test_passes", "test_fails"} {
		d.run("", `{"Test": "`+name+`", "Outcome": "outcome"}`)
		data, err := os.ReadFile(filepath.Join(d.dir, "outcome"))
		if err != nil {
			t.Fatal(err)
		}
		var outcome struct {
			Logs    []string
			Probes  []struct{ Line, Count int }
			Failure struct {
				Code, File string
				Line       int
			}
		}
		if err := json.Unmarshal(data, &outcome); err != nil {
			t.Fatal(err)
		}
		d.Printf("%+v", outcome)
	}
	d.Is(t, "transcripts/tests.txt")
}

func (d *desk) post(url, body string) { d.Printf("%s", d.request(http.MethodPost, url, body)) }

// request gives the status, and those fields of the answer that are the same each time.
func (d *desk) request(method, url, body string) string {
	request, err := http.NewRequestWithContext(d.t.Context(), method, url, strings.NewReader(body))
	if err != nil {
		d.t.Fatal(err)
	}
	response, err := (&http.Client{Timeout: time.Minute}).Do(request)
	if err != nil {
		d.t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	data, _ := io.ReadAll(response.Body) // What is cut off is no JSON.
	var answer struct {
		State  string `json:"state,omitempty"`
		Result any    `json:"result,omitempty"`
		Code   string `json:"code,omitempty"`
		Field  string `json:"field,omitempty"`
	}
	if err := json.Unmarshal(data, &answer); err != nil {
		d.t.Fatalf("%s gave %s", url, data)
	}
	data, _ = json.Marshal(answer) // It came from JSON.
	return fmt.Sprintf("%d %s", response.StatusCode, data)
}
