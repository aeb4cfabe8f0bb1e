package serve

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"syscall"
	"time"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
)

// lastCalls is how long the calls of an outdated server may keep a new one waiting.
const lastCalls = 3 * time.Second

// server is one build, and its process once that has started.
type server struct {
	name, binary string
	// close removes the binary.
	close func()

	process   *exec.Cmd
	ended     chan struct{}
	announced announcement // to be read once the process has ended
}

func (s *server) start(address string) error {
	s.process = &exec.Cmd{
		Path: s.binary, Args: []string{s.name}, Env: append(os.Environ(), "RILL_SERVE="+address),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &s.announced, WaitDelay: time.Second, SysProcAttr: apart(),
	}
	if address != "mcp" {
		s.process.Stdin = nil
	}
	if err := s.process.Start(); err != nil {
		return fmt.Errorf("cannot start %s: %w; set RILLC_CACHE to a folder that programs may run from", s.binary, err)
	}
	s.ended = make(chan struct{})
	go func() {
		defer close(s.ended)
		_ = s.process.Wait() // The status is in its state.
	}()
	return nil
}

// signal has the server finish its calls, and the second time cancel them.
func (s *server) signal() {
	if s.process.Process.Signal(syscall.SIGTERM) != nil {
		_ = s.process.Process.Kill() // Windows has no other way, and a process that has ended needs none.
	}
}

func (s *server) replace() {
	s.signal()
	select {
	case <-s.ended:
	case <-time.After(lastCalls):
		s.signal()
		<-s.ended
	}
}

// finish passes on the signal that rillc got, and any further one.
func (s *server) finish() error {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	for {
		s.signal()
		select {
		case <-s.ended:
			return s.status()
		case <-signals:
		}
	}
}

func (s *server) status() error {
	if state := s.process.ProcessState; !state.Success() {
		return cli.Exit(max(state.ExitCode(), 1))
	}
	return nil
}

// announcement is a server's stderr, in which it finds the address that was bound.
type announcement struct{ address string }

var announcementPattern = regexp.MustCompile(`(?m)^serving .* at http://(\S+)\n`)

func (a *announcement) Write(text []byte) (int, error) {
	if a.address == "" {
		if found := announcementPattern.FindSubmatch(text); found != nil {
			a.address = string(found[1])
		}
	}
	return os.Stderr.Write(text)
}

func (a *announcement) orElse(address string) string {
	if a.address == "" {
		return address
	}
	return a.address
}
