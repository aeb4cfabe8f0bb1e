package journal

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// host answers with its argument and a number that no other call gets, after calling any closure.
type host struct {
	mu    sync.Mutex
	calls []string
}

func (h *host) call(t core.Thread, args ...core.Value) (core.Value, *core.Halt) {
	return core.CallHost(t, "h::f", 1<<core.KindString, 0, func(t core.Thread, args []core.Value) (v core.Value, halt *core.Halt) {
		if v = args[0]; len(args) > 1 {
			if v, halt = core.Call(t, args[1], v); halt != nil {
				return v, halt
			}
		}
		t.BeginWait()
		time.Sleep(rand.N(time.Millisecond))
		answer := fmt.Sprintf("%s=%x;", v, rand.Uint64())
		h.mu.Lock()
		h.calls = append(h.calls, answer)
		h.mu.Unlock()
		return core.String(answer), t.EndWait()
	}, args...)
}

// racing gives its answers in the order in which they arrive. Each item has a callback and a timeout.
func (h *host) racing(t core.Thread) (string, *core.Halt) {
	var order strings.Builder
	back := core.ForeignClosure([]string{"x"}, func(t core.Thread, args []core.Value) (core.Value, *core.Halt) { return h.call(t, args[0]) })
	_, halt := core.Fan(t, core.Span{End: 6, Step: 1}.Value(), core.Unset(), core.FanWaiting, func(t core.Thread, item core.Value) (core.Value, *core.Halt) {
		timeout, _ := core.StartTimeout(t, core.DurationOf(0, 3), false)
		v, halt := h.call(timeout.Thread(), item, back)
		if halt = timeout.End(halt); halt == nil {
			order.WriteString(v.Text())
		} else if halt.Code() == core.CodeTotalTimeout {
			order.WriteString("late;")
			halt = nil
		}
		return item, halt
	})
	return order.String(), halt
}

func run(t *testing.T, journal []byte, writes bool, body func(core.Thread) (string, *core.Halt)) (result string, grown []byte) {
	t.Helper()
	var config Config
	var err error
	if journal != nil {
		if config.Past, err = Read(journal); err != nil {
			t.Fatal(err)
		}
	}
	if grown = bytes.Clone(journal); writes {
		config.Resumable, config.Write = true, func(lines []byte) error {
			grown = append(grown, lines...)
			return nil
		}
	}
	result, h, err := Run(t.Context(), new(core.Options), config, body)
	if h != nil || err != nil {
		t.Fatalf("%v, %v, with the journal\n%s", h, err, grown)
	}
	return result, grown
}

func TestAnyBeginningOfAJournalCanBeResumed(t *testing.T) {
	first, whole := run(t, nil, true, new(host).racing)
	var beginning []byte
	for line := range bytes.Lines(whole) {
		beginning = append(beginning, line...)
		h := new(host)
		resumed, grown := run(t, beginning, true, h.racing)
		if strings.Count(resumed, ";") < 6 || len(beginning) == len(whole) && (resumed != first || h.calls != nil) {
			t.Errorf("got %s with the calls %q, from\n%s", resumed, h.calls, beginning)
		}
		h = new(host)
		if replayed, _ := run(t, grown, false, h.racing); replayed != resumed || h.calls != nil {
			t.Errorf("the replay of %s gave %s, and called %q", resumed, replayed, h.calls)
		}
	}
}

func TestNoCallFollowsAFailedWrite(t *testing.T) {
	h, full, writes := new(host), errors.New("the disk is full"), 0
	_, halt, err := Run(t.Context(), new(core.Options), Config{Write: func([]byte) error {
		if writes++; writes == 3 {
			return full
		}
		return nil
	}}, func(t core.Thread) (_ string, halt *core.Halt) {
		var defers core.Defers
		defers.Push(false, func(t core.Thread) (core.Value, *core.Halt) { return h.call(t, core.String("deferred")) })
		for halt == nil {
			_, halt = h.call(t, core.String("step"))
		}
		return "", defers.Run(t, halt, true)
	})
	if halt != nil || !errors.Is(err, full) || len(h.calls) != 2 {
		t.Errorf("got %v and %v after the calls %q", halt, err, h.calls)
	}
}

func secretsWith(values map[string]string) *Secrets {
	return SecretsOf(func(...string) map[string]string { return values })
}

func TestSecretsAreLeftOutAndPutBack(t *testing.T) {
	secrets := secretsWith(map[string]string{"SHORT": "sesame", "LONG": `open "sesame"`})
	text := core.String(`sesame, open "sesame", ${SHORT}`)
	v := core.Tuple(core.DictOf([]core.Value{text}, []core.Value{text}), core.Failure("AUTH", text.Text(), "h", core.Value{}, nil).Value())
	data, err := Encode(v, secrets)
	if err != nil || bytes.Contains(data, []byte("sesame")) {
		t.Fatalf("got %s and %v", data, err)
	}
	for with, want := range map[*Secrets]string{secrets: text.Text(), nil: "${SHORT}, ${LONG}, ${SHORT}"} {
		back, err := Decode(data, with)
		if err != nil || back.Item(0).Lookup(want).Text() != want || back.Item(1).Status().Message() != want {
			t.Errorf("want %s, got %s and %v", want, back, err)
		}
	}
}

func TestMalformedValuesAreErrors(t *testing.T) {
	for _, text := range []string{
		``, `{}`, `{"other":1}`, `{"integer":"1e9"}`, `{"atom":3}`, `{"tuple":{}}`, `{"map":[1]}`, `{"map":[[],1]}`, `{"ref":0}`, `{"stream":-1}`,
		`{"duration":[1]}`, `{"datetime":9e15}`, `{"vector":["m","AA=="]}`, `{"secret":[1]}`, `{"json":"{"}`, `{"invalid":{"code":"X"}}`,
		`{"invalid":{"code":"X","trace":[{"wrapped":1}]}}`,
	} {
		if v, err := Decode([]byte(text), nil); err == nil {
			t.Errorf("%s was read as %s", text, v)
		}
	}
}

func TestAReplayNeedsNoSecretThatTheScriptSpellsOut(t *testing.T) {
	var journal []byte
	body := func(t core.Thread) (string, *core.Halt) {
		_, halt := new(host).call(t, core.String("for production"))
		return "", halt
	}
	_, _, _ = Run(t.Context(), new(core.Options), Config{Secrets: secretsWith(map[string]string{"MODE": "production"}), Write: func(lines []byte) error {
		journal = append(journal, lines...)
		return nil
	}}, body)
	run(t, journal, false, body)
}

func TestATimeoutDoesNotCountTheStoresAbsence(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var once sync.Once
		_, halt, err := Run(t.Context(), new(core.Options), Config{Write: func([]byte) error {
			once.Do(func() { time.Sleep(time.Minute) })
			return nil
		}}, func(t core.Thread) (string, *core.Halt) {
			timeout, _ := core.StartTimeout(t, core.DurationOf(0, 1100), false)
			_, halt := new(host).call(timeout.Thread(), core.String("patient"))
			return "", timeout.End(halt)
		})
		if halt != nil || err != nil {
			t.Errorf("got %v and %v", halt, err)
		}
	})
}
