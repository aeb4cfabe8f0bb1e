package serving

import (
	"bytes"
	"flag"
	"fmt"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

var (
	native  = binary("native", goBuild, "./testdata/native")
	greeter = binary("greeter", buildServe, "testdata/greeter.rill")

	otherRillc   = flag.String("other-rillc", "", "another rillc, such as a release's, whose server BenchmarkGreet measures too")
	otherGreeter = binary("other", func(testing.TB) []string { return []string{*otherRillc, "build", "--serve"} }, "testdata/greeter.rill")
)

// BenchmarkGreet compares a served closure with the same handler on net/http. The two take short
// turns, so that other work on the machine slows both alike. The client only writes and reads
// bytes, since a heavier one would hide the difference.
func BenchmarkGreet(b *testing.B) {
	const turn = 2000
	names, servers := []string{"go", "rillc"}, []*server{serve(b, native(b)), serve(b, greeter(b))}
	if *otherRillc != "" {
		names, servers = append(names, "other"), append(servers, serve(b, otherGreeter(b)))
	}
	took := make([]time.Duration, len(servers))
	b.ResetTimer()
	for left := b.N; left > 0; left -= turn {
		for i, s := range servers {
			began := time.Now()
			s.load(min(left, turn))
			took[i] += time.Since(began)
		}
	}
	for i, s := range servers {
		s.terminate()
		<-s.ended
		cpu := s.process.ProcessState.UserTime() + s.process.ProcessState.SystemTime()
		b.ReportMetric(float64(b.N)/took[i].Seconds(), names[i]+"-requests/s")
		b.ReportMetric(float64(cpu.Nanoseconds())/float64(b.N), names[i]+"-cpu-ns/op")
	}
	b.ReportMetric(took[0].Seconds()/took[1].Seconds(), "rillc/go")
}

func (s *server) load(requests int) {
	const connections = 16
	request := fmt.Appendf(nil, "%sContent-Type: application/json\r\nContent-Length: %d\r\n\r\n%s", requestHead, len(hello), hello)
	var sent atomic.Int64
	var group sync.WaitGroup
	for range connections {
		group.Go(func() {
			if err := s.repeat(request, func() bool { return sent.Add(1) <= int64(requests) }); err != nil {
				s.t.Error(err)
			}
		})
	}
	group.Wait()
}

func (s *server) repeat(request []byte, more func() bool) error {
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	answer := make([]byte, 4096)
	for more() {
		if _, err := conn.Write(request); err != nil {
			return err
		}
		// So short an answer is one write, and on loopback one read.
		n, err := conn.Read(answer)
		if err != nil || !bytes.Contains(answer[:n], []byte(`{"state":"completed","result":"hi Ida","streamed":false}`)) {
			return fmt.Errorf("got %q and the error %v", answer[:n], err)
		}
	}
	return nil
}
