package testrun

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/setup"
)

// Case is called with each test of the file, once the top level has run, and runs the chosen one.
func Case(t core.Thread, name, test core.Value) (bool, *core.Halt) {
	s := current
	if name.Text() != s.Test {
		return true, nil
	}
	s.reached, s.noTest = true, !test.Is(core.KindClosure)
	if s.noTest {
		return true, nil
	}
	result, h := callBody(t, test, "a test")
	// A test may well end in test::halts, but any other error must not go unnoticed.
	if h == nil && isError(result) && !slices.ContainsFunc(s.expected, func(e core.Value) bool { return sameError(e, result) }) {
		h = result.Status()
	}
	return true, h
}

func sameError(a, b core.Value) bool {
	return a.Status().Code() == b.Status().Code() && a.Status().Message() == b.Status().Message()
}

func isError(v core.Value) bool { return v.Is(core.KindInvalid) && !core.IsNil(v) }

func isBlock(closure core.Value) bool { return slices.Equal(closure.Closure().Params(), []string{"$"}) }

// callBody calls a closure that needs no argument, or a block, whose $ is then "".
func callBody(t core.Thread, body core.Value, what string) (core.Value, *core.Halt) {
	if isBlock(body) {
		return core.Call(t, body, core.String(""))
	}
	if required(body) > 0 {
		return core.Value{}, current.fail("%s takes no arguments, but this one needs $%s", what, body.Closure().Params()[0])
	}
	return core.Call(t, body)
}

// Hit counts one execution of a statement, for --cover. The goroutines of a parallel fan may call it at the same
// time.
func Hit(_ core.Thread, probe float64) (bool, *core.Halt) {
	current.mu.Lock()
	defer current.mu.Unlock()
	current.suite.Probes[int(probe)].Count++
	return true, nil
}

// Equal implements test::equal. It fails the test with a list of the places where the two values differ.
func Equal(t core.Thread, got, want core.Value) (bool, *core.Halt) {
	c := comparison{t: t}
	c.compare("", got, want)
	if h := t.Cancelled(); h != nil || c.count == 0 {
		return true, h
	}
	return false, current.fail("%s", c.String())
}

// Halts implements test::halts. It runs the body, and returns its halt as an invalid value. It also catches what
// guard cannot, such as `error` and `assert`, but not a failed check or the test's own timeout.
func Halts(t core.Thread, body core.Value) (core.Value, *core.Halt) {
	result, h := callBody(t.WithTaker(), body, "the body of test::halts")
	switch {
	case h == nil && result.Is(core.KindInvalid):
	case h == nil:
		return core.Value{}, current.fail("the body did not halt: it gave %s", shown(t, result))
	case isTestFailure(h), t.Cancelled() != nil:
		return core.Value{}, h
	default:
		result = core.StopBreak(h).Value()
	}
	current.expected = append(current.expected, result)
	return result, nil
}

// Run implements test::run. It runs the script under test with a list of arguments, as its binary would, and
// returns the result.
func Run(t core.Thread, args core.Value) (core.Value, *core.Halt) {
	s := current
	if len(s.config.Scripts) < 2 {
		return core.Value{}, s.fail("test::run has nothing to run: there is no %s.rill", strings.TrimSuffix(s.suite.TestFile, "_test.rill"))
	}
	if args.Is(core.KindUnset) {
		args = core.UniformList()
	}
	var texts []string
	for i, arg := range args.Items() {
		if !arg.Is(core.KindString) {
			return core.Value{}, s.fail("the arguments of test::run are strings, as on a command line, but [%d] is %s", i, shown(t, arg))
		}
		texts = append(texts, arg.Text())
	}
	script, input := s.config.Scripts[1], core.Unset()
	if !s.suite.Handler && len(texts) > 0 || script.ReadsInput {
		input = args
	}
	// A binary prints its result only once its async work has finished.
	return core.Awaited(t, func(t core.Thread) (core.Value, *core.Halt) {
		result, h := script.Run(t, input)
		if h == nil && s.suite.Handler {
			return s.config.Handler.Call(t, result, texts)
		}
		return result, h
	})
}

// Logs implements test::logs. It returns the lines that have been logged so far.
func Logs(core.Thread) (core.Value, *core.Halt) {
	current.mu.Lock()
	defer current.mu.Unlock()
	lines := make([]core.Value, len(current.logs))
	for i, line := range current.logs {
		lines[i] = core.String(line)
	}
	return core.UniformList(lines...), nil
}

// Context implements test::context. It sets a context value that the project declares, for the rest of the test.
func Context(t core.Thread, key, value core.Value) (bool, *core.Halt) {
	s := current
	declared := s.mounts.plan.Context
	i := slices.IndexFunc(declared, func(v setup.Value) bool { return v.Key == key.Text() })
	if i < 0 {
		return false, s.fail("there is no context value `%s` in rill-config.json", key.Text())
	}
	if value.Kind().String() != declared[i].Type {
		return false, s.fail("the context value `%s` is a %s, and cannot be %s", key.Text(), declared[i].Type, shown(t, value))
	}
	keys, values := s.options.Context.Entries()
	values = slices.Clone(values)
	values[slices.IndexFunc(keys, func(k core.Value) bool { return k.Text() == key.Text() })] = value
	s.options.Context = core.DictOf(slices.Clone(keys), values)
	return true, nil
}
