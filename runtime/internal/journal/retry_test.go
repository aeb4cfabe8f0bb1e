package journal

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rillc/rillc/runtime/internal/attempt"
	"github.com/rillc/rillc/runtime/internal/core"
)

// shop is a host, and the journal of the one run that calls it. A call takes as many milliseconds as its tag has bytes.
type shop struct {
	*testing.T
	journal []byte
	ending  *core.Halt

	mu    sync.Mutex
	made  []string
	keys  map[string][]string
	fails []string
}

func (s *shop) call(t core.Thread, tag string) (core.Value, *core.Halt) {
	return core.CallHost(t, "shop::f", 1<<core.KindString, 0, func(t core.Thread, _ []core.Value) (core.Value, *core.Halt) {
		s.mu.Lock()
		s.made, s.keys[tag] = append(s.made, tag), append(s.keys[tag], attempt.From(t.Context()).Key())
		s.mu.Unlock()
		if h := (core.RealWorld{}).Sleep(t, time.Duration(len(tag))*time.Millisecond); h != nil {
			return core.Value{}, h
		}
		if slices.Contains(s.fails, tag) {
			return core.Value{}, core.Fail("QUOTA", "no credit")
		}
		return core.String(strings.ToUpper(tag)), nil
	}, core.String(tag))
}

// calls makes one call after another. A tag that ends in ? is guarded, and "typo" halts.
func (s *shop) calls(t core.Thread, tags string) (core.Value, *core.Halt) {
	var all strings.Builder
	for tag := range strings.FieldsSeq(tags) {
		if tag == "typo" {
			return core.Value{}, core.Fail("TYPO", "a typo")
		}
		if v, h := s.call(t, tag); h == nil {
			all.WriteString(v.Text())
		} else if !strings.HasSuffix(tag, "?") {
			return v, h
		}
	}
	return core.String(all.String()), nil
}

// run goes on with the journal, as a retry if the run has failed. The script is a fan over its items, which commas separate.
func (s *shop) run(script, fails, want, wantMade string) {
	s.Helper()
	s.made, s.fails = nil, strings.Fields(fails)
	config := Config{Resumable: true, Write: func(lines []byte) error {
		s.journal = append(s.journal, lines...)
		return nil
	}}
	var err error
	if s.journal != nil {
		config.Past, err = Read(bytes.Clone(s.journal))
	}
	if err == nil && s.ending != nil {
		config.Retry, err = config.Past.PlanRetry(s.ending, nil)
	}
	if err != nil {
		s.Fatal(err)
	}
	var items []core.Value
	for item := range strings.SplitSeq(script, ",") {
		items = append(items, core.String(item))
	}
	var v core.Value
	v, s.ending, err = Run(s.Context(), new(core.Options), config, func(t core.Thread) (core.Value, *core.Halt) {
		return core.Fan(t, core.List(items), core.Unset(), core.FanWaiting, func(t core.Thread, item core.Value) (core.Value, *core.Halt) {
			return s.calls(t, item.Text())
		})
	})
	got := fmt.Sprint(err)
	if s.ending != nil {
		got = s.ending.Code()
	} else if err == nil {
		got = core.Brief(v)
	}
	slices.Sort(s.made)
	if made := strings.Join(s.made, " "); got != want || made != wantMade {
		s.Fatalf("want %s by the calls %q, got %s by %q, with the journal\n%s", want, wantMade, got, made, s.journal)
	}
}

func withShop(t *testing.T, test func(*shop)) {
	synctest.Test(t, func(t *testing.T) { test(&shop{T: t, keys: map[string][]string{}}) })
}

func TestARetryRepeatsOnlyTheFailureAndWhatItCancelled(t *testing.T) {
	withShop(t, func(s *shop) {
		const script = "a? b, ccc dd, eeeeeeeeee"
		s.run(script, "a? dd", "QUOTA", "a? b ccc dd eeeeeeeeee")
		s.run(script, "dd", "QUOTA", "dd eeeeeeeeee")
		s.run(script, "", `list["B", "CCCDD", "EEEEEEEEEE"]`, "dd eeeeeeeeee")
		if refused, cancelled := slices.Compact(s.keys["dd"]), slices.Compact(s.keys["eeeeeeeeee"]); len(refused) != 3 || len(cancelled) != 1 {
			s.Errorf("want a new key after each refusal and after no cancellation, got %q and %q", refused, cancelled)
		}
	})
}

func TestWhatFollowsAChangedCallIsMadeAnew(t *testing.T) {
	withShop(t, func(s *shop) {
		s.run("a b c, d e ff typo", "", "TYPO", "a b c d e ff")
		s.run("a x c, d e ff", "", `list["AXC", "DEFF"]`, "c x")
	})
}

func TestAWrongFixLosesNothing(t *testing.T) {
	withShop(t, func(s *shop) {
		s.run("a b c typo", "", "TYPO", "a b c")
		s.run("typo", "", "TYPO", "")
		s.run("a x typo", "", "TYPO", "x")
		s.run("a b c d", "", `list["ABCD"]`, "d")
	})
}

func TestARetryCanBeStoppedAnywhere(t *testing.T) {
	withShop(t, func(s *shop) {
		const script, result = "a b, ccc dd, e f g", `list["AB", "CCCDD", "EFG"]`
		s.run(script, "dd", "QUOTA", "a b ccc dd e f g")
		failed := len(s.journal)
		s.run(script, "", result, "dd")
		whole := bytes.Clone(s.journal)
		for end := failed; end < len(whole)-1; end++ {
			if whole[end] == '\n' {
				s.journal = bytes.Clone(whole[:end+1])
				s.run(script, "", result, "dd")
			}
		}
	})
}
