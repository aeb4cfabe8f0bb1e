package serve

import (
	"fmt"
	"maps"
	"net/http"
	"runtime"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// counters count by HTTP status.
type counters struct {
	mu       sync.Mutex
	byStatus map[int]uint64
}

func (c *counters) add(status int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byStatus == nil {
		c.byStatus = map[int]uint64{}
	}
	c.byStatus[status]++
}

// print writes a sample for each status. Each line begins with start, which has the metric's name and its other
// labels.
func (c *counters) print(out *strings.Builder, start string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, status := range slices.Sorted(maps.Keys(c.byStatus)) {
		fmt.Fprintf(out, "%sstatus=\"%d\"} %d\n", start, status, c.byStatus[status])
	}
}

// bucketSeconds are the bounds of the histogram. They range from a call that only computes to a long
// conversation with a model.
var bucketSeconds = [...]float64{0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120}

type callStats struct {
	outcomes     counters
	buckets      [len(bucketSeconds) + 1]atomic.Uint64
	microseconds atomic.Int64
}

func (s *callStats) record(status int, took time.Duration) {
	s.outcomes.add(status)
	bucket, _ := slices.BinarySearch(bucketSeconds[:], took.Seconds())
	s.buckets[bucket].Add(1)
	s.microseconds.Add(took.Microseconds())
}

func (s *callStats) printTimes(out *strings.Builder, name, label string) {
	var count uint64
	for i := range s.buckets {
		bound := "+Inf"
		count += s.buckets[i].Load()
		if i < len(bucketSeconds) {
			bound = fmt.Sprint(bucketSeconds[i])
		}
		fmt.Fprintf(out, "%s_bucket{%s,le=%q} %d\n", name, label, bound, count)
	}
	fmt.Fprintf(out, "%s_sum{%s} %g\n%[1]s_count{%[2]s} %[4]d\n", name, label, float64(s.microseconds.Load())/1e6, count)
}

// serveMetrics writes Prometheus's text format. No label holds a caller's text, so their number is fixed.
func (s *Server) serveMetrics(w http.ResponseWriter, _ *http.Request, _ []byte) {
	var out strings.Builder
	family := func(name, kind, help string) string {
		fmt.Fprintf(&out, "# HELP %s %s\n# TYPE %[1]s %[3]s\n", name, help, kind)
		return name
	}
	gauge := func(name, help string, value any) { fmt.Fprintln(&out, family(name, "gauge", help), value) }
	label := func(h *Handler) string { return `handler="` + h.name + `"` }

	name := family("rill_calls_total", "counter", "Calls by their HTTP status; 499 is a client that left.")
	for _, h := range s.handlers {
		h.stats.outcomes.print(&out, name+"{"+label(h)+",")
	}
	name = family("rill_call_duration_seconds", "histogram", "How long calls ran.")
	for _, h := range s.handlers {
		h.stats.printTimes(&out, name, label(h))
	}
	s.refused.print(&out, family("rill_requests_refused_total", "counter", "Requests that started no call.")+"{")
	gauge("rill_calls_in_flight", "Calls under way.", s.calls.count())
	gauge("go_goroutines", "Goroutines that exist.", runtime.NumGoroutine())
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	gauge("go_gc_heap_live_bytes", "The heap that the last collection left.", live[0].Value.Uint64())

	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	write(w, out.String())
}
