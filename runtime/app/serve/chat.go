package serve

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/shape"
	"github.com/rillc/rillc/runtime/rill"
)

// chatHandlers returns the handlers that can chat, which are those with a parameter named messages that takes a
// list.
func (s *Server) chatHandlers() []*Handler {
	return slices.DeleteFunc(slices.Clone(s.handlers), func(h *Handler) bool {
		return !slices.ContainsFunc(h.params, func(p shape.Field) bool {
			return p.Name == "messages" && (p.Shape.Kind == rill.KindList || p.Shape.Kind == rill.KindAny)
		})
	})
}

// serveModels lists the chat handlers as OpenAI's models, so that a chat client can offer a choice of them.
func (s *Server) serveModels(w http.ResponseWriter, _ *http.Request, _ []byte) {
	models := []object{}
	for _, h := range s.chatHandlers() {
		models = append(models, object{"id": h.agent, "object": "model", "created": 0, "owned_by": s.project.Name})
	}
	WriteJSON(w, http.StatusOK, object{"object": "list", "data": models})
}

func (s *Server) serveChat(w http.ResponseWriter, r *http.Request, body []byte) {
	c := &call{id: correlationID(w, r)}
	streamed, failure := s.parseChat(c, r.PathValue("name"), body)
	if failure != nil {
		s.refuse(w, r, failure)
		return
	}
	done := newCompletion(c.handler.agent)
	answer := &reply{w: w, formatFailure: done.formatFailure}
	c.late = answer.late
	c.deliver = func(t core.Thread, result core.Value) *core.Halt {
		take := func(v core.Value) *core.Halt {
			chunk, h := chunkOf(t, v)
			switch {
			case chunk == nil:
				return h
			case streamed:
				return answer.send(done.event(chunk))
			}
			return t.CheckSize(done.join(chunk))
		}
		if !result.Is(core.KindStream) {
			return take(result)
		}
		_, h := drain(t, result, take)
		return h
	}
	failure = s.do(r.Context(), c)
	if streamed {
		answer.end(failure, true, done.lastEvents())
	} else {
		answer.end(failure, false, done.whole())
	}
}

// parseChat fills in a call from the body of a chat request. The body's fields are matched to the handler's
// parameters by name, so a handler may also take `temperature`, for example.
func (s *Server) parseChat(c *call, name string, body []byte) (streamed bool, failure *Failure) {
	handlers := s.chatHandlers()
	if len(handlers) == 0 {
		return false, refusal(http.StatusNotFound, "No handler takes a list of messages, so there is no chat")
	}
	c.handler, failure = find(handlers, name)
	if failure != nil {
		return false, failure
	}
	fields, failure := s.parseObject(body, slices.ContainsFunc(handlers, func(h *Handler) bool { return h.keepsOrder }))
	if failure != nil {
		return false, failure
	}
	if model := fields.Lookup("model"); name == "" && model.Is(core.KindString) {
		chosen, _ := find(handlers, model.Text())
		c.handler = cmp.Or(chosen, c.handler)
	}
	stream := fields.Lookup("stream")
	if !shape.IsAbsent(stream) && !stream.Is(core.KindBool) {
		return false, badField("stream", "stream must be true or false")
	}
	c.request, failure = c.handler.fitChat(fields)
	return stream.Is(core.KindBool) && stream.Bool(), failure
}

// chatError is a failure as OpenAI's clients read it.
func chatError(failure *Failure) object {
	entry := object{"message": failure.Message, "code": failure.Code, "type": "invalid_request_error", "param": nil}
	if failure.Status >= http.StatusInternalServerError {
		entry["type"] = "server_error"
	}
	if failure.Field != "" {
		entry["param"] = failure.Field
	}
	if failure.ID != "" {
		entry["id"] = failure.ID
	}
	return entry
}
