package durable

import (
	"fmt"
	"testing"
	"time"
)

func BenchmarkCallsOnSQLite(b *testing.B) {
	for _, calls := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(calls), func(b *testing.B) { benchmarkCalls(b, newDesk(b), calls) })
	}
}

// benchmarkCalls times a process that makes calls one after another, so that each is a commit of its
// own, and then one that resumes the run. Both times include starting the process.
func benchmarkCalls(b *testing.B, d desk, calls int) {
	d, binary := d.with("RILL_RUN=one"), durable()
	cpu := func(p *process) time.Duration { return p.cmd.ProcessState.UserTime() + p.cmd.ProcessState.SystemTime() }
	began := time.Now()
	first := d.start(binary, "count", fmt.Sprint(calls))
	d.awaitCall("gate open")
	b.ReportMetric(time.Since(began).Seconds()*1000/float64(calls), "ms/call")
	first.kill()
	b.ReportMetric(cpu(first).Seconds()*1000/float64(calls), "cpu-ms/call")

	d.write("open", "")
	began = time.Now()
	second := d.start(binary, "count", fmt.Sprint(calls))
	second.ends(0, fmt.Sprint(calls), "")
	b.ReportMetric(time.Since(began).Seconds(), "s/resume")
	b.ReportMetric(cpu(second).Seconds(), "cpu-s/resume")
	b.ReportMetric(0, "ns/op")
}
