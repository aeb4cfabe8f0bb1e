package durable

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
)

// randomProject has all the random scripts in one. Its first call's answer holds a word that a variable of its config may be
// set to. Beside each script, a call fails the run if FAIL_AT is set.
var randomProject = sync.OnceValue(func() string {
	dir := filepath.Join(root, "source", "random")
	var source strings.Builder
	source.WriteString("dict[\n")
	for i := range *scripts {
		name, script := randomScript(*seed + uint64(i))
		fmt.Fprintf(&source, "%s: |unused| {\n%s},\n", name, script.source)
	}
	source.WriteString(`] => $scripts
$scripts[$[0]] => $script
h::ask("europe") => $first
list[true, false] -> fan({ $ ? $script(0) ! "{h::credit()}" }) => $both
"{$first}{$both[0]}"
`)
	const config = `{"name": "random", "main": "main.rill", "extensions": {"mounts": {"h": "../h"}},
		"context": {"schema": {"region": {"type": "string"}}, "values": {"region": "${REGION}"}}}`
	err := errors.Join(os.Mkdir(dir, 0o700), os.WriteFile(filepath.Join(dir, "main.rill"), []byte(source.String()), 0o600),
		os.WriteFile(filepath.Join(dir, "rill-config.json"), []byte(config), 0o600))
	if err != nil {
		panic(err)
	}
	return dir
})

var randomBuilds = []func() string{
	build("random", func() []string { return []string{"--durable", randomProject()} }),
	build("random-no-opt", func() []string { return []string{"--durable", "--no-opt", randomProject()} }),
}

// TestRandomScripts stops or fails each script again and again at random points, and goes on with it in either build, under
// other variables. An answer in its result has the tag of the call that was given it, so the pattern of outcomes also holds
// that no call got another's.
func TestRandomScripts(t *testing.T) {
	t.Parallel()
	for i := range uint64(*scripts) {
		name, s := randomScript(*seed + i)
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, "REGION=europe")
			defer func() {
				if t.Failed() {
					t.Log(s.source)
				}
			}()
			printed := `(.*\n)?europe=\w+;` + s.outcomes
			recorded := d.with("RILL_RECORD=recorded").start(randomBuilds[i%2](), name).ends(0, printed, "^$")
			events := 2 * strings.Count(d.read("calls"), "\n")
			d.write("calls", "")
			d.checkReplays("recorded", regexp.QuoteMeta(recorded), randomBuilds...)

			last, paid := d.stopAndFail(name, events, rand.New(rand.NewPCG(*seed+i, 0)))
			lines := strings.Split(last.ends(0, printed, ""), "\n")
			journal := d.runs("show", "--journal", "one") + "\n"
			for _, answer := range paid {
				if !strings.Contains(journal, answer) {
					t.Errorf("a retry has lost %s", answer)
				}
			}
			d.checkCalls(journal, paid != nil)
			// As one unbroken run on the same answers, the script gives the same.
			d.write("resumed", journal)
			d.checkReplays("resumed", `(.*\n)?`+regexp.QuoteMeta(lines[len(lines)-1]), randomBuilds...)
		})
	}
}

var paidAnswer = regexp.MustCompile(`"value":"(\w+=[0-9a-f]{16};)`)

// stopAndFail starts the run `one` until it completes. It returns that process, and the answers that came before a failure.
func (d desk) stopAndFail(script string, events int, random *rand.Rand) (last *process, paid []string) {
	const mishaps = 5
	failing := random.IntN(4)
	for attempt := 0; ; attempt++ {
		env := []string{"RILL_RUN=one", "REGION=" + []string{"europe", "pacific"}[attempt%2], "STOP_BY=" + []string{"KILL", "KILL", "TERM"}[random.IntN(3)]}
		if attempt < failing {
			env = append(env, fmt.Sprint("FAIL_AT=", 1+random.IntN(events/2+1)))
		}
		if attempt < mishaps && (attempt >= failing || random.IntN(3) == 0) {
			env = append(env, fmt.Sprint("STOP_AT=", 1+random.IntN(events/3+1)))
		}
		last = d.with(env...).start(randomBuilds[random.IntN(2)](), script)
		switch status := last.wait(); {
		case status == 0:
			return last, paid
		case status == 1 && strings.Contains(last.stderr.String(), "out of credit") && attempt <= mishaps:
			before, _, _ := strings.Cut(d.runs("show", "--journal", "one"), "out of credit")
			for _, match := range paidAnswer.FindAllStringSubmatch(before, -1) {
				paid = append(paid, match[1])
			}
			d.runs("retry", "one")
		case status > 0 && status != 128+15 || attempt >= mishaps:
			d.Fatalf("status %d from %s", status, last)
		}
	}
}

// checkReplays holds that they print the same and call no host, with and without the optimiser.
func (d desk) checkReplays(journal, printed string, builds ...func() string) {
	d.Helper()
	calls := d.read("calls")
	for _, binary := range append(builds[:1:1], builds...) {
		printed = regexp.QuoteMeta(d.with("RILL_REPLAY="+journal).start(binary()).ends(0, printed, "^$"))
	}
	if d.read("calls") != calls {
		d.Errorf("a replay of %s called the host", journal)
	}
}

// checkCalls holds that an attempt whose answer is in the journal was the last at its call, that a
// key belongs to one call, and that each answer is released by one deferred call at most. A run that
// has failed has made its deferred calls, and its retry makes them again.
func (d desk) checkCalls(journal string, retried bool) {
	d.Helper()
	answered, calls, released := map[string]bool{}, map[string]string{}, map[string]string{}
	for line := range strings.Lines(d.read("calls")) {
		fields := strings.Fields(line)
		key, mark, call := fields[0], fields[1], fields[2]+" "+fields[3]
		if answered[key] {
			d.Errorf("%s was recorded, and yet made again", call)
		}
		if earlier, seen := calls[key]; seen && earlier != call {
			d.Errorf("%s and %s have one key", earlier, call)
		}
		answered[key], calls[key] = strings.Contains(journal, mark), call
		if answer := fields[3]; fields[2] == "release" && answer != "busy" && !retried {
			if earlier, seen := released[answer]; seen && earlier != key || !strings.Contains(journal, answer) {
				d.Errorf("%s was released twice, or without being recorded", answer)
			}
			released[answer] = key
		}
	}
}
