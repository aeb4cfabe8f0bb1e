package journal

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// build stands for a way to compile a script. These tests run on virtual time, in which computing is sleeping.
type build struct {
	step      time.Duration
	pollEvery int // 0 for never
}

var (
	plainBuild = build{20 * time.Microsecond, 1}
	builds     = []build{plainBuild, {5 * time.Microsecond, 7}, {2 * time.Microsecond, 0}}
)

// long is a number of steps that outlasts a timeout and a time slice in the plain build.
const long = 2000

func (b build) compute(t core.Thread, steps int) *core.Halt {
	for i := range steps {
		time.Sleep(b.step)
		if b.pollEvery != 0 && i%b.pollEvery == 0 {
			if h := t.Poll(); h != nil {
				return h
			}
		}
	}
	return nil
}

type script func(build, core.Thread) (core.Value, *core.Halt)

func logLine(t core.Thread, line any) { _, _ = core.Log(t, core.String(fmt.Sprint(line))) }

// timed gives the code of the halt that a timeout of 5 ms ends with.
func timed(t core.Thread, body func(core.Thread) *core.Halt) (core.Value, *core.Halt) {
	timeout, _ := core.StartTimeout(t, core.DurationOf(0, 5), false)
	if h := timeout.End(body(timeout.Thread())); h != nil {
		return core.String(h.Code()), nil
	}
	return core.String("in time"), nil
}

func quiet(b build, t core.Thread) (core.Value, *core.Halt) {
	return timed(t, func(t core.Thread) *core.Halt {
		logLine(t, "start")
		h := b.compute(t, long)
		if h == nil {
			logLine(t, "end")
		}
		return h
	})
}

func chatty(steps int) script {
	return func(b build, t core.Thread) (core.Value, *core.Halt) {
		return timed(t, func(t core.Thread) (h *core.Halt) {
			for i := 0; i < 100 && h == nil; i++ {
				logLine(t, i)
				h = b.compute(t, steps)
			}
			return h
		})
	}
}

// staged gives the number of stages that have begun before a timeout. Each takes so many steps.
func staged(steps ...int) script {
	return func(b build, t core.Thread) (core.Value, *core.Halt) {
		begun := 0
		_, _ = timed(t, func(t core.Thread) *core.Halt {
			for _, n := range steps {
				if h := core.PassShared(t); h != nil {
					return h
				}
				begun++
				if h := b.compute(t, n); h != nil {
					return h
				}
			}
			return nil
		})
		return core.String(fmt.Sprint(begun)), nil
	}
}

// racing has the items of a fan compute for so many steps, and then fail.
func racing(steps ...float64) script {
	return func(b build, t core.Thread) (core.Value, *core.Halt) {
		var items []core.Value
		for _, n := range steps {
			items = append(items, core.Number(n))
		}
		_, h := core.Fan(t, core.List(items), core.Unset(), core.FanWaiting, func(t core.Thread, n core.Value) (core.Value, *core.Halt) {
			if h := b.compute(t, int(n.Number())); h != nil {
				return n, h
			}
			return n, core.Fail("LOST", "%s", n)
		})
		return core.String(h.Message()), nil
	}
}

// follow records a run if the journal is nil, and else replays it. It gives the lines and the result or the halt.
func (b build) follow(t *testing.T, s script, journal []byte) (shown string, recorded []byte) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		config := Config{Write: func(lines []byte) error {
			recorded = append(recorded, lines...)
			return nil
		}}
		if journal != nil {
			past, err := Read(journal)
			if err != nil {
				t.Fatal(err)
			}
			config = Config{Past: past}
		}
		options := &core.Options{Log: func(line string) { shown += line + " " }}
		v, h, err := Run(t.Context(), options, config, func(t core.Thread) (core.Value, *core.Halt) { return s(b, t) })
		switch {
		case err != nil:
			t.Fatal(err)
		case h != nil:
			shown += h.Code() + ": " + h.Message()
		default:
			shown += v.Text()
		}
	})
	return shown, recorded
}

func TestEveryBuildReplaysAnInterruption(t *testing.T) {
	for name, s := range map[string]script{
		"quiet": quiet, "chatty": chatty(30), "slow lines": chatty(400), "race": racing(3*long, long, 2*long),
		"stages": staged(10, 300, 10, long, 10), "short stages": staged(slices.Repeat([]int{30}, 100)...),
	} {
		want, journal := plainBuild.follow(t, s, nil)
		if !bytes.Contains(journal, []byte(`"at":`)) {
			t.Errorf("%s was not interrupted:\n%s", name, journal)
		}
		for _, b := range builds {
			if got, _ := b.follow(t, s, journal); got != want {
				t.Errorf("%s in %v: want %s, got %s, from\n%s", name, b, want, got, journal)
			}
		}
	}
}

func TestWorkThatNeverPollsStillTimesOut(t *testing.T) {
	s := func(b build, t core.Thread) (core.Value, *core.Halt) {
		return timed(t, func(t core.Thread) *core.Halt { return b.compute(t, 200) })
	}
	first, journal := build{time.Millisecond, 0}.follow(t, s, nil)
	if again, _ := plainBuild.follow(t, s, journal); first != core.CodeTotalTimeout || again != first {
		t.Errorf("got %s, and then %s", first, again)
	}
}

func TestProgressThatShowsIsRefused(t *testing.T) {
	for name, show := range map[string]func(core.Thread, int) core.Value{
		"result": func(_ core.Thread, steps int) core.Value { return core.String(fmt.Sprint(steps)) },
		"log": func(t core.Thread, steps int) core.Value {
			logLine(t, steps)
			return core.String("")
		},
	} {
		s := func(b build, t core.Thread) (core.Value, *core.Halt) {
			steps := 0
			_, _ = timed(t, func(t core.Thread) (h *core.Halt) {
				for ; steps < long && h == nil; steps++ {
					h = b.compute(t, 1)
				}
				return h
			})
			return show(t, steps), nil
		}
		_, journal := plainBuild.follow(t, s, nil)
		if got, _ := builds[2].follow(t, s, journal); !strings.Contains(got, Code) || !strings.Contains(got, "how far that computing had come") {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestFormat1IsInferredOrRefused(t *testing.T) {
	timeout := []entry{{Kind: kindTimer, Key: "t0", Poll: 512}}
	switches := []entry{{Kind: kindSwitch, Poll: 512}, {Kind: kindSwitch, Poll: 1024}, {Kind: kindSwitch, Poll: 1536}}
	for name, c := range map[string]struct {
		script  script
		entries []entry
		want    string
	}{
		"quiet":       {quiet, timeout, "start " + core.CodeTotalTimeout},
		"chatty":      {chatty(30), timeout, unknownLines},
		"slow lines":  {chatty(1200), timeout, unknownLines},
		"stages":      {staged(long, long), timeout, "which deferred calls"},
		"one stage":   {staged(long), timeout, "1"},
		"clear race":  {racing(long, 3), switches[:1], "3"},
		"narrow race": {racing(2*long, long), switches, unknownWinner},
	} {
		journal, sum := appendLine(nil, 0, Header{Format: 1})
		for _, e := range append(c.entries[:len(c.entries):len(c.entries)], entry{Kind: kindFinish}) {
			journal, sum = appendLine(journal, sum, e)
		}
		for _, b := range builds {
			got, _ := b.follow(t, c.script, journal)
			if refused := strings.Contains(got, Code); refused && !strings.Contains(got, "say "+c.want) || !refused && got != c.want {
				t.Errorf("%s in %v: want %s, got %s", name, b, c.want, got)
			}
		}
	}
}
