package mcp

import (
	"bytes"
	"context"
	"io"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/process"
	"github.com/rillc/rillc/runtime/ext/internal/web"
)

const (
	maxMessage = 64 << 20
	// exitGrace is how long a server has to exit once its input is closed, and again after SIGTERM.
	exitGrace = time.Second
)

// transport makes a new transport to the server. Its cleanUp kills any process that the transport has started.
// It returns the error that it is given, or a clearer one if the command never started.
func (s *server) transport() (_ sdk.Transport, cleanUp func(error) error) {
	c := s.Transport
	if c.Type == "http" {
		endpoint, _ := url.Parse(c.URL) // The config has checked it.
		client := &http.Client{Transport: &sender{s.web.Transport, web.Origin(endpoint), c.Headers}}
		return &sdk.StreamableClientTransport{Endpoint: c.URL, HTTPClient: client, DisableStandaloneSSE: true, MaxEventSize: maxMessage},
			func(err error) error { return err }
	}
	cmd := exec.CommandContext(context.Background(), c.Command, c.Args...)
	cmd.Env, cmd.Stderr = environment(c.Env), os.Stderr
	process.Isolate(cmd)
	return &child{cmd: cmd}, func(err error) error {
		_ = process.EndGroup(cmd) // A launcher such as npx leaves the server itself behind.
		if cmd.Process == nil {
			return call.Fail(call.Unavailable, "connection_lost", "the command cannot be started: %v", call.Cause(err))
		}
		return err
	}
}

// environment returns the variables for a server's process: the few that programs need in order to start, and
// the configured ones. The rest are withheld, since they may hold the binary's secrets.
func environment(configured map[string]string) []string {
	inherited := "HOME LANG LOGNAME PATH SHELL TERM TMPDIR USER"
	if runtime.GOOS == "windows" {
		inherited = "APPDATA HOMEDRIVE HOMEPATH LOCALAPPDATA PATH PATHEXT PROCESSOR_ARCHITECTURE PROGRAMFILES SYSTEMDRIVE SYSTEMROOT TEMP USERNAME USERPROFILE"
	}
	variables := []string{}
	for name := range strings.FieldsSeq(inherited) {
		if value, ok := os.LookupEnv(name); ok {
			variables = append(variables, name+"="+value)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(configured)) {
		variables = append(variables, name+"="+configured[name])
	}
	return variables
}

// exchange is the outcome of one HTTP request. It is recorded here because the SDK's errors have it only as
// text, with the URL in it.
type exchange struct {
	err    error
	status int
	header http.Header
	// body is the start of the response's body, if its status is not a success.
	body string
}

func (e *exchange) refused() bool { return e != nil && e.status >= http.StatusMultipleChoices }

// isNotMCP reports whether a successful response is neither JSON nor events, as a web page would be.
func (e *exchange) isNotMCP() bool {
	if e == nil || e.status != http.StatusOK {
		return false
	}
	form, _, _ := mime.ParseMediaType(e.header.Get("Content-Type"))
	return form != "application/json" && form != "text/event-stream"
}

// refusedVersion reports whether the response is one that a server may send if it supports only a newer version
// of the protocol.
func (e *exchange) refusedVersion() bool {
	return e != nil && e.err == nil && (e.status <= http.StatusBadRequest || e.status == http.StatusNotFound)
}

// forgotSession reports whether the server no longer knows the session. The protocol says so with 404, but many
// servers send 400.
func (e *exchange) forgotSession() bool {
	return e != nil && (e.status == http.StatusNotFound || e.status == http.StatusBadRequest && strings.Contains(strings.ToLower(e.body), "session"))
}

type exchangeKey struct{}

// watchExchanges gives a context whose latest HTTP request is noted.
func watchExchanges(ctx context.Context) (context.Context, *atomic.Pointer[exchange]) {
	last := new(atomic.Pointer[exchange])
	return context.WithValue(ctx, exchangeKey{}, last), last
}

// sender adds the configured headers, for the configured origin only, and notes each exchange.
type sender struct {
	next    http.RoundTripper
	origin  string
	headers map[string]string
}

func (s *sender) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	for name, value := range s.headers {
		if web.Origin(request.URL) == s.origin && request.Header.Get(name) == "" { // The protocol's own come first.
			request.Header.Set(name, value)
		}
	}
	response, err := s.next.RoundTrip(request)
	noted := &exchange{err: err}
	if err == nil {
		noted.status, noted.header = response.StatusCode, response.Header
	}
	if noted.refused() {
		start, _ := io.ReadAll(io.LimitReader(response.Body, 64<<10)) // The status says enough if this fails.
		_ = response.Body.Close()
		noted.body, response.Body = string(start), io.NopCloser(bytes.NewReader(start))
	}
	if last, ok := request.Context().Value(exchangeKey{}).(*atomic.Pointer[exchange]); ok && request.Method == http.MethodPost {
		last.Store(noted)
	}
	return response, err
}
