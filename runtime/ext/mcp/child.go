package mcp

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os/exec"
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
	// What was printed without a line break stands before the next message.
	for _, start := range []int{0, bytes.Index(line, []byte(`{"`))} {
		if start >= 0 && isMessage(line[start:]) {
			r.skip(line[:start])
			r.unread = append(bytes.Clone(bytes.TrimSpace(line[start:])), '\n')
			return
		}
	}
	r.skip(line)
}

func (r *messageReader) skip(text []byte) {
	if len(bytes.TrimSpace(text)) > 0 {
		_, _ = io.WriteString(r.strays, string(text)+"\n") // It is only a log.
	}
}

// isMessage tells whether a text is a message of JSON-RPC, or a batch of them.
func isMessage(text []byte) bool {
	var batch []json.RawMessage
	if bytes.HasPrefix(text, []byte("[")) && json.Unmarshal(text, &batch) == nil && len(batch) > 0 {
		text = batch[0]
	}
	_, err := jsonrpc.DecodeMessage(text)
	return err == nil && json.Valid(text)
}
