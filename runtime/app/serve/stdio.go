package serve

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"sync"
	"time"

	"github.com/modelcontextprotocol/go-sdk/jsonrpc"
	"github.com/modelcontextprotocol/go-sdk/mcp"
)

// drainTimeout is how long calls may go on once the client's input has ended. A client that pipes its requests
// in still gets the quick answers, and little work is done for one that has left.
const drainTimeout = 2 * time.Second

// takeStdio reserves standard input and output for the protocol, and returns them. It points os.Stdin at the
// null device and os.Stdout at stderr, since a host that read or printed would corrupt the protocol.
func takeStdio() (in, out *os.File, err error) {
	nothing, err := os.Open(os.DevNull)
	if err != nil {
		return nil, nil, err
	}
	in, out = os.Stdin, os.Stdout
	os.Stdin, os.Stdout = nothing, os.Stderr
	return in, out, nil
}

func (s *Server) serveStdio(in io.Reader, out io.Writer) error {
	pipe := &stdio{server: s, out: out, incoming: make(chan received), closed: make(chan struct{}), pending: map[jsonrpc.ID]*pendingCall{}}
	go pipe.receive(bufio.NewReader(in))
	err := s.mcpServer().Run(context.Background(), pipe)
	s.calls.await()
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// stdio is the MCP transport with one message on each line. It replaces the SDK's own, which ends the session at
// the first malformed line, and drops the outstanding answers when the input ends.
type stdio struct {
	server   *Server
	incoming chan received
	closed   chan struct{}
	closing  sync.Once

	writing sync.Mutex
	out     io.Writer

	mu      sync.Mutex
	pending map[jsonrpc.ID]*pendingCall
}

// Connect implements mcp.Transport.
func (p *stdio) Connect(context.Context) (mcp.Connection, error) { return p, nil }

// SessionID implements mcp.Connection.
func (p *stdio) SessionID() string { return "" }

// Close implements mcp.Connection.
func (p *stdio) Close() error {
	p.closing.Do(func() { close(p.closed) })
	return nil
}

// Read implements mcp.Connection. Any error from it makes the SDK cancel the calls under way, so it delays
// io.EOF until they have been answered.
func (p *stdio) Read(context.Context) (jsonrpc.Message, error) {
	var enough <-chan time.Time
	select {
	case next, open := <-p.incoming:
		if open {
			p.note(next)
			return next.message, nil
		}
		enough = time.After(drainTimeout)
	case <-p.server.stopping.Done():
	case <-p.closed:
	}
	for p.owesAnswers() {
		select {
		case <-time.After(10 * time.Millisecond):
		case <-enough:
			return nil, io.EOF
		case <-p.closed:
			return nil, io.EOF
		}
	}
	return nil, io.EOF
}

// pendingCall is a request that has no answer yet.
type pendingCall struct {
	held reservation
	// endless is set for a subscription, which is answered only when it is ended.
	endless, cancelled bool
}

// note keeps track of the requests that are under way, and of those that the client has cancelled.
func (p *stdio) note(next received) {
	p.mu.Lock()
	defer p.mu.Unlock()
	request, isRequest := next.message.(*jsonrpc.Request)
	if isRequest && request.IsCall() && p.pending[request.ID] == nil {
		p.pending[request.ID] = &pendingCall{held: next.held, endless: request.Method == "subscriptions/listen"}
		return
	}
	next.held.release()
	if isRequest && request.Method == "notifications/cancelled" {
		if call := p.pending[cancelledID(request.Params)]; call != nil {
			call.cancelled = true
		}
	}
}

// cancelledID reads the id in a notice of cancellation, as the SDK reads that of a message.
func cancelledID(params json.RawMessage) jsonrpc.ID {
	var notice struct{ RequestID json.RawMessage }
	_ = json.Unmarshal(params, &notice) // A notice without an id cancels nothing.
	message, _ := jsonrpc.DecodeMessage([]byte(`{"jsonrpc":"2.0","method":"m","id":` + string(notice.RequestID) + "}"))
	if request, ok := message.(*jsonrpc.Request); ok {
		return request.ID
	}
	return jsonrpc.ID{}
}

func (p *stdio) owesAnswers() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, call := range p.pending {
		if !call.endless {
			return true
		}
	}
	return false
}

// Write implements mcp.Connection. It drops the answer to a cancelled request, as the protocol asks.
func (p *stdio) Write(_ context.Context, message jsonrpc.Message) error {
	if response, ok := message.(*jsonrpc.Response); ok {
		p.mu.Lock()
		call := p.pending[response.ID]
		cancelled := call != nil && call.cancelled
		p.mu.Unlock()
		defer p.forget(response.ID, call)
		if cancelled {
			return nil
		}
	}
	line, err := jsonrpc.EncodeMessage(message)
	if err != nil {
		return err
	}
	return p.writeLine(line)
}

func (p *stdio) forget(id jsonrpc.ID, call *pendingCall) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if call != nil && p.pending[id] == call {
		call.held.release()
		delete(p.pending, id)
	}
}

func (p *stdio) writeLine(line []byte) error {
	p.writing.Lock()
	defer p.writing.Unlock()
	_, err := p.out.Write(append(line, '\n'))
	return err
}
