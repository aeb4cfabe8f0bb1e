package serving

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	module "github.com/rillc/rillc"
)

const (
	token    = "open-sesame"
	probeKey = "key-of-the-probe"
	// patience bounds a wait for something that is bound to happen.
	patience = 5 * time.Minute
)

// scratch holds rillc, its cache and the binaries that the tests share.
var scratch string

func TestMain(m *testing.M) {
	// With the source in this binary, go test sees that an edit has outdated its cached result.
	runtime.KeepAlive(module.Source)
	var err error
	if scratch, err = os.MkdirTemp("", "rillc-serving-"); err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	if err := os.Setenv("RILLC_CACHE", filepath.Join(scratch, "cache")); err != nil {
		log.Panic(err)
	}
	m.Run()
}

// binary builds once, with a command that takes -o before its last argument.
func binary(name string, command func(testing.TB) []string, source string) func(testing.TB) string {
	var once sync.Once
	var failure error
	return func(t testing.TB) string {
		path, argv := filepath.Join(scratch, name+".exe"), command(t)
		once.Do(func() {
			if out, err := exec.Command(argv[0], append(argv[1:], "-o", path, source)...).CombinedOutput(); err != nil {
				failure = fmt.Errorf("building %s: %w\n%s", name, err, out)
			}
		})
		if failure != nil {
			t.Fatal(failure)
		}
		return path
	}
}

func goBuild(testing.TB) []string      { return []string{"go", "build", "-ldflags=-s -w"} }
func buildServe(t testing.TB) []string { return []string{rillc(t), "build", "--serve", "--strict"} }

var (
	rillc    = binary("rillc", goBuild, "../../cmd/rillc")
	probe    = binary("probe", buildServe, "testdata/probe")
	shipping = binary("shipping", buildServe, "../../examples/shipping")
)

// transcript is what a process has printed lately.
type transcript struct {
	mu   sync.Mutex
	text []byte
}

func (o *transcript) Write(more []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.text) > 1<<20 {
		o.text = o.text[:0]
	}
	o.text = append(o.text, more...)
	return len(more), nil
}

func (o *transcript) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return string(o.text)
}

type server struct {
	t       testing.TB
	process *exec.Cmd
	output  transcript
	ended   chan struct{}
	url     string
}

var urlPattern = regexp.MustCompile(`(http://\S+)\n`)

func command(argv []string, env ...string) *exec.Cmd {
	cmd := exec.Command(argv[0], argv[1:]...)
	cmd.Env = append(append(os.Environ(), "PROBE_KEY="+probeKey), env...)
	return cmd
}

func serve(t testing.TB, binary string, env ...string) *server {
	return start(t, command([]string{binary}, append([]string{"RILL_SERVE=127.0.0.1:0"}, env...)...))
}

func start(t testing.TB, process *exec.Cmd) *server {
	process.Env = append(process.Env, "RILL_TOKEN="+token)
	return startOpen(t, process)
}

// startOpen starts a server without giving it the token.
func startOpen(t testing.TB, process *exec.Cmd) *server {
	s := &server{t: t, process: process, ended: make(chan struct{})}
	process.Stdout, process.Stderr = &s.output, &s.output
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		defer close(s.ended)
		_ = process.Wait() // The tests read its state.
	}()
	t.Cleanup(func() {
		_ = process.Process.Kill()
		<-s.ended
	})
	s.await("its URL", func() bool { return urlPattern.MatchString(s.output.String()) })
	s.url = urlPattern.FindStringSubmatch(s.output.String())[1]
	return s
}

func (s *server) await(what string, happened func() bool) {
	s.t.Helper()
	for deadline, ended := time.After(patience), false; !happened(); {
		if ended {
			s.t.Fatalf("the server ended before %s:\n%s", what, &s.output)
		}
		select {
		case <-time.After(10 * time.Millisecond):
		case <-s.ended:
			ended = true
		case <-deadline:
			s.t.Fatalf("waited in vain for %s:\n%s", what, &s.output)
		}
	}
}

func (s *server) awaitOutput(text string) {
	s.t.Helper()
	s.await(text, func() bool { return strings.Contains(s.output.String(), text) })
}

func (s *server) awaitCalls(count int) {
	s.t.Helper()
	s.await(fmt.Sprint(count, " calls"), func() bool { return s.metric("rill_calls_in_flight") == count })
}

func (s *server) terminate() {
	if err := s.process.Process.Signal(syscall.SIGTERM); err != nil {
		s.t.Skip("this system has no SIGTERM:", err)
	}
}

func (s *server) expectExit(status int) {
	s.t.Helper()
	if <-s.ended; s.process.ProcessState.ExitCode() != status {
		s.t.Errorf("%s, not %d:\n%s", s.process.ProcessState, status, &s.output)
	}
}

// request is a GET if it has no body. The headers are names and values in turn.
func (s *server) request(path, body string, headers ...string) *http.Request {
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	r, err := http.NewRequest(method, s.url+path, strings.NewReader(body))
	if err != nil {
		panic(err)
	}
	r.Header.Set("Authorization", "Bearer "+token)
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	r.Host = r.Header.Get("Host")
	return r
}

var client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}, Timeout: patience}

// send gives the status and the body, with a space between them, or an error's text.
func send(r *http.Request) string {
	response, err := client.Do(r)
	if err != nil {
		return err.Error()
	}
	defer func() { _ = response.Body.Close() }()
	answer := bytes.NewBufferString(strconv.Itoa(response.StatusCode) + " ")
	if _, err := io.Copy(answer, response.Body); err != nil {
		return err.Error()
	}
	return answer.String()
}

// expect checks an answer against a text in which … stands for anything.
func (s *server) expect(path, body, want string, headers ...string) {
	s.t.Helper()
	if got := send(s.request(path, body, headers...)); !fits(got, want) {
		s.t.Errorf("%s %.200s %q\n got: %.1000s\nwant: %s", path, body, headers, got, want)
	}
}

func fits(got, want string) bool {
	return regexp.MustCompile("(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(want), "…", ".*") + "$").MatchString(got)
}

// metric gives -1 for a sample that is not there.
func (s *server) metric(name string) int {
	for line := range strings.Lines(send(s.request("/metrics", ""))) {
		if text, ok := strings.CutPrefix(line, name+" "); ok {
			value, _ := strconv.Atoi(strings.TrimSpace(text))
			return value
		}
	}
	return -1
}

const actPath = "/agents/act/run"

func act(what, text string) string {
	return fmt.Sprintf(`{"params":{"what":%q,"text":%q}}`, what, text)
}

func completed(result string) string {
	return `200 {"state":"completed","result":` + result + `,"streamed":false}`
}
