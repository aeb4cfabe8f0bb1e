package mcp

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"sync/atomic"

	"github.com/modelcontextprotocol/go-sdk/jsonrpc"
	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/web"
	"github.com/rillc/rillc/runtime/release"
	"github.com/rillc/rillc/runtime/rill"
)

// handshakeVersion is the last version of the protocol that starts with initialize. It is tried
// first, as many servers of its time exit if they are sent anything else.
const handshakeVersion = "2025-11-25"

// server is the connection to an MCP server. If its session ends, the next call starts a new one.
type server struct {
	config.MCP
	client  *sdk.Client
	web     *http.Client
	secrets web.Secrets
	schemas schemaRecorder

	// lock guards current. It is a channel so that a cancelled call can stop waiting.
	lock    chan struct{}
	current *session
	closed  atomic.Bool
	// ending counts the goroutines that watch a session and clean up after it.
	ending sync.WaitGroup
}

type session struct {
	*sdk.ClientSession
	// alive ends when the session does, or is given up.
	alive context.Context
	end   context.CancelFunc
}

func newServer(c config.MCP) *server {
	s := &server{MCP: c, lock: make(chan struct{}, 1), web: web.NewClient(maxMessage)}
	// A script has no roots to offer, and answers no requests of the server's.
	s.client = sdk.NewClient(&sdk.Implementation{Name: "rillc", Version: release.Version}, &sdk.ClientOptions{Capabilities: &sdk.ClientCapabilities{}})
	s.secrets.AddURL(c.Transport.URL)
	for name, value := range c.Transport.Headers {
		s.secrets.Add(name, value)
	}
	for name, value := range c.Transport.Env {
		if web.IsCredential(name) {
			s.secrets.Add(name, value)
		}
	}
	return s
}

// do calls requests with a session, under the mount's timeout. It tries once more only if the server has
// forgotten the session, since the server has then done nothing.
func (s *server) do(ctx context.Context, what string, requests func(context.Context, *sdk.ClientSession) (rill.Value, error)) (rill.Value, error) {
	for attempt := 1; ; attempt++ {
		current, err := s.session(ctx)
		if err != nil {
			return rill.Value{}, err
		}
		timed, cancel := context.WithTimeout(ctx, s.Timeout.Duration())
		timed, last := watchExchanges(timed)
		result, err := requests(timed, current.ClientSession)
		if err == nil {
			cancel()
			return result, nil
		}
		failure := s.failed(ctx, timed, what, err, last.Load())
		cancel()
		forgotten := current.ID() != "" && last.Load().forgotSession()
		if forgotten || errors.Is(err, sdk.ErrConnectionClosed) {
			current.end()
		}
		if !forgotten || attempt > 1 {
			return rill.Value{}, failure
		}
	}
}

func (s *server) session(ctx context.Context) (_ *session, err error) {
	select {
	case s.lock <- struct{}{}:
		defer func() { <-s.lock }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if s.closed.Load() {
		return nil, call.Fail(call.Disposed, "extension_disposed", "the connection is closed")
	}
	if s.current != nil && s.current.alive.Err() == nil {
		return s.current, nil
	}
	timed, cancel := context.WithTimeout(ctx, s.Timeout.Duration())
	defer cancel()
	timed, last := watchExchanges(timed)
	s.current, err = s.connect(timed, handshakeVersion)
	if answer := last.Load(); err != nil && (answer == nil && errors.As(err, new(*jsonrpc.Error)) || answer.refusedVersion()) {
		s.current, err = s.connect(timed, "") // The newest.
	}
	if err != nil {
		return nil, s.failed(ctx, timed, "connecting to the server", err, last.Load())
	}
	return s.current, nil
}

func (s *server) connect(ctx context.Context, version string) (*session, error) {
	transport, cleanUp := s.transport()
	connected, err := s.client.Connect(ctx, &sdk.LoggingTransport{Transport: transport, Writer: &s.schemas}, &sdk.ClientSessionOptions{ProtocolVersion: version})
	if err != nil {
		return nil, cleanUp(err)
	}
	alive, end := context.WithCancel(context.Background())
	s.ending.Go(func() {
		_ = connected.Wait() // The calls that it cuts short give the reason.
		end()
	})
	s.ending.Go(func() {
		<-alive.Done()
		_ = cleanUp(connected.Close()) // The server's exit status does not matter to the script.
	})
	return &session{connected, alive, end}, nil
}

func (s *server) close() {
	s.closed.Store(true)
	s.lock <- struct{}{}
	defer func() { <-s.lock }()
	if s.current != nil {
		s.current.end()
	}
	s.ending.Wait()
	s.web.CloseIdleConnections()
}
