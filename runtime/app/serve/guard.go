package serve

import (
	"crypto/subtle"
	"errors"
	"io"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/app/serve/internal/shape"
)

// admit gives the reason if a request may not reach any route.
func (s *settings) admit(r *http.Request) *Failure {
	isProbe := r.URL.Path == "/health"
	switch {
	case isProbe && !s.isLocal(): // A balancer knows the server by any name.
		return nil
	case !s.knowsHost(r):
		return refusal(http.StatusForbidden, "The server does not answer to the host %s; RILL_HOSTS lists its names", shape.Quote(r.Host))
	case !s.isSameOrigin(r):
		return refusal(http.StatusForbidden, "Requests from another origin are refused")
	case !isProbe && !s.hasToken(r):
		return refusal(http.StatusUnauthorized, "The request needs the header `Authorization: Bearer TOKEN`, with the server's token")
	}
	return nil
}

// knowsHost keeps out a web page whose own name has been pointed at this server.
func (s *settings) knowsHost(r *http.Request) bool {
	name := hostName(r.Host)
	if name == "localhost" || name == s.listenName || slices.Contains(s.hosts, name) {
		return true
	}
	if ip, err := netip.ParseAddr(name); err == nil && (ip.IsLoopback() || !s.isLocal()) {
		return true
	}
	// A deployed server has names that it is not told, and a program that has its token may use any.
	fromBrowser := r.Header.Get("Origin") != "" || r.Header.Get("Sec-Fetch-Site") != ""
	return !s.isLocal() && s.token != "" && s.hosts == nil && !fromBrowser
}

func (s *settings) isSameOrigin(r *http.Request) bool {
	if site := r.Header.Get("Sec-Fetch-Site"); site != "" && site != "same-origin" && site != "none" {
		return false
	}
	header := r.Header.Get("Origin")
	if header == "" {
		return true
	}
	// A proxy may have changed the Host from the one that the browser used.
	origin, err := url.Parse(header)
	return err == nil && origin.Host != "" && (strings.EqualFold(origin.Host, r.Host) || slices.Contains(s.hosts, strings.ToLower(origin.Host)))
}

func (s *settings) hasToken(r *http.Request) bool {
	if s.token == "" {
		return true
	}
	scheme, given, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare([]byte(strings.TrimSpace(given)), []byte(s.token)) == 1
}

func (s *settings) readBody(w http.ResponseWriter, r *http.Request) ([]byte, *Failure) {
	if r.ContentLength > int64(s.maxBody) {
		return nil, s.tooLarge()
	}
	if encoding := r.Header.Get("Content-Encoding"); encoding != "" && encoding != "identity" {
		return nil, refusal(http.StatusUnsupportedMediaType, "The request body must not be compressed")
	}
	// A length that is only claimed gets little memory.
	const trusted = 64 << 10
	var body []byte
	var err error
	if 0 <= r.ContentLength && r.ContentLength <= trusted {
		body = make([]byte, r.ContentLength)
		_, err = io.ReadFull(r.Body, body)
	} else {
		body, err = io.ReadAll(http.MaxBytesReader(w, r.Body, int64(s.maxBody)))
	}
	_, isTooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case isTooLarge:
		return nil, s.tooLarge()
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, s.tooSlow()
	case err != nil:
		return nil, refusal(http.StatusBadRequest, "The request body is cut short or malformed")
	}
	return body, checkNesting(body)
}

func (s *settings) tooLarge() *Failure {
	return refusal(http.StatusRequestEntityTooLarge, "The request is larger than the limit of %d bytes", s.maxBody)
}

func (s *settings) tooSlow() *Failure {
	return refusal(http.StatusRequestTimeout, "The request did not arrive within %s", s.clientTimeout)
}

// checkNesting looks before any parser does, so that none spends its stack on a deep text.
func checkNesting(text []byte) *Failure {
	depth, inString := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case inString:
			if c == '\\' {
				i++
			}
		case c == '[' || c == '{':
			depth++
			if depth > maxNesting {
				return refusal(http.StatusBadRequest, "The request's JSON is nested more than %d deep", maxNesting)
			}
		case c == ']' || c == '}':
			depth--
		}
	}
	return nil
}
