package testrun

import (
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// Fake implements test::fake. It checks that the closure's parameters fit the host function, and has it answer
// all later calls of that function.
func Fake(_ core.Thread, written, fake core.Value) (bool, *core.Halt) {
	s := current
	name, h := s.funcNamed(written.Text())
	if h != nil {
		return false, h
	}
	fn, params := s.suite.Funcs[name], rill.Value(fake).Type().Fields
	takes := len(fake.Closure().Params())
	if takes < len(fn.Params) || required(fake) > len(fn.Params) && !fn.Variadic && !isBlock(fake) {
		return false, s.fail("the fake has the parameters |%s|, which do not fit %s", strings.Join(fake.Closure().Params(), ", "), fn.Text)
	}
	for i, param := range fn.Params[:min(len(fn.Params), len(params))] {
		if !param.Type.overlaps(params[i].Type) {
			return false, s.fail("the fake's parameter %s is a %s, which does not fit %s", params[i].Name, params[i].Type.Kind, fn.Text)
		}
	}
	s.fakes[name] = fake
	return true, nil
}

// required counts a closure's parameters up to the last that has no default.
func required(closure core.Value) int {
	count := len(closure.Closure().Params())
	for fields := rill.Value(closure).Type().Fields; count > 0 && count <= len(fields) && fields[count-1].Default != nil; {
		count--
	}
	return count
}

// Calls implements test::calls. It returns a tuple of the arguments of each call of a host function so far.
func Calls(_ core.Thread, written core.Value) (core.Value, *core.Halt) {
	name, h := current.funcNamed(written.Text())
	return core.List(slices.Clone(current.calls[name])), h
}

// funcNamed resolves a function's name to its key in Suite.Funcs. It accepts both fs::read and fs.read, which is
// how use<ext:…> spells it.
func (s *session) funcNamed(written string) (string, *core.Halt) {
	dotted := strings.ReplaceAll(written, "::", ".")
	dot := strings.LastIndexByte(dotted, '.')
	host, name := dotted[:max(dot, 0)], dotted[dot+1:]
	if _, known := s.suite.Funcs[host+"::"+name]; known {
		return host + "::" + name, nil
	}
	var hosts, siblings []string
	for _, other := range slices.Sorted(maps.Keys(s.suite.Funcs)) {
		otherHost, otherName, _ := strings.Cut(other, "::")
		hosts = append(hosts, otherHost)
		if otherHost == host {
			siblings = append(siblings, otherName)
		}
	}
	switch {
	case siblings != nil:
		return "", s.fail("`%s` has no function `%s`; it has: %s", host, name, strings.Join(siblings, ", "))
	case hosts == nil:
		return "", s.fail("there is no host function `%s`: nothing is mounted", written)
	}
	return "", s.fail("there is no host function `%s`; write MOUNT::NAME, where the mounts are: %s", written, strings.Join(slices.Compact(hosts), ", "))
}

func (s *session) callFake(t core.Thread, name string, fake core.Value, args []core.Value) (core.Value, *core.Halt) {
	fn := s.suite.Funcs[name]
	// A fake need not take the options and other further arguments that it has no use for.
	args = args[:min(len(args), len(fake.Closure().Params()))]
	if len(args) == 0 && isBlock(fake) {
		args = []core.Value{core.String("")}
	}
	if len(args) < required(fake) {
		return core.Value{}, s.fail("%s is called without an argument for its fake's parameter %s; give that a default", name, fake.Closure().Params()[len(args)])
	}
	// The fake runs as if inside a guard, so the script's handlers do not see its halt. They see it once, below,
	// as the host's failure.
	result, h := core.Call(t.WithTaker(), fake, args...)
	if h == nil && isError(result) {
		h = result.Status()
	}
	switch {
	case h == nil:
		return s.conformed(t, name, fn.Result, result)
	case isTestFailure(h), t.Cancelled() != nil:
		return core.Value{}, h
	case h.Catchable() && h.Provider() != "runtime":
		host, _, _ := strings.Cut(name, "::")
		return core.Value{}, core.Failure(h.Code(), h.Message(), host, h.Payload(), nil)
	}
	// A guard in the script would take a mistake in the fake for the host's failure.
	failure := s.describe(h)
	return core.Value{}, s.fail("the fake of %s halted at %s:%d: %s", name, failure.File, failure.Line, failure.Message)
}
