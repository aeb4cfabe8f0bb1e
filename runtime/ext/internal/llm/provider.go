// Package llm implements the rill functions of a language model once, for all vendors.
//
// A vendor's extension supplies a Provider, which turns one Request into one Reply. This package does the rest:
// it reads prompts and options, writes a script's types as JSON Schema, checks what the model returns against
// them, and runs the tool loop. A conversation is a list of Messages, which a script can store and pass back
// later. So whatever a vendor needs to see again, such as signed reasoning, travels inside their Parts.
package llm

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/web"
	"github.com/rillc/rillc/runtime/rill"
)

// Provider asks a vendor's model for one reply. It passes each piece of text to onText as it arrives. If that
// returns false, it stops, and whatever it then returns is ignored.
type Provider func(ctx context.Context, request Request, onText func(string) bool) (Reply, error)

// Request is what a model is sent for one turn.
type Request struct {
	System    string
	MaxTokens int64
	Messages  []Message
	Tools     []Tool
	// Format is the JSON Schema that the reply must fit, or nil.
	Format *Schema
}

// Reply is what a model returned for one turn.
type Reply struct {
	ID, Model string
	// StopReason is the vendor's own word.
	StopReason    string
	Parts         []Part
	Input, Output int64
	// Truncated is set if the reply ran out of tokens, and Refused if the model or a filter declined.
	Truncated, Refused bool
}

func (r Reply) text() string { return TextOf(r.Parts) }

// brokenOff has the stop reasons by which compatible servers say that they could not finish a reply.
var brokenOff = []string{"error", "abort", "aborted", "insufficient_system_resource", "network_error", "failed", "cancelled"}

// BrokeOff tells whether a stop reason is that of a reply which the server could not finish.
func BrokeOff(reason string) bool { return slices.Contains(brokenOff, strings.ToLower(reason)) }

// whole makes a provider fail if its reply broke off, so that half an answer does not pass for one.
func (p Provider) whole(ctx context.Context, request Request, onText func(string) bool) (Reply, error) {
	reply, err := p(ctx, request, onText)
	if err == nil && BrokeOff(reply.StopReason) {
		return Reply{}, call.Fail(call.Unavailable, "server_error", "%s failed in mid-reply: it ended with %q", subject, reply.StopReason).
			With("stop_reason", rill.String(reply.StopReason)).With("text", rill.String(reply.text()))
	}
	return reply, err
}

// maxResponse is far more than any reply or batch of embeddings.
const maxResponse = 256 << 20

// Connection is what a vendor's SDK is set up from.
type Connection struct {
	config.LLM
	Client *http.Client
	// ClosedFormats is set if the schema of a reply must list the keys of each object, and give each value a type.
	ClosedFormats bool

	secrets web.Secrets
	dialect dialect
}

// Connect prepares for a mount's requests.
func Connect(settings config.LLM) *Connection {
	c := &Connection{LLM: settings, Client: web.NewClient(maxResponse)}
	c.secrets.Add("api_key", c.APIKey)
	c.secrets.AddURL(c.BaseURL)
	return c
}

// Send is middleware for the vendors' SDKs. It leaves out the optional fields that the server refuses. The SDKs
// retry by themselves, so it also tells them not to if the server asks for a wait longer than web.MaxWait.
func (c *Connection) Send(request *http.Request, next func(*http.Request) (*http.Response, error)) (*http.Response, error) {
	response, err := c.dialect.send(request, next)
	if err == nil {
		if wait, _ := web.RetryAfter(response.Header); wait > web.MaxWait {
			response.Header.Set("X-Should-Retry", "false")
		}
	}
	return response, err
}

const subject = "the model's API"

// Failed converts an SDK's error to one for the script. The response is nil if none came, and event is the data
// of an error that came within a stream. A nil err stands for a stream that ended before its reply did.
func (c *Connection) Failed(ctx context.Context, err error, response *http.Response, event string) error {
	switch {
	case ctx.Err() != nil, response == nil, errors.As(err, new(*url.Error)), errors.Is(err, context.DeadlineExceeded):
	case response.StatusCode/100 != 2:
		data, _ := io.ReadAll(response.Body) // The status is enough.
		body := c.secrets.Blank(string(data))
		failure := web.Refused(subject, response.StatusCode, response.Header, body)
		if statusOf(body) == http.StatusPaymentRequired { // The vendors send it as 400 or 429.
			atom, kind := web.Classify(http.StatusPaymentRequired)
			failure.Code, failure.Payload["kind"] = atom, rill.String(kind)
		}
		return failure
	case event != "":
		atom, kind := web.Classify(statusOf(event))
		return call.Fail(atom, kind, "%s failed in mid-reply: %s", subject, web.Explanation(c.secrets.Blank(event)))
	case !expected(response):
		return Malformed("its content type is wrong; is base_url right?")
	}
	return web.Broken(ctx, subject, cmp.Or(err, io.ErrUnexpectedEOF))
}

func expected(response *http.Response) bool {
	contentType := response.Header.Get("Content-Type")
	if strings.HasSuffix(response.Request.URL.Path, "/embeddings") {
		return strings.Contains(contentType, "json")
	}
	return strings.Contains(contentType, "event-stream")
}

// Malformed is the error for a response that is not what the vendor documents.
func Malformed(reason string) error {
	return call.Fail(call.Protocol, "unexpected_response_format", "%s gave a response that cannot be read: %s", subject, reason)
}

// outOfCredit matches Anthropic's messages for an account without credit. Their type is only that of a bad
// request or a rate limit.
var outOfCredit = regexp.MustCompile(`credit balance is too low|reached your specified (workspace )?API usage limits|spend_limit_reached"`)

// statusOf gives the status that the vendors document for the type or the code of an error.
func statusOf(body string) int {
	if outOfCredit.MatchString(body) {
		return http.StatusPaymentRequired
	}
	var parsed struct {
		Code  any
		Error struct{ Type, Code any }
	}
	_ = json.Unmarshal([]byte(body), &parsed) // Any other body is a server's error.
	for _, name := range []any{parsed.Code, parsed.Error.Code, parsed.Error.Type} {
		if status, _ := name.(float64); 400 <= status && status < 500 { // Some compatible servers give the status.
			return int(status)
		}
		switch name {
		case "invalid_request_error", "request_too_large", "context_length_exceeded", "invalid_prompt",
			"invalid_image", "invalid_image_format", "invalid_base64_image", "invalid_image_url", "image_too_large", "image_too_small",
			"image_parse_error", "invalid_image_mode", "image_file_too_large", "unsupported_image_media_type", "empty_image_file",
			"failed_to_download_image", "image_file_not_found":
			return http.StatusBadRequest
		case "authentication_error", "invalid_api_key":
			return http.StatusUnauthorized
		case "billing_error", "insufficient_quota", "billing_hard_limit_reached":
			return http.StatusPaymentRequired
		case "permission_error", "data_residency_mismatch", "bio_policy", "misalignment_policy_violation", "image_content_policy_violation":
			return http.StatusForbidden
		case "not_found_error", "model_not_found":
			return http.StatusNotFound
		case "vector_store_timeout":
			return http.StatusRequestTimeout
		case "rate_limit_error", "rate_limit_exceeded":
			return http.StatusTooManyRequests
		}
	}
	return http.StatusInternalServerError
}
