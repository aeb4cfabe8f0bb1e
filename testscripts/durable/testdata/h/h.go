// Package h is a host that is slow and fails at random, and that can stop its own process.
// It notes each call in the file calls: the call's key, a mark of this attempt, the function and a tag.
package h

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/rillc/rillc/runtime/rill"
)

var events atomic.Int64

// event stops the process at about the STOP_AT-th, with SIGKILL or the signal STOP_BY.
func event() {
	if strconv.FormatInt(events.Add(1), 10) != os.Getenv("STOP_AT") {
		return
	}
	signal := syscall.SIGKILL
	if os.Getenv("STOP_BY") == "TERM" {
		signal = syscall.SIGTERM
	}
	time.AfterFunc(rand.N(time.Millisecond), func() {
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Signal(signal)
	})
}

func note(ctx context.Context, fn, tag string) (answer string) {
	mark := fmt.Sprintf("%016x", rand.Uint64())
	file, _ := os.OpenFile("calls", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	defer file.Close()
	fmt.Fprintln(file, rill.IdempotencyKey(ctx), mark, fn, tag)
	event()
	return tag + "=" + mark + ";"
}

func wait(ctx context.Context, d time.Duration) error {
	defer event()
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func dawdle(ctx context.Context) error { return wait(ctx, rand.N(4*time.Millisecond)) }

func Ask(ctx context.Context, tag string) (string, error) { return note(ctx, "ask", tag), dawdle(ctx) }

func Release(ctx context.Context, answer string) error {
	note(ctx, "release", answer)
	return dawdle(ctx)
}

func Flaky(ctx context.Context, tag string) (string, error) {
	answer, err := Ask(ctx, tag)
	if err == nil && rand.N(5) < 2 {
		err = rill.Errorf("UNAVAILABLE", "%s", answer)
	}
	return answer, err
}

func Hang(ctx context.Context) error { return wait(ctx, time.Hour) }

// Slow takes that many milliseconds.
func Slow(ctx context.Context, tag string, ms int) (string, error) {
	note(ctx, "slow", tag)
	return strings.ToUpper(tag), wait(ctx, time.Duration(ms)*time.Millisecond)
}

// Gate returns once a file exists.
func Gate(ctx context.Context, file string) error {
	for note(ctx, "gate", file); ctx.Err() == nil; time.Sleep(5 * time.Millisecond) {
		if _, err := os.Stat(file); err == nil {
			break
		}
	}
	return ctx.Err()
}

func Quick(n float64) float64 { return n + 1 }

// Ticks gives three chunks, which differ from one attempt to the next unless it is steady.
func Ticks(ctx context.Context, tag string, steady bool) rill.Stream {
	answer := note(ctx, "ticks", tag)
	return func(ctx context.Context, yield func(rill.Value) bool) (rill.Value, error) {
		for i := range 3 {
			chunk := strconv.Itoa(i)
			if !steady {
				chunk = answer[len(tag)+1:][:6]
			}
			if err := dawdle(ctx); err != nil || !yield(rill.String(chunk)) {
				return rill.Value{}, err
			}
		}
		return rill.String(answer), nil
	}
}

// Each calls back twice, in turn or at once.
func Each(ctx context.Context, tag string, atOnce bool, f func(context.Context, string) (string, error)) (string, error) {
	answer := note(ctx, "each", tag)
	var results [2]string
	var errs [2]error
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			if errs[i] = dawdle(ctx); errs[i] == nil {
				results[i], errs[i] = f(ctx, strconv.Itoa(i))
			}
		})
		if !atOnce {
			group.Wait()
		}
	}
	group.Wait()
	if errs[0] != nil {
		return "", errs[0]
	}
	return answer + results[0] + results[1], errs[1]
}

// Briefly gives a callback 3 ms.
func Briefly(ctx context.Context, f func(context.Context) (string, error)) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, 3*time.Millisecond)
	defer cancel()
	return f(ctx)
}

// Join reads a stream or an iterator of the script's.
func Join(ctx context.Context, tag string, items iter.Seq2[string, error]) (string, error) {
	answer := note(ctx, "join", tag)
	for item, err := range items {
		if answer += item; err != nil {
			return "", err
		}
		event()
	}
	return answer, nil
}

// Echo gives back what it is given.
func Echo(v rill.Value) rill.Value { return v }

func Embed() []float32 { return []float32{0.1, -2, 3e-30} }

func Raw() json.RawMessage { return json.RawMessage(`{"z":null,"a":[1,null]}`) }

func Quote(raw json.RawMessage) string { return string(raw) }

func Refuse(payload rill.Value) error {
	return rill.Errorf("CONFLICT", "taken: 100%%").With("by", payload)
}

func Panic() string { panic("on purpose") }

func Lock() *sync.Mutex { return new(sync.Mutex) }

func Unlock(*sync.Mutex) {}

func Anything() any { return func() {} }

// Credit fails at about the FAIL_AT-th event, or once the others have had time to end. Without that variable it does nothing.
func Credit() error {
	at, err := strconv.ParseInt(os.Getenv("FAIL_AT"), 10, 64)
	if err != nil {
		return nil
	}
	for waits := 0; events.Load() < at && waits < 300; waits++ {
		time.Sleep(time.Millisecond)
	}
	return rill.Errorf("QUOTA_EXCEEDED", "out of credit")
}

func Filler(bytes int) string { return strings.Repeat("x", bytes) }

// Crash ends the process once the other runs have had time to begin a call.
func Crash() {
	time.Sleep(200 * time.Millisecond)
	os.Exit(3)
}
