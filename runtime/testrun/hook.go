package testrun

import (
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Call implements rt.Hook. It records a host call for test::calls, and passes it to its fake if it has one.
func (s *session) Call(t core.Thread, call core.HostCall) (core.Value, *core.Halt) {
	args := slices.Clone(call.Args)
	if last := len(args) - 1; s.suite.Funcs[call.Name].Variadic {
		args = append(args[:last], args[last].Items()...)
	}
	for i, arg := range args {
		args[i] = withoutStandIn(arg.Share())
	}
	s.calls[call.Name] = append(s.calls[call.Name], core.Tuple(slices.Clone(args)...))
	if fake, faked := s.fakes[call.Name]; faked {
		return s.callFake(t, call.Name, fake, args)
	}
	return s.next.Call(t, call)
}

func (s *session) Now(t core.Thread) time.Time {
	if s.clock == nil {
		return s.next.Now(t)
	}
	return s.clock.read()
}

func (s *session) Sleep(t core.Thread, d time.Duration) *core.Halt {
	if s.clock == nil {
		return s.next.Sleep(t, d)
	}
	if s.recorder != nil {
		return s.clock.sleepInTurns(t, d, s.next)
	}
	return s.clock.sleep(t, d)
}

func (s *session) AfterFunc(t core.Thread, d time.Duration, fire func()) core.Timer {
	if s.clock == nil {
		return s.next.AfterFunc(t, d, fire)
	}
	return (&deadline{clock: s.clock, fire: fire, real: s.next.AfterFunc(t, max(d, minRealTimeout), fire)}).start(d)
}

// world is the hook behind the fakes in a test without a journal. It has real time, and calls the real mounts if
// the test is live.
type world struct {
	core.RealWorld
	s *session
}

func (w world) Call(t core.Thread, call core.HostCall) (core.Value, *core.Halt) {
	s := w.s
	if !s.Live {
		hint := "write test::fake(\"" + call.Name + "\", " + s.suite.Funcs[call.Name].Bars + " { … }) "
		if s.reached {
			hint += "before the call"
		} else {
			hint += "at the top level of the test file, as the call comes before any test"
		}
		return core.Value{}, s.fail("%s is called, and has no fake\n%s, or pass --live or --record", call.Name, hint)
	}
	if h := s.openMount(call.Name); h != nil {
		return core.Value{}, h
	}
	return w.RealWorld.Call(t, call)
}

// openMount opens the mount of a function.
func (s *session) openMount(function string) *core.Halt {
	host, _, _ := strings.Cut(function, "::")
	if err := s.mounts.open(host, s.options.Hosts); err != nil {
		return s.fail("%v", err)
	}
	return nil
}
