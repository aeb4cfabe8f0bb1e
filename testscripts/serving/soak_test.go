package serving

import (
	"context"
	"flag"
	"fmt"
	"net/http/httptrace"
	"os"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

var soakRequests = flag.Int("requests", 4000, "the number of requests of TestSoak")

// TestSoak mixes every way in which a call can end. Each answer must carry its own request's number.
func TestSoak(t *testing.T) {
	t.Parallel()
	const rounds, clients, slack = 10, 16, 2 << 20
	s := serve(t, probe(t))
	idle, firstHeap := s.metric("go_goroutines"), 0
	for round := range rounds {
		var next atomic.Int64
		var group sync.WaitGroup
		each := *soakRequests / rounds
		for range clients {
			group.Go(func() {
				for n := int(next.Add(1)); n <= each && !t.Failed(); n = int(next.Add(1)) {
					if fault := s.soakOnce(round*each + n); fault != "" {
						t.Error(fault)
					}
				}
			})
		}
		if group.Wait(); t.Failed() {
			return
		}
		client.CloseIdleConnections()
		s.awaitCalls(0)
		s.await("its goroutines to end", func() bool { return s.metric("go_goroutines") <= idle+2 })
		heap := s.metric("go_gc_heap_live_bytes")
		t.Logf("%7d requests: %d goroutines, %d KiB of live heap, %s", (round+1)*each, s.metric("go_goroutines"), heap>>10, s.resident())
		// The first rounds may see no collection.
		if round <= 2 {
			firstHeap = max(firstHeap, heap)
		} else if heap > firstHeap+slack {
			t.Fatalf("the live heap grew from %d to %d bytes", firstHeap, heap)
		}
	}
}

func (s *server) resident() string {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.process.Process.Pid))
	return strings.Join(strings.Fields(regexp.MustCompile(`VmRSS:.*`).FindString(string(status))), " ")
}

func (s *server) soakOnce(n int) (fault string) {
	id := fmt.Sprint("n", n)
	path, body, want := actPath, act("echo", id), completed(`["top","`+id+`","list[1]"]`)
	headers := []string{"X-Correlation-ID", id}
	switch kind := n % 100; {
	case kind < 8:
		body, want = act("invalid", id), `400 {"error":"`+id+`","code":"INVALID_INPUT","id":"`+id+`"}`
	case kind < 11:
		body, want = act("panic", id), `502 {"error":"The mount \"probe\" failed with #R999","code":"R999","id":"`+id+`"}`
	case kind < 13:
		// An answer that is given for a late call has no id, so the time tells whose it is.
		body = fmt.Sprintf(`{"timeout":%d,"params":{"what":"wait"}}`, 1+n/100%5)
		want = fmt.Sprintf(`504 {"error":"The call timed out after %dms","code":"TIMEOUT"`, 1+n/100%5)
	case kind < 15:
		s.leave(time.Duration(n/100%3) * time.Millisecond)
		return ""
	case kind < 18:
		path, body = "/agents/count/run", `{"params":{"to":1,"then":"invalid"}}`
		want = "200 event: chunk\ndata: \"0\\n\\nevent: forged\"\n\nevent: error\ndata: " + `{"error":"end","code":"INVALID_INPUT","id":"` + id + `"}`
		headers = append(headers, "Accept", "text/event-stream")
	case kind < 19:
		path, body, headers = "/mcp", callTool(n, "greet", `{"name":"`+id+`"}`), mcpHeaders
		want = fmt.Sprintf("200 event: message\ndata: "+`{"jsonrpc":"2.0","id":%d,"result":{"content":[{"type":"text","text":"hi %s"}]`, n, id)
	}
	if got := send(s.request(path, body, headers...)); !strings.HasPrefix(got, want) {
		return fmt.Sprintf("%s\n got: %s\nwant: %s", body, got, want)
	}
	return ""
}

// leave starts a call that would wait for ever, and hangs up a while after the request is sent.
func (s *server) leave(after time.Duration) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	trace := &httptrace.ClientTrace{WroteRequest: func(httptrace.WroteRequestInfo) { time.AfterFunc(after, cancel) }}
	send(s.request(actPath, act("wait", "")).WithContext(httptrace.WithClientTrace(ctx, trace)))
}
