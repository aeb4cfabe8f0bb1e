package serve

import (
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/shape"
)

// Every request passes these checks before it reaches a route. A server on loopback needs no token, so its main
// threat is a web page in the user's own browser. The check of the Host header stops DNS rebinding, and that of
// the origin stops cross-site requests. A server on any other address needs a token, unless its operator has
// waived that. The guards of its body are in body.go.

// admit checks a request's host, origin and token. It returns the refusal, or nil if the request may go on.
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

// knowsHost reports whether the Host header is a name of this server. That keeps out a web page whose own name
// has been pointed at the server's address.
func (s *settings) knowsHost(r *http.Request) bool {
	name := hostName(r.Host)
	if name == "localhost" || name == s.listenName || slices.Contains(s.hosts, name) {
		return true
	}
	if ip, err := netip.ParseAddr(name); err == nil && (ip.IsLoopback() || !s.isLocal()) {
		return true
	}
	// A deployed server is often reached by names that it was not told. If it has a token and RILL_HOSTS is not
	// set, any name is accepted from a client that is not a browser.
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
