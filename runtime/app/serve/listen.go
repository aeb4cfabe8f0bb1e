package serve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"sync/atomic"
	"time"
)

// idleTime is longer than the idle timeouts of common load balancers, so that it is the balancer that closes an
// idle connection.
const idleTime = 11 * time.Minute

func (s *Server) serveHTTP() error {
	network := "tcp"
	if s.settings.address.IP.To4() != nil {
		network = "tcp4" // or 0.0.0.0 would take IPv6 too
	}
	bound, err := net.ListenTCP(network, s.settings.address)
	if err != nil {
		return fmt.Errorf("cannot serve: %w", err)
	}
	server := &http.Server{
		Handler:     http.HandlerFunc(s.route),
		BaseContext: func(net.Listener) context.Context { return s.aborting },
		ConnContext: func(ctx context.Context, c net.Conn) context.Context {
			return context.WithValue(ctx, connectionKey{}, c)
		},
		ReadTimeout:    s.settings.clientTimeout,
		IdleTimeout:    idleTime,
		MaxHeaderBytes: maxHeaderBytes,

		DisableGeneralOptionsHandler: true,
	}
	guarded := "with a token"
	if s.settings.token == "" {
		guarded = "with no token"
	}
	fmt.Fprintf(os.Stderr, "serving %s %s at http://%s\n", s.project.Name, guarded, bound.Addr())
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener{bound, s}) }()
	select {
	case err = <-failed:
	case <-s.stopping.Done():
	}
	// Shutdown waits for calls and clients until the calls are aborted. After that, the calls are still awaited,
	// but slow clients get only one more second.
	_ = server.Shutdown(s.aborting)
	s.calls.await()
	last, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_ = server.Shutdown(last)
	return err
}

type listener struct {
	*net.TCPListener
	server *Server
}

// Accept waits for a client, and wraps its connection.
func (l listener) Accept() (net.Conn, error) {
	accepted, err := l.AcceptTCP()
	if err != nil {
		return nil, err
	}
	return &connection{TCPConn: accepted, server: l.server}, nil
}

// connectionKey is the key of a request's connection in its context.
type connectionKey struct{}

// connection adds two defences against slow clients to net/http. It sets a deadline for each part of an answer
// instead of for the whole, which may be a long stream. It also answers with 408 if a request's headers never
// end.
type connection struct {
	*net.TCPConn
	server *Server
	// unanswered is set if bytes have come since the last answer, and timedOut if the last read ran out of time.
	unanswered, timedOut atomic.Bool
	// unread is set if a request was refused while its client may still be sending the body.
	unread atomic.Bool
	// renewed is when the deadline of writes was last set. Only one goroutine writes at a time.
	renewed time.Time
}

// Read records whether a request has begun, and whether reading it timed out, for Close.
func (c *connection) Read(data []byte) (int, error) {
	n, err := c.TCPConn.Read(data)
	if n > 0 {
		c.unanswered.Store(true)
	}
	c.timedOut.Store(err != nil && errors.Is(err, os.ErrDeadlineExceeded))
	return n, err
}

// Write fails if the client stops reading.
func (c *connection) Write(data []byte) (written int, err error) {
	const part = 256 << 10
	c.unanswered.Store(false)
	for written < len(data) && err == nil {
		var n int
		// The deadline has a sixteenth to spare, so that it need not be set again for every write.
		if limit := c.server.settings.clientTimeout; time.Since(c.renewed) > limit/16 {
			c.renewed = time.Now()
			_ = c.SetWriteDeadline(c.renewed.Add(limit + limit/16)) // The write fails if this does.
		}
		n, err = c.TCPConn.Write(data[written:min(written+part, len(data))])
		written += n
	}
	return written, err
}

// Close closes the connection. If a request was cut off by the timeout, it first answers with 408.
func (c *connection) Close() error {
	if c.unread.Swap(false) {
		go c.linger()
		return nil
	}
	if c.timedOut.Load() && c.unanswered.Load() && c.server.stopping.Err() == nil {
		failure := c.server.settings.tooSlow()
		c.server.refused.add(failure.Status)
		body := marshal(failure)
		_, _ = c.Write(fmt.Appendf(nil, "HTTP/1.1 408 Request Timeout\r\nContent-Type: application/json\r\nConnection: close\r\n"+
			"Content-Length: %d\r\n\r\n%s", len(body), body))
	}
	return c.TCPConn.Close()
}

// linger discards what the client still sends, and then closes the connection. To close it with data unread
// would reset it, and a client that sends all before it reads would never see its answer.
func (c *connection) linger() {
	_ = c.CloseWrite() // If any of these fails, the client has gone.
	_ = c.SetReadDeadline(time.Now().Add(c.server.settings.clientTimeout))
	_, _ = io.Copy(io.Discard, c.TCPConn)
	_ = c.TCPConn.Close()
}
