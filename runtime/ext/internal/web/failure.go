package web

import (
	"cmp"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"io"
	"math"
	"net"
	"net/http"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

// Classify gives the atom and the kind of a status that is not a success.
func Classify(status int) (atom, kind string) {
	switch status {
	case http.StatusUnauthorized, http.StatusProxyAuthRequired:
		return call.Auth, "authentication_failed"
	case http.StatusPaymentRequired:
		return call.QuotaExceeded, "quota_exceeded"
	case http.StatusForbidden:
		return call.Forbidden, "forbidden"
	case http.StatusNotFound, http.StatusGone:
		return call.NotFound, "not_found"
	case http.StatusRequestTimeout:
		return call.Timeout, "request_timeout"
	case http.StatusConflict, http.StatusPreconditionFailed:
		return call.Conflict, "conflict"
	case http.StatusTooManyRequests:
		return call.RateLimit, "rate_limit_exceeded"
	}
	switch status / 100 {
	case 4:
		return call.InvalidInput, "client_error"
	case 5:
		return call.Unavailable, "server_error"
	}
	return call.Protocol, "unexpected_status"
}

// Refused is the error for a response whose status is not a success. The body must be free of secrets.
func Refused(what string, status int, header http.Header, body string) *rill.Error {
	atom, kind := Classify(status)
	reason := strings.TrimSpace("HTTP " + strconv.Itoa(status) + " " + http.StatusText(status))
	if detail := Explanation(body); detail != "" {
		reason += ": " + detail
	}
	err := call.Fail(atom, kind, "%s: %s", what, reason).
		With("status", rill.Number(float64(status))).
		With("body", rill.String(shorten(body, 4096)))
	if wait, ok := RetryAfter(header); ok {
		return err.With("retry_after", rill.Duration(wait))
	}
	return err
}

// Explanation extracts a short message from the body of an error, in the usual JSON forms or as plain text. It
// returns "" for HTML.
func Explanation(body string) string {
	var fields map[string]any
	if json.Unmarshal([]byte(Unlisted(body)), &fields) == nil {
		if nested, ok := fields["error"].(map[string]any); ok {
			fields = nested
		}
		body = ""
		for _, key := range []string{"message", "detail", "error_description", "error", "title"} {
			text, _ := fields[key].(string)
			body = cmp.Or(body, text)
		}
	}
	body = strings.Join(strings.Fields(body), " ")
	if strings.HasPrefix(body, "<") {
		return ""
	}
	return shorten(body, 300)
}

// Unlisted unwraps a JSON list of one item, which is how Google sends an error. It returns any other body as it
// is.
func Unlisted(body string) string {
	var items []json.RawMessage
	if json.Unmarshal([]byte(body), &items) == nil && len(items) == 1 {
		return string(items[0])
	}
	return body
}

func shorten(text string, size int) string {
	if len(text) <= size {
		return text
	}
	return strings.ToValidUTF8(text[:size], "") + "…"
}

// RetryAfter reads the header of that name, which is seconds or a date. A date counts from the
// response's own, as the clocks may differ.
func RetryAfter(header http.Header) (time.Duration, bool) {
	text := header.Get("Retry-After")
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && seconds >= 0 {
		return time.Duration(math.Ceil(min(seconds, math.MaxInt32)*1000)) * time.Millisecond, true
	}
	then, err := http.ParseTime(text)
	if err != nil {
		return 0, false
	}
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return max(0, then.Sub(now).Round(time.Millisecond)), true
}

// Broken is the error for a request that got no whole response. It keeps nothing of err's text,
// which holds the URL. If ctx has ended, it gives the reason for that.
func Broken(ctx context.Context, what string, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return TooLarge(what, tooLarge.Limit)
	}
	reason := "the connection failed"
	var errno syscall.Errno
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return call.Fail(call.Timeout, "request_timeout", "%s: no answer within the configured timeout", what)
	case errors.Is(err, errTooManyRedirects), errors.Is(err, errBodyRedirected):
		return call.Fail(call.Protocol, "bad_redirect", "%s: %v", what, call.Cause(err))
	case is[*json.SyntaxError](err):
		return call.Fail(call.Protocol, "unexpected_response_format", "%s: the response is not JSON", what)
	case is[*net.DNSError](err):
		reason = "the host's name was not found"
	case is[*tls.CertificateVerificationError](err):
		reason = "the server's certificate is not trusted"
	case errors.Is(err, http.ErrSchemeMismatch):
		reason = "the server speaks http, not https"
	case errors.As(err, &errno):
		reason = errno.Error()
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		reason = "the connection closed before the response was complete"
	}
	return call.Fail(call.Unavailable, "connection_failed", "%s: %s", what, reason)
}

// TooLarge is the error for a response that is over its limit.
func TooLarge(what string, limit int64) error {
	return call.Fail(call.Protocol, "response_too_large", "%s: the response is over the limit of %d bytes", what, limit)
}

// Dropped tells whether a request failed with its connection, so that another attempt may work.
// If sent is false, the server has seen nothing of it.
func Dropped(err error) (dropped, sent bool) {
	redirected := errors.Is(err, errRedirected) // Then the first server has answered.
	if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		return lookup.IsTemporary, redirected
	}
	if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) {
		return false, true
	}
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return true, failure.Op != "dial" || redirected
	}
	// net/http does not export its errors for an idle connection that was closed, or for HTTP/2's resets.
	text := call.Cause(err).Error()
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) ||
		strings.HasPrefix(text, "http: server closed") || strings.HasPrefix(text, "stream error:") || strings.HasPrefix(text, "http2: "), true
}

func is[E error](err error) bool { return errors.As(err, new(E)) }
