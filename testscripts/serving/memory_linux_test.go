package serving

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

var (
	everyBody   = flag.Bool("every-body", false, "crowd the server with every form of large body, and not only the quick ones")
	memoryLimit = flag.Int("memory-limit", 100, "the MiB that the crowded server may use")
)

const largestBody = 4 << 20

// filled gives a body of nearly the largest size, whose … is filled with the items that item makes.
func filled(frame string, item func(i int) string) string {
	var items strings.Builder
	for i := 0; items.Len() < largestBody-len(frame)-100; i++ {
		items.WriteString(item(i))
	}
	return strings.Replace(frame, "…", strings.TrimSuffix(items.String(), ","), 1)
}

func each(item string) func(int) string { return func(int) string { return item } }

func (s *server) peakMemory() int {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.process.Process.Pid))
	if err != nil {
		s.t.Fatal(err)
	}
	kilobytes, _ := strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]))
	return kilobytes << 10
}

func TestLargeBodiesStayWithinTheMemoryLimit(t *testing.T) {
	const clients, padded = 64, `{"params":{"text":"a","pad":[…]}}`
	limit := *memoryLimit << 20
	keyed := func(frame string) func(int) string { return func(i int) string { return fmt.Sprintf(frame, i) } }
	for name, c := range map[string]struct {
		path, frame string
		item        func(int) string
		quick       bool
	}{
		"text":        {"/run", `{"params":{"text":"…"}}`, each(`some text\n`), true},
		"records":     {"/run", padded, each(`{"a":[1]},`), true},
		"numbers":     {"/run", padded, each(`12,`), false},
		"digits":      {"/run", padded, each(`1,`), false},
		"shapes":      {"/run", padded, keyed(`{"%x":1},`), false},
		"keys":        {"/run", `{"params":{"text":"a",…}}`, keyed(`"%x":1,`), false},
		"defaults":    {"/run", `{"params":{"text":"a","items":[…]}}`, each(`{  },`), false},
		"chat":        {"/chat", `{"messages":[…]}`, each(`{"role":"user"},`), false},
		"mcp-text":    {"/mcp", callTool(1, "echo", `{"text":"…"}`), each(`some text\n`), false},
		"mcp-records": {"/mcp", callTool(1, "echo", `{"text":"a","pad":[…]}`), each(`{"a":[1]},`), false},
		"mcp-meta":    {"/mcp", callTool(1, "echo", `{"text":"a"},"_meta":{"pad":[…]}`), each(`{"a":[1]},`), false},
	} {
		if !c.quick && !*everyBody {
			continue
		}
		t.Run(name, func(t *testing.T) {
			s, body := serve(t, desk(t), fmt.Sprint("RILL_MAX_MEMORY=", limit), "RILL_CLIENT_TIMEOUT=2s"), filled(c.frame, c.item)
			var mu sync.Mutex
			statuses, left := map[string]int{}, clients
			note := func(kind, answer string, done int) (more bool) {
				mu.Lock()
				defer mu.Unlock()
				statuses[kind+" "+answer[:3]]++
				left -= done
				return left > 0
			}
			for range clients {
				go func() { note("large", send(s.request(c.path, body, mcpHeaders...)), 1) }()
			}
			s.await("the answers", func() bool { return !note("small", send(s.request("/run", `{"params":{"text":"a"}}`)), 0) })
			peak := s.peakMemory()
			t.Logf("%s: a peak of %d MiB, with the answers %v", name, peak>>20, statuses)
			if peak > limit*5/4 {
				t.Errorf("that is over the limit of %d MiB and a quarter", limit>>20)
			}
			for status := range statuses {
				if strings.HasPrefix(status, "small") && !slices.Contains([]string{"small 200", "small 429", "small 503"}, status) {
					t.Errorf("got the answer %s", status)
				}
			}
			if c.quick && statuses["large 200"] == 0 {
				t.Error("no large body was served")
			}
		})
	}
}
