package kvredis

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"syscall"

	"github.com/redis/go-redis/v9"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

// failed converts an error of the client to one for the script. It does not use the client's message, which
// holds the server's address. It returns nil for nil.
func (s *store) failed(ctx context.Context, err error) error {
	if err == nil || errors.As(err, new(*rill.Error)) {
		return err
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	atom, kind, reason := call.Unavailable, "connection_failed", "the connection failed"
	var network net.Error
	var answer redis.Error
	var errno syscall.Errno
	switch {
	case errors.Is(err, redis.TxFailedErr):
		atom, kind, reason = call.Conflict, "merge_retry_exhausted", "others have kept changing the key for "+retryTimeout.String()
	case redis.IsAuthError(err):
		atom, kind, reason = call.Auth, "authentication_failed", "the server wants a user and a password that the url does not have"
	case redis.IsPermissionError(err), redis.HasErrorPrefix(err, "DENIED"):
		atom, kind, reason = call.Forbidden, "permission_denied", said(err)
	case redis.HasErrorPrefix(err, "WRONGTYPE"):
		atom, kind, reason = call.TypeMismatch, "type_mismatch", "the key holds something other than a Redis string, so another program wrote it"
	case slices.ContainsFunc(unsupported, func(prefix string) bool { return redis.HasErrorPrefix(err, prefix) }):
		atom, kind, reason = call.Protocol, "unsupported_server", said(err)
	case errors.As(err, new(*net.DNSError)):
		reason = "the host's name was not found"
	case errors.Is(err, redis.ErrPoolTimeout), errors.As(err, &network) && network.Timeout():
		atom, kind, reason = call.Timeout, "request_timeout", "the server did not answer in time"
	case errors.As(err, new(*tls.CertificateVerificationError)):
		reason = "the server's certificate is not trusted"
	case errors.As(err, &errno):
		reason = errno.Error()
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		reason = "the server closed the connection"
	case errors.As(err, &answer):
		kind, reason = "unknown_error", said(answer)
	}
	return call.Fail(atom, kind, "the store of mount %s failed: %s", s.name, reason)
}

// unsupported has the starts of the answers by which a server refuses what it will always refuse.
var unsupported = []string{"unknown command", "DB index is out of range", "SELECT is not allowed", "CROSSSLOT", "MOVED", "NOPROTO"}

func said(answer error) string {
	// A server quotes the arguments of a command that it does not know, and one may be the password.
	text, _, _ := strings.Cut(answer.Error(), ", with args")
	return "the server said " + text
}
