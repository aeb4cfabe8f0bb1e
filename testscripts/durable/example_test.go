package durable

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"
)

func TestExampleBatch(t *testing.T) {
	if os.Getenv("RILLC_TEST_NO_SKIP") == "" {
		t.Skip("skipped: this links one more large binary; set RILLC_TEST_NO_SKIP=1")
	}
	d := newDesk(t)
	if err := os.CopyFS(d.dir, os.DirFS("../../examples/batch")); err != nil {
		t.Fatal(err)
	}
	d.start(compiler(), "build", "--strict", "--durable", "-o", "sort-letters", ".").ends(0, "", "^$")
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
	killed := d.start("./sort-letters", "--concurrency", "1")
	d.await("the third letter", func() bool { return asked.Load() == 3 })
	killed.kill()
	d.start("./sort-letters", "--concurrency", "1").ends(0, `twice.txt: billing\n{.*"billing": 1,\s+"delivery": 2.*"urgent": \[\s+"late.txt"\s+\]\n}`, "^$")
	if asked.Load() != 4 {
		t.Errorf("the model was asked %d times about three letters and one that was under way", asked.Load())
	}
}
