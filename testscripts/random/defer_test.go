package random

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// nester writes random nestings in which each call logs what happens to its deferred calls.
// $p is the path of the current call, and a line of the log is "path event number".
type nester struct{ *generator }

var endings = []string{
	`raise("no")`, "1 / 0", `error "stop"`, "0 -> while (true) do { $ }", "#AUTH(\"bad\") -> .len",
	"timeout<total: duration(0, 0, 0, 0, 0, 0, 2)> { 0 -> while (true) do<limit: 1000000000000> { $ } }",
	"retry<limit: 2, backoff: duration(0, 0, 0, 0, 0, 0, 2)> { 1 / 0 }",
}

func (n nester) function(path string, depth int) string {
	fallible, name := n.IntN(2) == 0, n.name()
	literal := "|p| {\n" + n.statements(depth, fallible) + "\nlog(\"{$p} ok 0\")\n}"
	handler := ""
	if fallible {
		literal, handler = literal+":result", pick(n.generator, []string{" catch 0", " ?? 0"})
	}
	path = fmt.Sprintf(`"%s/%s"`, path, name)
	if n.IntN(2) == 0 {
		return fmt.Sprintf("%s => $%s\n$%[2]s(%s)%s", literal, name, path, handler)
	}
	if fallible {
		return fmt.Sprintf("guard { %s -> %s }", path, literal)
	}
	return path + " -> " + literal
}

func (n nester) statements(depth int, fallible bool) string {
	var lines []string
	for range 1 + n.IntN(4) {
		lines = append(lines, n.statement(depth, fallible))
	}
	return strings.Join(lines, "\n")
}

func (n nester) statement(depth int, fallible bool) string {
	inner := func() string { return n.statements(depth-1, fallible) }
	choice := n.IntN(16)
	if depth == 0 {
		choice = n.IntN(7)
	}
	switch choice {
	case 0, 1, 2, 3, 4:
		keyword, id := "defer", n.IntN(1000)
		if fallible && choice < 2 {
			keyword = "errdefer"
		}
		return fmt.Sprintf(`%[1]s $finish($p, %[2]d, log("{$p} %[1]s %[2]d"))`, keyword, id)
	case 5:
		return pick(n.generator, endings)
	case 6:
		return `($p.len % 3 == 0) ? (log("{$p} ok 0") -> return)`
	case 7, 8:
		return "guard {\n" + inner() + "\n}"
	case 9:
		return "retry<limit: 2> {\n" + inner() + "\n}"
	case 10:
		return fmt.Sprintf("guard { timeout<total: duration(0, 0, 0, 0, 0, 0, %d)> {\n%s\n} }", pick(n.generator, []int{1, 5000}), inner())
	case 11:
		return "handle {\n" + inner() + "\n} " + pick(n.generator, []string{"catch 0", "resume 0", "resume<on: #AUTH> 0 catch 1"})
	case 12:
		return "range(0, 3) -> fan(|i| {\n" + n.function("{$p}/{$i}", depth-1) + "\n})"
	default:
		return n.function("{$p}", depth-1)
	}
}

func nesting(seed uint64) string {
	// One deferred call in ten halts, which must not stop the others.
	const finish = "|p, id, registered| {\nlog(\"{$p} run {$id}\")\n1 / ($id % 10)\n} => $finish\n"
	return finish + nester{newGenerator(seed)}.function("", 4)
}

// activation is what the log has said of one call so far.
type activation struct {
	defers, errdefers []string
	succeeded         bool
}

// due is the deferred calls that are still to run, next first.
func (a *activation) due() []string {
	due := slices.Clone(a.defers)
	if !a.succeeded {
		due = append(due, a.errdefers...)
	}
	slices.Reverse(due)
	return due
}

// checkDefers replays a log, and gives the number of deferred calls that ran.
func checkDefers(output string) (int, error) {
	calls, ran := map[string]*activation{}, 0
	for line := range strings.Lines(output) {
		var event struct{ Log string }
		if err := json.Unmarshal([]byte(line), &event); err != nil {
			return ran, err
		}
		words := strings.Fields(event.Log)
		if len(words) == 0 {
			continue
		}
		path, id := words[0], words[2]
		// A retry calls a path again, once the call before is over.
		if old := calls[path]; old == nil || len(old.due()) == 0 && old.succeeded {
			calls[path] = &activation{}
		}
		switch call := calls[path]; words[1] {
		case "defer":
			call.defers = append(call.defers, id)
		case "errdefer":
			call.errdefers = append(call.errdefers, id)
		case "ok":
			call.succeeded = true
		default:
			if err := call.run(id); err != nil {
				return ran, fmt.Errorf("%s: %w", path, err)
			}
			for inner, other := range calls {
				if strings.HasPrefix(inner, path+"/") && len(other.due()) > 0 {
					return ran, fmt.Errorf("%s ran %s while %s was still to run %v", path, id, inner, other.due())
				}
			}
			ran++
		}
	}
	for path, call := range calls {
		if len(call.due()) > 0 {
			return ran, fmt.Errorf("%s never ran %v", path, call.due())
		}
	}
	return ran, nil
}

func (a *activation) run(id string) error {
	switch due := a.due(); {
	case len(due) == 0 || due[0] != id:
		return fmt.Errorf("%s ran when %v were due", id, due)
	case len(due) > len(a.defers):
		a.errdefers = a.errdefers[:len(a.errdefers)-1]
	default:
		a.defers = a.defers[:len(a.defers)-1]
	}
	return nil
}

func TestDeferredCallsRunOnceAndInOrder(t *testing.T) {
	const count = 60
	scripts := make([]string, count)
	for i := range scripts {
		scripts[i] = nesting(*firstSeed + uint64(i))
	}
	total := 0
	for i, output := range outputs(t, buildRillc(t), scripts, tightLimits...) {
		ran, err := checkDefers(output)
		if total += ran; err != nil {
			t.Errorf("seed %d: %v\n%s\n%s", *firstSeed+uint64(i), err, scripts[i], output)
		}
	}
	if t.Logf("%d deferred calls ran", total); total < 2*count {
		t.Error("that is too few to show anything")
	}
}
