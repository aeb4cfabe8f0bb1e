package serving

import (
	"bytes"
	"fmt"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

var (
	native  = binary("native", goBuild, "./testdata/native")
	greeter = binary("greeter", buildServe, "testdata/greeter.rill")
)

// BenchmarkGreet compares a served closure with the same handler on net/http. The client only
// writes and reads bytes, since a heavier one would hide the difference.
func BenchmarkGreet(b *testing.B) {
	const connections = 16
	request := fmt.Appendf(nil, "%sContent-Type: application/json\r\nContent-Length: %d\r\n\r\n%s", requestHead, len(hello), hello)
	for _, peer := range []struct{ name, binary string }{{"go", native(b)}, {"rillc", greeter(b)}} {
		b.Run(peer.name, func(b *testing.B) {
			s := serve(b, peer.binary)
			var sent atomic.Int64
			var group sync.WaitGroup
			b.ResetTimer()
			for range connections {
				group.Go(func() {
					if err := s.repeat(request, func() bool { return sent.Add(1) <= int64(b.N) }); err != nil {
						b.Error(err)
					}
				})
			}
			group.Wait()
			b.StopTimer()
			s.terminate()
			<-s.ended
			state := s.process.ProcessState
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "requests/s")
			b.ReportMetric(float64((state.UserTime()+state.SystemTime()).Nanoseconds())/float64(b.N), "server-cpu-ns/op")
		})
	}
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
