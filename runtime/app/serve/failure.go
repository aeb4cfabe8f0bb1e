package serve

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/credential"
)

// statusClientLeft is the status under which a call is counted if its client has disconnected, as in nginx.
const statusClientLeft = 499

// internalError is all that a client learns of a fault in the script.
const internalError = "Internal server error"

var haltClientLeft = core.Fatal(core.CodeDisposed, "the client has left")

// Failure is what a client may know of a request that failed.
type Failure struct {
	Status  int    `json:"-"`
	Message string `json:"error"`
	// Code is the name of an atom.
	Code string `json:"code"`
	// Field is the argument that was refused.
	Field string `json:"field,omitempty"`
	// ID finds the halt in the log.
	ID string `json:"id,omitempty"`
}

// statuses maps the atoms that a script raises to HTTP statuses.
var statuses = map[string]int{
	core.CodeInvalidInput: http.StatusBadRequest,
	core.CodeTypeMismatch: http.StatusBadRequest,
	"AUTH":                http.StatusUnauthorized,
	"FORBIDDEN":           http.StatusForbidden,
	"NOT_FOUND":           http.StatusNotFound,
	"CONFLICT":            http.StatusConflict,
	"RATE_LIMIT":          http.StatusTooManyRequests,
	"QUOTA_EXCEEDED":      http.StatusTooManyRequests,
	"PROTOCOL":            http.StatusBadGateway,
	"UNAVAILABLE":         http.StatusServiceUnavailable,
	core.CodeTimeout:      http.StatusGatewayTimeout,
}

// refusalCodes maps the statuses of the server's own refusals to atoms. Any other status has #INVALID_INPUT.
var refusalCodes = map[int]string{
	http.StatusUnauthorized:       "AUTH",
	http.StatusForbidden:          "FORBIDDEN",
	http.StatusNotFound:           "NOT_FOUND",
	http.StatusRequestTimeout:     core.CodeTimeout,
	http.StatusTooManyRequests:    "RATE_LIMIT",
	statusClientLeft:              core.CodeDisposed,
	http.StatusServiceUnavailable: "UNAVAILABLE",
	http.StatusGatewayTimeout:     core.CodeTimeout,
}

func refusal(status int, format string, args ...any) *Failure {
	return &Failure{Status: status, Message: fmt.Sprintf(format, args...), Code: cmp.Or(refusalCodes[status], core.CodeInvalidInput)}
}

func badField(field, message string) *Failure {
	return &Failure{Status: http.StatusBadRequest, Message: message, Code: core.CodeInvalidInput, Field: field}
}

// Failure logs a halt, and gives what a client may know of it.
func (s *Server) Failure(h *core.Halt) *Failure {
	failure := s.explain(h)
	s.report(s.project.Name, "", failure, h)
	return failure
}

// explain converts a halt to what its client may see. Only a message that the script wrote is shown, because one
// from a mount or from the runtime may quote a path, a URL or a value that is not the client's.
func (s *Server) explain(h *core.Halt) *Failure {
	failure := &Failure{Status: http.StatusInternalServerError, Message: internalError, Code: h.Code()}
	wrapsAnother := slices.ContainsFunc(h.Trace(), func(frame core.Frame) bool { return frame.Wrapped != nil })
	switch code := h.Code(); {
	case h.Provider() == "script":
		failure.Status, failure.Message = cmp.Or(statuses[code], failure.Status), cmp.Or(s.hide(h.Message()), "#"+code)
	case h.Provider() == "": // an invalid value that a host made
		failure.Status, failure.Message = http.StatusBadGateway, "A mount failed with #"+code
	case h.Provider() != "runtime":
		failure.Status, failure.Message = http.StatusBadGateway, fmt.Sprintf("The mount %q failed with #%s", h.Provider(), code)
	case code == core.CodeTotalTimeout, code == core.CodeIdleTimeout:
		failure.Status, failure.Message = http.StatusGatewayTimeout, "A timeout of the script ran out"
	case (code == core.CodeError || code == core.CodeAssertion) && !wrapsAnother:
		failure.Message = cmp.Or(s.hide(h.Message()), internalError)
	}
	return failure
}

func (s *Server) hide(message string) string {
	if s.settings.token != "" {
		message = credential.Replacer(map[string]string{s.settings.token: "${RILL_TOKEN}"}).Replace(message)
	}
	return s.service.Hide(message)
}

// report logs a halt, and gives the log's entry and the failure the same id.
func (s *Server) report(name, id string, failure *Failure, h *core.Halt) {
	failure.ID = id
	if id == "" {
		failure.ID = rand.Text()[:12]
	}
	s.service.Report("error", fmt.Sprintf("%s (id %s, status %d)", name, failure.ID, failure.Status), h)
}

// Write answers a request with the failure.
func (f *Failure) Write(w http.ResponseWriter) { f.writeAs(w, marshal(f)) }

// passing has the atoms of the failures that another attempt may not meet.
var passing = []string{"UNAVAILABLE", "RATE_LIMIT", "PROTOCOL", core.CodeTimeout, core.CodeTotalTimeout, core.CodeIdleTimeout, core.CodeDisposed}

// writeAs answers with the failure's status and a body. OpenAI's and Anthropic's clients send a request again
// after 409, 429 and 5xx, and so would repeat the script's effects, unless a header tells them not to.
func (f *Failure) writeAs(w http.ResponseWriter, body string) {
	mountClashed := f.Code == "CONFLICT" && f.Status == http.StatusBadGateway
	if !slices.Contains(passing, f.Code) && !mountClashed {
		w.Header().Set("X-Should-Retry", "false")
	}
	writeJSON(w, f.Status, body)
}

// WriteJSON answers a request with a value that encoding/json can write.
func WriteJSON(w http.ResponseWriter, status int, value any) { writeJSON(w, status, marshal(value)) }

func marshal(value any) string {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err) // The values are this package's own.
	}
	return string(data)
}

var jsonType = []string{"application/json"}

func writeJSON(w http.ResponseWriter, status int, body string) {
	header := w.Header()
	header["Content-Type"] = jsonType
	if status != http.StatusOK { // With a length, a client can read a timeout's answer while the call still runs.
		header.Set("Content-Length", strconv.Itoa(len(body)))
	}
	switch status {
	case http.StatusUnauthorized:
		header.Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		header.Set("Retry-After", "1")
	}
	w.WriteHeader(status)
	write(w, body)
}
