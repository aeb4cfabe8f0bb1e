package serve

import (
	"io"
	"net/http"
	"strings"
	"sync"

	"github.com/rillc/rillc/runtime/internal/core"
)

// write ignores errors, since they mean that the client has gone.
func write(w io.Writer, text string) { _, _ = io.WriteString(w, text) }

// reply is the answer to one call: a JSON body, or server-sent events. The status is not sent until the first
// event, so a failure before that still gets its own status. Both the call and its timer may end the reply, and
// whichever comes second does nothing.
type reply struct {
	w http.ResponseWriter
	// formatFailure formats a failure both as a whole body and as the last events of a stream.
	formatFailure func(*Failure) (body, events string)

	mu              sync.Mutex
	streaming, over bool
}

// event is one server-sent event. The data is JSON, so it has no line break.
func event(name, data string) string {
	if name == "" {
		return "data: " + data + "\n\n"
	}
	return "event: " + name + "\ndata: " + data + "\n\n"
}

// send sends events to the client. It returns a halt if the client has gone or the reply has ended.
func (r *reply) send(events string) *core.Halt {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.over || r.stream(events) != nil {
		return haltClientLeft
	}
	return nil
}

func (r *reply) stream(events string) error {
	if !r.streaming {
		r.streaming = true
		header := r.w.Header()
		header.Set("Content-Type", "text/event-stream")
		header.Set("Cache-Control", "no-cache")
		header.Set("X-Accel-Buffering", "no") // or nginx holds the events back
	}
	write(r.w, events)
	return http.NewResponseController(r.w).Flush()
}

// end ends the reply with a failure, or else with the last events or the body.
func (r *reply) end(failure *Failure, isEvents bool, text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case r.over:
	case failure != nil:
		r.fail(failure)
	case isEvents:
		_ = r.stream(text)
	default:
		writeJSON(r.w, http.StatusOK, text)
	}
	r.over = true
}

func (r *reply) fail(failure *Failure) {
	if body, events := r.formatFailure(failure); r.streaming {
		_ = r.stream(events)
	} else {
		failure.writeAs(r.w, body)
	}
}

// late ends the reply of a call that has overrun its timeout. The call still occupies the connection, so the
// client is told not to reuse it.
func (r *reply) late(failure *Failure) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.over {
		r.over = true
		r.w.Header().Set("Connection", "close")
		r.fail(failure)
		_ = http.NewResponseController(r.w).Flush()
	}
}

func acceptsEvents(r *http.Request) bool {
	for _, header := range r.Header["Accept"] {
		for media := range strings.SplitSeq(header, ",") {
			name, quality, _ := strings.Cut(strings.ReplaceAll(media, " ", ""), ";")
			if strings.EqualFold(name, "text/event-stream") && strings.TrimRight(quality, "0.") != "q=" {
				return true
			}
		}
	}
	return false
}

// correlationID returns the X-Correlation-ID that upstream's clients send, and echoes it in the response. An id
// that is long or has unusual characters is dropped, since it goes into the log.
func correlationID(w http.ResponseWriter, r *http.Request) string {
	const (
		header  = "X-Correlation-Id"
		longest = 128
		plain   = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.:"
	)
	id := r.Header.Get(header)
	if id == "" || len(id) > longest || strings.Trim(id, plain) != "" {
		return ""
	}
	w.Header().Set(header, id)
	return id
}
