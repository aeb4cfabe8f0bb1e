package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/lsp/analysis"
)

const (
	codeNotInitialized jsonrpc2.Code = -32002
	codeRequestFailed  jsonrpc2.Code = -32803
)

var errNoShutdown = errors.New("the editor sent `exit` without `shutdown`")

type server struct {
	ctx       context.Context
	stream    jsonrpc2.Stream
	workspace *analysis.Workspace
	handlers  map[string]handler
	// documents is by path, and due lists those whose diagnostics may have changed, latest first.
	documents map[string]*document
	due       []string
	pause     *time.Timer
	// waiting has the ID of each request that is not answered yet, and whether it is cancelled.
	waiting sync.Map

	initialized, shutDown bool
}

// message is a request, a notification, or the error of reading one.
type message struct {
	id     jsonrpc2.ID
	method string
	params []byte
	err    error
}

func serve(ctx context.Context, connection io.ReadWriteCloser, flags driver.Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{
		ctx: ctx, stream: jsonrpc2.NewStream(connection), workspace: analysis.NewWorkspace(ctx, flags), documents: map[string]*document{},
	}
	defer s.workspace.Close()
	s.handlers, s.pause = s.methods(), time.NewTimer(pauseLength)
	messages := make(chan message, 64)
	go s.read(messages)
	for {
		if len(messages) == 0 && len(s.due) > 0 {
			s.logIfFailed(driver.Protect(s.publishNext))
			continue
		}
		select {
		case <-ctx.Done():
			return nil
		case <-s.workspace.Loaded:
			s.workspace.Refresh()
			s.markDue()
		case <-s.pause.C:
			s.logIfFailed(driver.Protect(s.completeViews))
		case m := <-messages:
			switch {
			case errors.Is(m.err, io.EOF), m.method == protocol.MethodExit && s.shutDown:
				return nil
			case m.method == protocol.MethodExit:
				return errNoShutdown
			case isMalformed(m.err):
				s.send(jsonrpc2.NewResponse(m.id, nil, m.err))
			case m.err != nil:
				return fmt.Errorf("standard input is not the Language Server Protocol: %w", m.err)
			default:
				s.handle(m)
				s.pause.Reset(pauseLength)
			}
		}
	}
}

// isMalformed tells a bad message from a broken stream, after which no other can be read.
func isMalformed(err error) bool {
	return errors.Is(err, jsonrpc2.ErrParse) || errors.Is(err, jsonrpc2.ErrInvalidRequest)
}

func (s *server) read(messages chan<- message) {
	for {
		got, _, err := s.stream.Read(s.ctx)
		m := message{err: err}
		if request, ok := got.(jsonrpc2.RequestMessage); ok && err == nil {
			// These are in the stream's buffer.
			m.method, m.params = strings.Clone(request.Method()), slices.Clone(request.Params())
		} else if err == nil {
			continue
		}
		if call, ok := got.(*jsonrpc2.Call); ok && err == nil {
			m.id = call.ID()
			s.waiting.Store(m.id, false)
		}
		if m.method == protocol.MethodCancelRequest {
			s.cancel(m.params)
			continue
		}
		select {
		case messages <- m:
		case <-s.ctx.Done():
			return
		}
		if err != nil && !isMalformed(err) {
			return
		}
	}
}

func (s *server) cancel(params []byte) {
	var named struct{ ID any }
	_ = json.Unmarshal(params, &named)
	switch id := named.ID.(type) {
	case float64:
		s.waiting.CompareAndSwap(jsonrpc2.NewNumberID(int64(id)), false, true)
	case string:
		s.waiting.CompareAndSwap(jsonrpc2.NewStringID(id), false, true)
	}
}

func (s *server) handle(m message) {
	var result any
	var refusal error
	// A bug in the compiler fails one request, and not the editor's session.
	bug := driver.Protect(func() error {
		result, refusal = s.dispatch(m)
		return nil
	})
	if !m.id.IsValid() {
		s.logIfFailed(bug)
		if !errors.Is(refusal, jsonrpc2.ErrMethodNotFound) {
			s.logIfFailed(refusal)
		}
		return
	}
	body, err := protocol.Marshal(result)
	if err := errors.Join(bug, err); err != nil {
		refusal = jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
	}
	if refusal != nil {
		body = nil
	}
	s.send(jsonrpc2.NewResponse(m.id, body, refusal))
}

func (s *server) dispatch(m message) (any, error) {
	cancelled, _ := s.waiting.LoadAndDelete(m.id)
	switch handle := s.handlers[m.method]; {
	case cancelled == true:
		return nil, protocol.ErrRequestCancelled
	case !s.initialized && m.method != protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(codeNotInitialized, "`initialize` must come first")
	case s.shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	case handle == nil:
		return nil, jsonrpc2.NewError(jsonrpc2.MethodNotFound, "rillc does not serve "+m.method)
	default:
		return handle(m.params)
	}
}

// send drops a failure to write, since an editor that has gone closes the input too.
func (s *server) send(m jsonrpc2.Message) { _, _ = s.stream.Write(s.ctx, m) }

func (s *server) notify(method string, params any) error {
	body, err := protocol.Marshal(params)
	if err == nil {
		s.send(jsonrpc2.NewNotification(method, body))
	}
	return err
}

func (s *server) logIfFailed(err error) {
	if err != nil {
		_ = s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: err.Error()})
	}
}
