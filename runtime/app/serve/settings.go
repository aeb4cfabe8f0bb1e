package serve

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/app"
)

const (
	defaultCallTimeout   = 2 * time.Minute
	defaultClientTimeout = 10 * time.Second
	defaultMaxBody       = 4 << 20
	defaultMaxCalls      = 256
	maxHeaderBytes       = 32 << 10
	maxNesting           = 100
)

// settings are the server's RILL_ variables, parsed.
type settings struct {
	// address is nil for MCP over stdio.
	address *net.TCPAddr
	token   string
	// listenName is the host as RILL_SERVE spells it. It and hosts are in lower case.
	listenName string
	hosts      []string

	maxBody, maxCalls int
	// callTimeout is 0 for none.
	callTimeout, clientTimeout time.Duration
}

// readSettings parses the environment, and reports every variable that is wrong. The timeout is the binary's
// own, which package app has already read from RILL_TIMEOUT or the build.
func readSettings(getenv func(string) string, timeout time.Duration) (settings, error) {
	s := settings{
		maxBody: defaultMaxBody, maxCalls: defaultMaxCalls, clientTimeout: defaultClientTimeout,
		callTimeout: cmp.Or(timeout, defaultCallTimeout), token: strings.TrimSpace(getenv("RILL_TOKEN")),
	}
	var errs []error
	read := func(name, want string, parse func(string) bool) {
		if text := strings.TrimSpace(getenv(name)); text != "" && !parse(text) {
			errs = append(errs, fmt.Errorf("%s is %q, but must be %s", name, text, want))
		}
	}
	read("RILL_SERVE", "mcp, or a host and a port such as 127.0.0.1:8080", func(text string) bool {
		if text == "mcp" {
			return true
		}
		name, port, err := net.SplitHostPort(text)
		s.listenName = strings.ToLower(name)
		if err == nil {
			s.address, err = net.ResolveTCPAddr("tcp", text)
		}
		return err == nil && port != ""
	})
	read("RILL_TIMEOUT", "", func(string) bool {
		s.callTimeout = timeout
		return true
	})
	read("RILL_MAX_BODY", "a number of bytes, such as 100000 or 16MiB", func(text string) (ok bool) {
		s.maxBody, ok = app.ParseBytes(text)
		return ok
	})
	read("RILL_MAX_CALLS", "a whole number of 1 or more", func(text string) bool {
		count, err := strconv.Atoi(text)
		s.maxCalls = count
		return err == nil && count > 0
	})
	read("RILL_CLIENT_TIMEOUT", "a positive time with its unit, such as 10s", func(text string) bool {
		limit, err := time.ParseDuration(text)
		s.clientTimeout = limit
		return err == nil && limit > 0
	})
	read("RILL_HOSTS", "host names with commas between them, such as api.example.com,tools", func(text string) bool {
		for name := range strings.SplitSeq(text, ",") {
			s.hosts = append(s.hosts, hostName(strings.TrimSpace(name)))
		}
		return !strings.ContainsAny(text, "/*")
	})
	open := false
	read("RILL_ALLOW_NO_TOKEN", "1 or 0", func(text string) bool {
		var err error
		open, err = strconv.ParseBool(strings.ToLower(text))
		return err == nil
	})
	if strings.ContainsFunc(s.token, func(c rune) bool { return c < ' ' || c > '~' }) {
		errs = append(errs, errors.New("RILL_TOKEN must be printable ASCII on one line, as a header has to carry it"))
	}
	if s.address != nil && !s.isLocal() && s.token == "" && !open {
		errs = append(errs, fmt.Errorf("other machines can reach %s, so set RILL_TOKEN to a secret that callers must send; "+
			"or serve on 127.0.0.1; or set RILL_ALLOW_NO_TOKEN=1 if something else guards the address", s.address))
	}
	return s, errors.Join(errs...)
}

func (s *settings) isLocal() bool { return s.address.IP.IsLoopback() }

// hostName gives a Host header without its port, its brackets and its final dot, in lower case.
func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}
