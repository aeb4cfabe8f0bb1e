// Package exttest has the helpers of the extensions' tests.
package exttest

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

// Secret stands for a credential. Fails checks that no error holds it.
const Secret = "s3cr3t-t0k3n"

// Open makes an extension from a config in which each %q is one of args, and closes it with the test.
func Open[E interface{ Close() error }](t testing.TB, newExtension func([]byte) (E, error), config string, args ...any) E {
	t.Helper()
	e, err := newExtension(fmt.Appendf(nil, config, args...))
	Check(t, err)
	t.Cleanup(func() { Check(t, e.Close()) })
	return e
}

// Check stops the test at an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Value reads JSON.
func Value(text string) rill.Value {
	value, err := call.ParseJSON([]byte(text))
	if err != nil {
		panic(err)
	}
	return value
}

// Outcome is what a call gave.
type Outcome struct {
	Result any
	Err    error
}

// Call wraps the two results of a function, for a test to check.
func Call[T any](result T, err error) Outcome { return Outcome{result, err} }

// Do wraps the result of a function that returns only an error.
func Do(err error) Outcome { return Outcome{Err: err} }

// Gives checks that the call worked, and that its result has this JSON.
func (o Outcome) Gives(t *testing.T, want string) {
	t.Helper()
	Check(t, o.Err)
	got, err := json.Marshal(o.Result)
	Check(t, err)
	var gotTree, wantTree any
	Check(t, errors.Join(json.Unmarshal(got, &gotTree), json.Unmarshal([]byte(want), &wantTree)))
	if !reflect.DeepEqual(gotTree, wantTree) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// Fails checks that the call failed with "ATOM kind" or "ATOM", and showed no Secret.
func (o Outcome) Fails(t *testing.T, want string) rill.Error {
	t.Helper()
	failure, ok := errors.AsType[*rill.Error](o.Err)
	if !ok {
		t.Fatalf("got %v and error %v, want %s", o.Result, o.Err, want)
	}
	if got := strings.TrimSpace(failure.Code + " " + failure.Payload["kind"].Text()); got != want {
		t.Errorf("got %s (%v), want %s", got, failure, want)
	}
	if shown := fmt.Sprint(o.Err, failure.Err, rill.Dict(failure.Payload)); strings.Contains(shown, Secret) {
		t.Errorf("the error shows the secret: %s", shown)
	}
	return *failure
}

// Drain reads a stream to its end, and gives its chunks and its resolution.
func Drain(t *testing.T, stream rill.Stream) (chunks []rill.Value, resolution rill.Value, err error) {
	resolution, err = stream(t.Context(), func(chunk rill.Value) bool {
		chunks = append(chunks, chunk)
		return true
	})
	return chunks, resolution, err
}

const roleVariable = "RILLC_TEST_CHILD"

// ChildArgs returns the arguments of StartChild in a process that it started, and nil in any other.
func ChildArgs() []string {
	if os.Getenv(roleVariable) == "" {
		return nil
	}
	return os.Args[1:]
}

// StartChild runs the test binary again, and gives its output by lines. TestMain must look at ChildArgs.
func StartChild(t *testing.T, args ...string) (*exec.Cmd, *bufio.Scanner) {
	t.Helper()
	self, err := os.Executable()
	Check(t, err)
	child := exec.CommandContext(t.Context(), self, args...)
	child.Env, child.Stderr = append(os.Environ(), roleVariable+"=1"), os.Stderr
	out, err := child.StdoutPipe()
	Check(t, err)
	Check(t, child.Start())
	return child, bufio.NewScanner(out)
}

// Fields reads a JSON object.
func Fields(text string) map[string]rill.Value {
	entries := map[string]rill.Value{}
	for key, value := range Value(text).Entries() {
		entries[key.Text()] = value
	}
	return entries
}
