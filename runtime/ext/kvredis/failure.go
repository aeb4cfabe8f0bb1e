package kvredis

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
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
		// A server quotes the arguments of a command that it does not know, and one may be the password.
		said, _, _ := strings.Cut(answer.Error(), ", with args")
		kind, reason = "unknown_error", "the server said "+said
	}
	return call.Fail(atom, kind, "the store of mount %s failed: %s", s.name, reason)
}
