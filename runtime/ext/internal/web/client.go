// Package web is what the extensions that speak HTTP share: a client that sends credentials only to the origin
// that they are for, and the atoms of statuses and network failures.
package web

import (
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

const maxRedirects = 10

// MaxWait is the longest Retry-After that an extension waits for by itself. A longer one fails the call, and the
// script finds it in the payload.
const MaxWait = time.Minute

var (
	errTooManyRedirects = errors.New("too many redirects")
	errRedirected       = errors.New("after a redirect")
	errBodyRedirected   = errors.New("a redirect would send the request's body to another host")
)

// NewClient makes a client with connections of its own, whose response bodies end in an error
// after maxBody bytes, as counted once they are decompressed.
func NewClient(maxBody int64) *http.Client {
	transport := &http.Transport{Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, MaxIdleConnsPerHost: 16, IdleConnTimeout: time.Minute}
	return &http.Client{Transport: bounded{transport, maxBody}, CheckRedirect: checkRedirect}
}

type bounded struct {
	*http.Transport
	maxBody int64
}

func (b bounded) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := b.Transport.RoundTrip(request)
	if err == nil {
		response.Body = http.MaxBytesReader(nil, response.Body, b.maxBody)
	} else if request.Response != nil {
		err = errors.Join(errRedirected, err)
	}
	return response, err
}

// checkRedirect drops every header once a redirect has left the first origin. net/http drops
// only those that it knows for credentials, keeps them for another port, and adds a Referer.
func checkRedirect(next *http.Request, via []*http.Request) error {
	if len(via) >= maxRedirects {
		return errTooManyRedirects
	}
	otherOrigin := func(r *http.Request) bool { return Origin(r.URL) != Origin(via[0].URL) }
	if !otherOrigin(next) && !slices.ContainsFunc(via, otherOrigin) {
		return nil
	}
	if next.ContentLength != 0 {
		return errBodyRedirected
	}
	next.Header = http.Header{"Accept": next.Header["Accept"]}
	return nil
}

// Origin gives a URL's scheme, host and port, in one spelling.
func Origin(u *url.URL) string {
	usualPort := map[string]string{"http": ":80", "https": ":443"}[u.Scheme]
	return u.Scheme + "://" + strings.TrimSuffix(strings.ToLower(u.Host), usualPort)
}
