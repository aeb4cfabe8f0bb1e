package exttest

import (
	"errors"
	"net"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"
)

// Need gives the path of a program, and skips the test without it, unless RILLC_TEST_NO_SKIP is 1.
func Need(t testing.TB, program, from string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	switch {
	case err == nil:
	case os.Getenv("RILLC_TEST_NO_SKIP") == "1":
		t.Fatalf("%s is not on the PATH; install %s", program, from)
	default:
		t.Skipf("skipped: %s is not on the PATH; install %s", program, from)
	}
	return path
}

// FreePort gives a port of 127.0.0.1 that nothing listens on.
func FreePort(t testing.TB) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Check(t, err)
	_, port, err := net.SplitHostPort(listener.Addr().String())
	Check(t, errors.Join(err, listener.Close()))
	return port
}

// StartServer runs a program until it listens on a port of 127.0.0.1. It is killed by stop, or with the test.
func StartServer(t testing.TB, port string, server *exec.Cmd) (stop func()) {
	t.Helper()
	Check(t, server.Start())
	stop = sync.OnceFunc(func() { _, _ = server.Process.Kill(), server.Wait() })
	t.Cleanup(stop)
	for start := time.Now(); ; time.Sleep(10 * time.Millisecond) {
		connection, err := net.Dial("tcp", "127.0.0.1:"+port)
		if err == nil {
			Check(t, connection.Close())
			return stop
		}
		if time.Since(start) > 2*time.Minute {
			t.Fatalf("%s did not start: %v", server.Path, err)
		}
	}
}
