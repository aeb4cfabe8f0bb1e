// Package fetch is the extension of that name: one function for each configured HTTP endpoint.
//
// A script gives only the values of declared parameters, and each is escaped or checked for the place where it
// goes, so a script cannot send a request outside the configured baseUrl. A failed request is retried only if
// that cannot repeat an effect: the server has not acted on it, or the request is idempotent. The config's
// credentials are blanked in what a server says about a failure.
package fetch

import (
	"cmp"
	"context"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/web"
	"github.com/rillc/rillc/runtime/rill"
)

// Extension is one mount of fetch.
type Extension struct {
	config    config.Fetch
	endpoints map[string]*endpoint
	client    *http.Client
	// slots is a semaphore with a capacity of maxConcurrent requests. It is nil if there is no limit.
	slots chan struct{}
}

// New makes a mount from its config.
func New(data []byte) (*Extension, error) {
	e := &Extension{endpoints: map[string]*endpoint{}}
	err := config.Decode(data, &e.config)
	for _, name := range slices.Sorted(maps.Keys(e.config.Endpoints)) {
		if err == nil {
			e.endpoints[name], err = newEndpoint(e.config, name)
		}
	}
	if err != nil {
		return nil, err
	}
	e.client = web.NewClient(e.config.MaxResponseSize)
	if e.config.MaxConcurrent > 0 {
		e.slots = make(chan struct{}, e.config.MaxConcurrent)
	}
	return e, nil
}

// Close closes the connections.
func (e *Extension) Close() error {
	e.client.CloseIdleConnections()
	return nil
}

// Endpoint describes a configured endpoint.
type Endpoint struct {
	Name        string `json:"name"`
	Method      string `json:"method"`
	Path        string `json:"path"`
	Description string `json:"description"`
}

// Endpoints lists the configured endpoints.
func (e *Extension) Endpoints() []Endpoint {
	list := []Endpoint{}
	for _, name := range slices.Sorted(maps.Keys(e.endpoints)) {
		declared := e.endpoints[name]
		list = append(list, Endpoint{name, declared.Method, declared.Path, declared.Description})
	}
	return list
}

// Call requests a configured endpoint. The arguments are its params in order, or one dict of
// them by name.
func (e *Extension) Call(ctx context.Context, name string, args ...rill.Value) (rill.Value, error) {
	point, ok := e.endpoints[name]
	if !ok {
		return rill.Value{}, call.Unknown(name)
	}
	draft, err := point.request(args)
	if err != nil {
		return rill.Value{}, err
	}
	if point.IdempotencyKey && draft.header.Get("Idempotency-Key") == "" {
		draft.header.Set("Idempotency-Key", rill.IdempotencyKey(ctx))
	}
	backoff := e.config.RetryDelay.Duration()
	for attempt := int64(0); ; attempt++ {
		response, body, err := e.send(ctx, draft)
		var again, told bool
		var wait time.Duration
		switch {
		case err != nil:
			dropped, sent := web.Dropped(err)
			again = dropped && (!sent || draft.repeatable())
			err = web.Broken(ctx, name, err)
		case response.StatusCode/100 == 2:
			return point.result(response, body)
		default:
			again = isRetryLater(response.StatusCode) || isGatewayFailure(response.StatusCode) && draft.repeatable()
			wait, told = web.RetryAfter(response.Header)
			err = point.refused(draft, response, body)
		}
		if !told {
			wait = min(backoff, web.MaxWait)
			backoff = 2 * wait
		}
		if attempt == e.config.Retries || !again || wait > web.MaxWait {
			return rill.Value{}, err
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return rill.Value{}, ctx.Err()
		}
	}
}

// isRetryLater reports whether a status says that the server has not acted on the request, and may accept it
// later.
func isRetryLater(status int) bool {
	return status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable
}

// isGatewayFailure reports whether a status comes from a gateway. The server behind it may have acted on the
// request.
func isGatewayFailure(status int) bool {
	return status == http.StatusBadGateway || status == http.StatusGatewayTimeout
}

func (e *Extension) send(ctx context.Context, draft *request) (*http.Response, []byte, error) {
	if e.slots != nil {
		select {
		case e.slots <- struct{}{}:
			defer func() { <-e.slots }()
		case <-ctx.Done():
			return nil, nil, ctx.Err()
		}
	}
	ctx, cancel := context.WithTimeout(ctx, e.config.Timeout.Duration())
	defer cancel()
	outgoing, err := http.NewRequestWithContext(ctx, draft.method, draft.url, strings.NewReader(draft.body))
	if err != nil {
		return nil, nil, err
	}
	outgoing.Header, outgoing.Host = draft.header, cmp.Or(draft.header.Get("Host"), outgoing.Host)
	response, err := e.client.Do(outgoing)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	if response.StatusCode/100 != 2 {
		err = nil // The status says more than a fault in its body.
	}
	return response, body, err
}
