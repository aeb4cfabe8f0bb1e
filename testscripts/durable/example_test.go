package durable

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

var batch, mistypedBatch = buildBatch("batch", "$.urgent })"), buildBatch("mistyped", `$[$.name.replace($.name, "urgnet")] })`)

// buildBatch builds the example, with other text in its filter.
func buildBatch(name, filter string) func() string {
	return build("sort-"+name, func() []string {
		dir := filepath.Join(root, name)
		err := os.CopyFS(dir, os.DirFS("../../examples/batch"))
		source, readErr := os.ReadFile(filepath.Join(dir, "main.rill"))
		source = bytes.Replace(source, []byte("$.urgent })"), []byte(filter), 1)
		if err = errors.Join(err, readErr, os.WriteFile(filepath.Join(dir, "main.rill"), source, 0o600)); err != nil {
			panic(err)
		}
		return []string{"--durable", dir}
	})
}

func skipBatch(t *testing.T) {
	if os.Getenv("RILLC_TEST_NO_SKIP") == "" {
		t.Skip("skipped: this links more large binaries; set RILLC_TEST_NO_SKIP=1")
	}
}

func newBatchDesk(t *testing.T) desk {
	skipBatch(t)
	return newDesk(t)
}

func TestExampleBatch(t *testing.T) {
	d := newBatchDesk(t)
	if err := os.CopyFS(d.dir, os.DirFS("../../examples/batch")); err != nil {
		t.Fatal(err)
	}
	var asked atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		if asked.Add(1) == 3 {
			<-r.Context().Done()
			return
		}
		topic := map[bool]string{true: "billing", false: "delivery"}[strings.Contains(string(body), "charged")]
		verdict := fmt.Sprintf(`{"topic": %q, "urgent": %t}`, topic, strings.Contains(string(body), "wedding"))
		_, _ = fmt.Fprintf(w, "data: {\"choices\": [{\"delta\": {\"content\": %q}, \"finish_reason\": \"stop\"}]}\n\ndata: [DONE]\n\n", verdict)
	}))
	t.Cleanup(server.Close)
	d = d.with("RILL_RUN=monday", "MODEL=m", "MODEL_KEY=key", "MODEL_URL="+server.URL)
	killed := d.start(batch(), "--concurrency", "1")
	d.await("the third letter", func() bool { return asked.Load() == 3 })
	killed.kill()
	d.start(batch(), "--concurrency", "1").ends(0, `twice.txt: billing\n{.*"billing": 1,\s+"delivery": 2.*"urgent": \[\s+"late.txt"\s+\]\n}`, "^$")
	if asked.Load() != 4 {
		t.Errorf("the model was asked %d times about three letters and one that was under way", asked.Load())
	}
}

// thrifty is a model that refuses one letter until it is given credit. It counts the answers for each letter.
type thrifty struct {
	mu       sync.Mutex
	credit   bool
	answered map[string]int
}

const letters = 40

func (m *thrifty) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	letter := regexp.MustCompile(`letter \d+`).FindString(string(body))
	m.mu.Lock()
	defer m.mu.Unlock()
	if letter == "letter 37" && !m.credit {
		// An answer that is cut off by the failure would be asked for again, so the others go first.
		for len(m.answered) < letters-1 {
			m.mu.Unlock()
			time.Sleep(10 * time.Millisecond)
			m.mu.Lock()
		}
		time.Sleep(500 * time.Millisecond)
		http.Error(w, `{"error": {"message": "no credit"}}`, http.StatusPaymentRequired)
		return
	}
	m.answered[letter]++
	const reply = `{"choices": [{"delta": {"content": "{\"topic\": \"other\", \"urgent\": false}"}, "finish_reason": "stop"}], "usage": {"prompt_tokens": 10, "completion_tokens": 2}}`
	_, _ = io.WriteString(w, "data: "+reply+"\n\ndata: [DONE]\n\n")
}

// newLetters gives a desk with letters to sort, and the function that adds credit. At its end, the test checks that
// each letter was answered once.
func newLetters(d desk) (_ desk, pay func()) {
	m := &thrifty{answered: map[string]int{}}
	server := httptest.NewServer(m)
	for i := range letters {
		d.write(fmt.Sprintf("letters/%02d.txt", i), fmt.Sprint("letter ", i))
	}
	d.Cleanup(func() {
		server.Close()
		if counts := slices.Collect(maps.Values(m.answered)); len(counts) != letters || slices.Max(counts) != 1 {
			d.Errorf("the model has answered %v", m.answered)
		}
	})
	return d.with("MODEL=m", "MODEL_KEY=key", "MODEL_URL="+server.URL), func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.credit = true
	}
}

func TestExampleBatchOutlastsAWantOfCreditAndATypo(t *testing.T) {
	d, pay := newLetters(newBatchDesk(t).with("RILL_RUN=monday"))
	d.start(mistypedBatch()).ends(1, ".*", "no credit")
	pay()
	d.start(compiler(), "runs", "retry", "monday").ends(0, ".*with 80 calls kept.*", "")
	d.start(mistypedBatch()).ends(1, ".*", "has kept 80 calls(?s:.*)urgnet")
	d.runs("retry", "monday")
	d.start(batch()).ends(0, `.*"other": 40.*`, "has kept 81 calls")
	d.start(compiler(), "runs", "show", "monday").ends(0, `.*attempts: 3\ncalls: +82\ntokens: +480 \(400 in, 80 out\).*`, "")
}
