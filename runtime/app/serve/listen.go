package serve

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"sync/atomic"
	"time"
)

// idleTime outlasts that of the usual balancers, which must be the ones to close a connection.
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
		Handler:        http.HandlerFunc(s.route),
		BaseContext:    func(net.Listener) context.Context { return s.aborting },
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
	// A second signal waits for calls only, and not for clients that are slow.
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

// Accept gives a connection.
func (l listener) Accept() (net.Conn, error) {
	accepted, err := l.AcceptTCP()
	if err != nil {
		return nil, err
	}
	return &connection{TCPConn: accepted, server: l.server}, nil
}

// connection does what net/http does not for slow clients. It bounds each part of an answer
// rather than the whole, which may be a long stream, and it answers headers that never end.
type connection struct {
	*net.TCPConn
	server *Server
	// unanswered is set if bytes have come since the last answer, and timedOut if the last read ran out of time.
	unanswered, timedOut atomic.Bool
	// renewed is when the deadline of writes was last set. Only one goroutine writes at a time.
	renewed time.Time
}

// Read notes how it went.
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
		// A deadline with a little to spare serves many quick answers.
		if limit := c.server.settings.clientTimeout; time.Since(c.renewed) > limit/16 {
			c.renewed = time.Now()
			_ = c.SetWriteDeadline(c.renewed.Add(limit + limit/16)) // The write fails if this does.
		}
		n, err = c.TCPConn.Write(data[written:min(written+part, len(data))])
		written += n
	}
	return written, err
}

// Close tells a client that was too slow why.
func (c *connection) Close() error {
	if c.timedOut.Load() && c.unanswered.Load() && c.server.stopping.Err() == nil {
		failure := c.server.settings.tooSlow()
		c.server.refused.add(failure.Status)
		body := marshal(failure)
		_, _ = c.Write(fmt.Appendf(nil, "HTTP/1.1 408 Request Timeout\r\nContent-Type: application/json\r\nConnection: close\r\n"+
			"Content-Length: %d\r\n\r\n%s", len(body), body))
	}
	return c.TCPConn.Close()
}
