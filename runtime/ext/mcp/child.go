package mcp

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os/exec"
	"regexp"
	"syscall"
	"time"

	"github.com/modelcontextprotocol/go-sdk/jsonrpc"
	sdk "github.com/modelcontextprotocol/go-sdk/mcp"
)

// child is the transport to a server's process. It replaces the SDK's own, which ends the session at the first
// line that is no message.
type child struct {
	cmd *exec.Cmd
	io.WriteCloser
}

// Connect implements sdk.Transport.
func (c *child) Connect(ctx context.Context) (sdk.Connection, error) {
	out, err := c.cmd.StdoutPipe()
	if err == nil {
		c.WriteCloser, err = c.cmd.StdinPipe()
	}
	if err == nil {
		err = c.cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	lines := bufio.NewScanner(out)
	lines.Buffer(nil, maxMessage)
	messages := io.NopCloser(&messageReader{lines: lines, strays: c.cmd.Stderr})
	return (&sdk.IOTransport{Reader: messages, Writer: c, MaxLineLength: maxMessage}).Connect(ctx)
}

// Close ends the process in the steps that the protocol gives: the end of its input, SIGTERM, and SIGKILL.
func (c *child) Close() error {
	exited := make(chan error, 1)
	go func() { exited <- c.cmd.Wait() }()
	terminate := func() error { return c.cmd.Process.Signal(syscall.SIGTERM) }
	for _, ask := range []func() error{c.WriteCloser.Close, terminate, c.cmd.Process.Kill} {
		_ = ask() // If it fails, the process has ended or the next step ends it.
		select {
		case err := <-exited:
			return err
		case <-time.After(exitGrace):
		}
	}
	return nil
}

// messageReader passes on the messages among a server's lines. The others, such as a forgotten print, go to
// strays.
type messageReader struct {
	lines  *bufio.Scanner
	strays io.Writer
	unread []byte
	// indented has the lines so far of what may be a message that is written over several.
	indented []byte
}

func (r *messageReader) Read(into []byte) (int, error) {
	for len(r.unread) == 0 {
		if !r.lines.Scan() {
			r.skip(r.indented)
			if err := r.lines.Err(); err != nil {
				return 0, err
			}
			return 0, io.EOF
		}
		r.take(bytes.TrimPrefix(r.lines.Bytes(), []byte("\uFEFF")))
	}
	n := copy(into, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

func (r *messageReader) take(line []byte) {
	if string(line) == "{" || r.indented != nil && len(r.indented) < maxMessage && bytes.IndexAny(line, " \t") == 0 {
		r.indented = append(append(r.indented, line...), '\n')
		return
	}
	if string(line) == "}" {
		line = append(r.indented, line...)
	} else {
		r.skip(r.indented)
	}
	r.indented = nil
	start := messageStart(line)
	if start < 0 {
		r.skip(line)
		return
	}
	r.skip(line[:start])
	r.unread = append(bytes.Clone(bytes.TrimSpace(line[start:])), '\n')
}

var (
	// clientsMethod matches the requests that only a client sends. A server that writes one is printing its input.
	clientsMethod = regexp.MustCompile(`^(initialize$|notifications/initialized$|(server|tools|resources|prompts|subscriptions)/)`)
	// label matches the end of a text that introduces what a server logs, as "sending: " does.
	label = regexp.MustCompile(`[:=>\]]\s*$`)
)

// messageStart gives the offset of a line's message, or -1 if it has none. What was printed without a line
// break stands before the next message. Servers also log messages, so only a response without a label is taken there.
func messageStart(line []byte) int {
	switch message := messageOf(line).(type) {
	case *jsonrpc.Response:
		return 0
	case *jsonrpc.Request:
		if clientsMethod.MatchString(message.Method) {
			return -1
		}
		return 0
	}
	start := bytes.Index(line, []byte(`{"`))
	if start > 0 && !label.Match(line[:start]) {
		if _, isResponse := messageOf(line[start:]).(*jsonrpc.Response); isResponse {
			return start
		}
	}
	return -1
}

func (r *messageReader) skip(text []byte) {
	if len(bytes.TrimSpace(text)) > 0 {
		_, _ = io.WriteString(r.strays, string(text)+"\n") // It is only a log.
	}
}

// messageOf reads a message of JSON-RPC, or the first of a batch. It gives nil for any other text.
func messageOf(text []byte) jsonrpc.Message {
	var batch []json.RawMessage
	if bytes.HasPrefix(text, []byte("[")) && json.Unmarshal(text, &batch) == nil && len(batch) > 0 {
		text = batch[0]
	}
	message, err := jsonrpc.DecodeMessage(text)
	if err != nil || !json.Valid(text) {
		return nil
	}
	return message
}
