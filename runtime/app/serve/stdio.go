package serve

import (
	"bufio"
	"bytes"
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
	pipe := &stdio{server: s, out: out, incoming: make(chan jsonrpc.Message), closed: make(chan struct{}), pending: map[jsonrpc.ID]bool{}}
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
	incoming chan jsonrpc.Message
	closed   chan struct{}
	closing  sync.Once

	writing sync.Mutex
	out     io.Writer

	mu      sync.Mutex
	pending map[jsonrpc.ID]bool // the requests that have no answer yet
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
	case message, open := <-p.incoming:
		if open {
			if request, ok := message.(*jsonrpc.Request); ok && request.IsCall() && request.Method != "subscriptions/listen" {
				p.mu.Lock()
				defer p.mu.Unlock()
				p.pending[request.ID] = true
			}
			return message, nil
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

func (p *stdio) owesAnswers() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.pending) > 0
}

// Write implements mcp.Connection.
func (p *stdio) Write(_ context.Context, message jsonrpc.Message) error {
	line, err := jsonrpc.EncodeMessage(message)
	if err == nil {
		err = p.writeLine(line)
	}
	if response, ok := message.(*jsonrpc.Response); ok {
		p.mu.Lock()
		defer p.mu.Unlock()
		delete(p.pending, response.ID)
	}
	return err
}

func (p *stdio) writeLine(line []byte) error {
	p.writing.Lock()
	defer p.writing.Unlock()
	_, err := p.out.Write(append(line, '\n'))
	return err
}

func (p *stdio) receive(in *bufio.Reader) {
	defer close(p.incoming)
	for more := true; more; {
		var line []byte
		line, more = readLine(in, p.server.settings.maxBody)
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		message, refused := p.decode(line)
		if refused != nil {
			// If the client has gone, the input ends too.
			_ = p.writeLine([]byte(marshal(object{"jsonrpc": "2.0", "id": idOf(line), "error": refused})))
			continue
		}
		select {
		case p.incoming <- message:
		case <-p.closed:
			return
		}
	}
}

// readLine reads one line. Of a line longer than limit, it keeps just enough to show that, and discards the
// rest.
func readLine(in *bufio.Reader, limit int) (line []byte, more bool) {
	for {
		part, err := in.ReadSlice('\n')
		if len(line) <= limit {
			line = append(line, bytes.TrimSuffix(part, []byte("\n"))...)
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line, err == nil
		}
	}
}

func (p *stdio) decode(line []byte) (jsonrpc.Message, *jsonrpc.Error) {
	failure := checkNesting(line)
	if len(line) > p.server.settings.maxBody {
		failure = p.server.settings.tooLarge()
	}
	if failure != nil {
		return nil, &jsonrpc.Error{Code: jsonrpc.CodeInvalidRequest, Message: failure.Message}
	}
	if !json.Valid(line) {
		return nil, &jsonrpc.Error{Code: jsonrpc.CodeParseError, Message: "The line is not JSON"}
	}
	message, err := jsonrpc.DecodeMessage(line)
	if err != nil {
		return nil, &jsonrpc.Error{Code: jsonrpc.CodeInvalidRequest, Message: "The line is not one message of JSON-RPC 2.0"}
	}
	return message, nil
}

// idOf finds the id of a message that is refused, if it can, so that its sender need not wait.
func idOf(line []byte) any {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.UseNumber()
	if open, _ := decoder.Token(); open != json.Delim('{') {
		return nil
	}
	for decoder.More() {
		var value json.RawMessage
		key, err := decoder.Token()
		if err != nil || decoder.Decode(&value) != nil {
			break
		}
		if key == "id" && value[0] != '{' && value[0] != '[' {
			return value
		}
	}
	return nil
}
