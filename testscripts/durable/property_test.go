package durable

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

// TestRandomScripts stops each script again and again at random points, and resumes it. An answer
// in its result has the tag of the call that was given it, so the pattern of outcomes also holds
// that no call got another's.
func TestRandomScripts(t *testing.T) {
	for i := range uint64(*scripts) {
		name, s := randomScript(*seed + i)
		t.Run(name, func(t *testing.T) {
			d := newDesk(t)
			defer func() {
				if t.Failed() {
					t.Log(s.source)
				}
			}()
			printed := `(.*\n)?` + s.outcomes
			// The runtime without a journal vouches for the pattern.
			d.start(unoptimised(), name).ends(0, printed, "^$")
			events := 2 * strings.Count(d.read("calls"), "\n")

			recorded := d.with("RILL_RECORD=recorded").start(durable(), name).ends(0, printed, "^$")
			d.write("calls", "")
			d.checkReplays("recorded", regexp.QuoteMeta(recorded))

			random := rand.New(rand.NewPCG(*seed+i, 0))
			var last *process
			stops := 0
			for ; last == nil || last.wait() != 0; stops++ {
				if last != nil && (last.wait() > 0 && last.wait() != 128+15 || stops > 4) {
					t.Fatalf("status %d from %s", last.wait(), last)
				}
				stop := []string{"RILL_RUN=one", "STOP_BY=" + []string{"KILL", "KILL", "TERM"}[random.IntN(3)]}
				if stops < 4 {
					stop = append(stop, fmt.Sprint("STOP_AT=", 1+random.IntN(events/3+1)))
				}
				last = d.with(stop...).start(durable(), name)
			}
			t.Logf("%d processes made %d calls", stops, strings.Count(d.read("calls"), "\n"))
			lines := strings.Split(last.ends(0, printed, "^$"), "\n")
			journal := d.runs("show", "--journal", "one") + "\n"
			d.checkCalls(journal)
			// As one unbroken run on the same answers, the script gives the same.
			d.write("resumed", journal)
			d.checkReplays("resumed", `(.*\n)?`+regexp.QuoteMeta(lines[len(lines)-1]))
		})
	}
}

// checkReplays holds that they print the same and call no host, with and without the optimiser.
func (d desk) checkReplays(journal, printed string) {
	d.Helper()
	calls := d.read("calls")
	for _, binary := range []string{durable(), durable(), unoptimised()} {
		printed = regexp.QuoteMeta(d.with("RILL_REPLAY="+journal).start(binary).ends(0, printed, "^$"))
	}
	if d.read("calls") != calls {
		d.Errorf("a replay of %s called the host", journal)
	}
}

// checkCalls holds that an attempt whose answer is in the journal was the last at its call, that a
// key belongs to one call, and that each answer is released by one deferred call at most.
func (d desk) checkCalls(journal string) {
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
		if answer := fields[3]; fields[2] == "release" && answer != "busy" {
			if earlier, seen := released[answer]; seen && earlier != key || !strings.Contains(journal, answer) {
				d.Errorf("%s was released twice, or without being recorded", answer)
			}
			released[answer] = key
		}
	}
}
