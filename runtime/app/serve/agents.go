package serve

import (
	"net/http"

	"github.com/rillc/rillc/runtime/internal/core"
)

// serveAgents lists the handlers and their parameters, in the format of upstream rill's agent server.
func (s *Server) serveAgents(w http.ResponseWriter, _ *http.Request, _ []byte) {
	var agents []object
	for i, h := range s.handlers {
		params := []object{}
		for _, param := range h.params {
			entry := described(param.Description, object{"name": param.Name, "type": param.Shape.Name(), "required": param.Required()})
			if fallback := param.DefaultJSON(); fallback != nil {
				entry["defaultValue"] = fallback
			}
			params = append(params, entry)
		}
		agents = append(agents, object{
			"name": h.agent, "default": i == 0, "description": described(h.description, object{"name": h.name, "params": params}),
		})
	}
	WriteJSON(w, http.StatusOK, object{"agents": agents})
}

func described(description string, entry object) object {
	if description != "" {
		entry["description"] = description
	}
	return entry
}

func (s *Server) serveRun(w http.ResponseWriter, r *http.Request, body []byte) {
	c := &call{id: correlationID(w, r)}
	var failure *Failure
	c.handler, failure = s.Handler(r.PathValue("name"))
	if failure == nil {
		c.request, failure = c.handler.parseRun(body, fromClient)
	}
	if failure != nil {
		s.refuse(w, r, failure)
		return
	}
	answer := &reply{w: w, formatFailure: formatRunFailure}
	var result string
	var streamed bool
	c.late = answer.late
	c.deliver = func(t core.Thread, v core.Value) (h *core.Halt) {
		streamed = v.Is(core.KindStream) && acceptsEvents(r)
		if streamed {
			result, h = sendChunks(t, v, answer)
		} else {
			result, h = resultJSON(t, v, nil)
		}
		return h
	}
	failure = s.do(r.Context(), c)
	if streamed {
		answer.end(failure, true, event("done", `{"state":"completed","result":`+result+`,"streamed":true}`))
	} else {
		answer.end(failure, false, `{"state":"completed","result":`+result+`,"streamed":false}`)
	}
}

// sendChunks sends each chunk of a stream as an event. It returns the JSON of the resolution, or null if that
// has no JSON form.
func sendChunks(t core.Thread, stream core.Value, answer *reply) (string, *core.Halt) {
	resolution, h := drain(t, stream, func(chunk core.Value) *core.Halt {
		text, h := jsonOf(t, chunk)
		if h != nil {
			return h
		}
		return answer.send(event("chunk", text))
	})
	if h != nil {
		return "", h
	}
	text, h := jsonOf(t, resolution)
	if h != nil && h.Catchable() {
		return "null", nil
	}
	return text, h
}

func formatRunFailure(failure *Failure) (body, events string) {
	body = marshal(failure)
	return body, event("error", body)
}
