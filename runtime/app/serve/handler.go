package serve

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/shape"
	"github.com/rillc/rillc/runtime/rill"
)

// Handler is one closure that is served.
type Handler struct {
	server *Server
	// name is the closure's, and agent is what upstream's routes call it: the project's name if it has one handler.
	name, agent string
	description string
	params      []shape.Field
	result      *shape.Shape
	keepsOrder  bool
	stats       callStats
}

func (s *Server) learnHandlers(ctx context.Context) error {
	ctx, cancel := s.bounded(ctx, s.settings.callTimeout)
	defer cancel()
	found, h := core.Run(ctx, s.options, s.service.Handlers)
	if h != nil {
		s.service.Report("error", "", h)
		return errReported
	}
	return s.addHandlers(found)
}

// addHandlers registers the closures that the script's top level returned.
func (s *Server) addHandlers(found core.Value) error {
	if s.project.Handler != "" {
		return s.addHandler(s.project.Handler, s.project.Name, found)
	}
	if !found.Is(core.KindOrdered) || found.EntryCount() == 0 {
		return errors.New("the script's top level returned before its end, so its closures cannot be served")
	}
	var errs []error
	names, closures := found.Entries()
	for i, name := range names {
		errs = append(errs, s.addHandler(name.Text(), name.Text(), closures[i]))
	}
	return errors.Join(errs...)
}

func (s *Server) addHandler(name, agent string, closure core.Value) error {
	if !closure.Is(core.KindClosure) {
		return fmt.Errorf("$%s cannot be served, as it is a %s and no closure", name, closure.Kind())
	}
	h := &Handler{server: s, name: name, agent: agent, description: rill.Value(closure).Description()}
	h.params, h.result = shape.Of(closure)
	for _, param := range h.params {
		if err := param.Shape.Unwritable(); err != nil && param.Required() {
			return fmt.Errorf("$%s cannot be served, as no request could give its parameter %s: %w", name, param.Name, err)
		}
	}
	h.keepsOrder = shape.KeepsOrder(h.params)
	s.handlers = append(s.handlers, h)
	return nil
}

// Handler finds a handler by the name of its agent or of its closure. The name "" stands for the first one.
func (s *Server) Handler(name string) (*Handler, *Failure) { return find(s.handlers, name) }

func find(handlers []*Handler, name string) (*Handler, *Failure) {
	if i := slices.IndexFunc(handlers, func(h *Handler) bool { return name == "" || name == h.agent || name == h.name }); i >= 0 {
		return handlers[i], nil
	}
	var names []string
	for _, h := range handlers {
		names = append(names, h.agent)
	}
	return nil, refusal(http.StatusNotFound, "Agent %s not found. Available: %s", shape.Quote(name), strings.Join(names, ", "))
}

// Name returns the name of the closure's variable.
func (h *Handler) Name() string { return h.name }

// evaluate runs the top level, and then calls the closure. An invalid result other than nil is returned as its
// halt.
func (h *Handler) evaluate(t core.Thread, r request) (core.Value, *core.Halt) {
	closure, halt := h.server.service.Handlers(t)
	if halt != nil {
		return closure, halt
	}
	return h.invoke(t, closure, r)
}

// invoke calls the handler's closure. It is given the result of the top level, which is that closure or an
// ordered that holds it.
func (h *Handler) invoke(t core.Thread, closure core.Value, r request) (core.Value, *core.Halt) {
	if closure.Is(core.KindOrdered) {
		closure = closure.Lookup(h.name)
	}
	if len(r.args) == 0 {
		return valid(core.CallBare(t, closure, r.params))
	}
	return valid(core.Call(t, closure, r.args...))
}

func valid(v core.Value, h *core.Halt) (core.Value, *core.Halt) {
	if h == nil && v.Is(core.KindInvalid) && !core.IsNil(v) {
		return v, v.Status()
	}
	return v, h
}

// drain hands on each chunk of a stream, and gives its resolution.
func drain(t core.Thread, stream core.Value, each func(chunk core.Value) *core.Halt) (core.Value, *core.Halt) {
	var halt, refused *core.Halt
	for chunk := range core.Chunks(t, stream, &halt) {
		refused = each(chunk)
		if refused != nil {
			break
		}
	}
	if refused != nil {
		return stream, refused
	}
	if halt != nil {
		return stream, halt
	}
	return valid(core.Call(t, stream))
}

// resultJSON encodes a result as JSON, where a stream or an iterator is the list of its items. It calls
// progress, which may be nil, with the JSON of each chunk of a stream.
func resultJSON(t core.Thread, v core.Value, progress func(chunk string)) (string, *core.Halt) {
	if !v.Is(core.KindStream) {
		return jsonOf(t, v)
	}
	var list strings.Builder
	_, h := drain(t, v, func(chunk core.Value) *core.Halt {
		text, h := jsonOf(t, chunk)
		if h != nil {
			return h
		}
		if progress != nil {
			progress(text)
		}
		list.WriteByte(',')
		list.WriteString(text)
		return t.CheckSize(list.Len())
	})
	return "[" + strings.TrimPrefix(list.String(), ",") + "]", h
}

func jsonOf(t core.Thread, v core.Value) (string, *core.Halt) {
	var h *core.Halt
	if v.Is(core.KindIterator) {
		v, h = core.Settled(t, v)
	}
	if h == nil {
		v, h = json.ServiceJSON(t, v)
	}
	if h != nil {
		return "", h
	}
	return v.Text(), nil
}

// Check validates a body for POST /run against the handler's parameters, and returns nil if it fits.
func (h *Handler) Check(body []byte) *Failure {
	_, failure := h.parseRun(body, fromClient)
	return failure
}

// Run makes the call that a body asks for in the caller's own run, and gives the result as JSON.
func (h *Handler) Run(t core.Thread, body []byte) ([]byte, *core.Halt) {
	r, failure := h.parseRun(body, fromStore)
	if failure != nil {
		return nil, core.Failure(core.CodeInvalidInput, failure.Message, "script", core.Value{}, nil)
	}
	result, halt := h.evaluate(t, r)
	if halt != nil {
		return nil, halt
	}
	text, halt := resultJSON(t, result, nil)
	return []byte(text), halt
}
