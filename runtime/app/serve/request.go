package serve

import (
	"context"
	"fmt"
	"math"
	"net/http"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
	"github.com/rillc/rillc/runtime/internal/shape"
)

// request is a call whose arguments have been checked.
type request struct {
	args []core.Value
	// params is the $ of a closure that has no parameter.
	params core.Value
	// timeout is the caller's own, or 0.
	timeout time.Duration
}

var exactOption = core.DictOf([]core.Value{core.String("exact")}, []core.Value{core.Bool(true)})

// parseObject reads a body, which its strings then share. With keepOrder, each object is an ordered.
func (s *Server) parseObject(body []byte, keepOrder bool) (core.Value, *Failure) {
	const wanted = "Request body must be a JSON object"
	if !utf8.Valid(body) {
		return core.Value{}, refusal(http.StatusBadRequest, "%s in UTF-8", wanted)
	}
	object, h := core.Run(context.Background(), s.options, func(t core.Thread) (core.Value, *core.Halt) {
		if len(body) > smallBody && s.bodies.limit > 0 {
			defer s.service.WatchMemory(t)()
			defer s.bodies.tighten(len(body))()
		}
		if keepOrder {
			return json.ReadJSONWith(t, core.String(core.Frozen(body)), exactOption)
		}
		return json.ReadJSON(t, core.String(core.Frozen(body)))
	})
	switch {
	case h != nil && h.Code() == core.CodeTooLarge:
		return object, valueTooLarge()
	case h != nil:
		return object, refusal(http.StatusBadRequest, "%s: %s", wanted, h.Message())
	case !shape.IsObject(object):
		return object, refusal(http.StatusBadRequest, wanted)
	}
	return object, nil
}

func valueTooLarge() *Failure {
	return refusal(http.StatusRequestEntityTooLarge, "The request holds a value that is too large")
}

// origin is where a body comes from. One that was stored has been accepted already, perhaps by a release that
// took near misses.
type origin bool

const fromClient, fromStore origin = true, false

// envelope is the keys of a body for POST /run, and envelopeKeys also has that of a durable run.
var (
	envelope     = []shape.Field{{Name: "params"}, {Name: "timeout"}}
	envelopeKeys = []string{"params", "timeout", "id"}
)

// parseRun parses and checks the body of POST /run, which is {"params": …, "timeout": …}.
func (h *Handler) parseRun(body []byte, from origin) (request, *Failure) {
	object, failure := h.server.parseObject(body, h.keepsOrder)
	if failure != nil {
		return request{}, failure
	}
	params, timeout, others := object.Lookup("params"), object.Lookup("timeout"), object.EntryCount()
	switch {
	case shape.IsAbsent(params):
		params = core.DictOf(nil, nil)
	case !shape.IsObject(params):
		return request{}, badField("params", `"params" must be a JSON object`)
	default:
		others--
	}
	r, failure := h.fit(params, shape.Reader{RefusesNearMisses: from == fromClient})
	if failure == nil && others > 0 && from == fromClient {
		failure = h.checkEnvelope(object, params)
	}
	switch {
	case failure != nil, shape.IsAbsent(timeout):
	case !timeout.Is(core.KindNumber) || timeout.Number() < 0:
		failure = badField("timeout", `"timeout" must be a number of milliseconds`)
	default:
		r.timeout = time.Duration(math.Ceil(min(timeout.Number()*float64(time.Millisecond), math.MaxInt64/2)))
	}
	return r, failure
}

// checkEnvelope refuses a body whose arguments would be ignored: "params" is misspelt, or one stands beside it.
func (h *Handler) checkEnvelope(object, params core.Value) *Failure {
	if misfit := shape.NearMiss(envelope, object, nil); misfit != nil {
		return badField(misfit.Path, misfit.Error())
	}
	var absent []shape.Field
	known := slices.Clone(envelopeKeys)
	for _, p := range h.params {
		switch {
		case !shape.IsAbsent(params.Lookup(p.Name)):
			known = append(known, p.Name)
		case !shape.IsAbsent(object.Lookup(p.Name)) && !slices.Contains(envelopeKeys, p.Name):
			return badField(p.Name, fmt.Sprintf(`Parameter %q must be inside "params"`, p.Name))
		default:
			absent = append(absent, p)
		}
	}
	if misfit := shape.NearMiss(absent, object, known); misfit != nil {
		return badField(misfit.Path, misfit.Error()+` It must be inside "params".`)
	}
	return nil
}

func (h *Handler) fit(params core.Value, reader shape.Reader) (request, *Failure) {
	reader.MayGrow = h.server.hasMemory
	args, misfit := reader.Arguments(h.params, params)
	switch {
	case reader.Exhausted:
		return request{}, valueTooLarge()
	case misfit != nil:
		return request{}, badField(misfit.Path, misfit.Error())
	}
	return request{args: args, params: params}, nil
}

// hasMemory asks the memory guard whether the heap may grow some more.
func (s *Server) hasMemory() bool {
	const step = 8 << 20
	_, h := core.Run(context.Background(), s.options, func(t core.Thread) (struct{}, *core.Halt) { return struct{}{}, core.ChargeBytes(t, step) })
	return h == nil
}
