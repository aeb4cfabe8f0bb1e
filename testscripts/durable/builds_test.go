package durable

import (
	"regexp"
	"strings"
	"testing"
)

// checkInterrupted holds that a journal has an interruption, and that it names no poll.
func (d desk) checkInterrupted(journal string) {
	d.Helper()
	if !strings.Contains(journal, `"at":`) || strings.Contains(journal, `"poll":`) {
		d.Errorf("want interruptions without polls, got\n%s", journal)
	}
}

func TestBusyRunsAreReplayedByEitherBuild(t *testing.T) {
	t.Parallel()
	for name, recorder := range map[string]func() string{"optimised": durable, "no-opt": unoptimised} {
		t.Run(name+"/busy", func(t *testing.T) {
			d := newDesk(t)
			printed := d.with("RILL_RECORD=run").start(recorder(), "busy").ends(0, ".*busy=.*", "^$")
			d.checkInterrupted(d.read("run"))
			d.checkReplays("run", regexp.QuoteMeta(printed), durable, unoptimised)
		})
	}
	for name, recorder := range releasedBuilds {
		for _, args := range [][]string{{"timeouts"}, {"winners"}, {"switches", "1000000"}} {
			t.Run(name+"/"+args[0], func(t *testing.T) {
				d := newDesk(t, "RILL_MAX_ITERATIONS=0")
				printed := d.with("RILL_RECORD=run").start(recorder(), args...).ends(0, ".+", "^$")
				d.checkInterrupted(d.read("run"))
				for _, follower := range releasedBuilds {
					d.with("RILL_REPLAY=run").start(follower()).ends(0, regexp.QuoteMeta(printed), "^$")
				}
			})
		}
	}
}

func TestBusyRunsAreResumedByTheOtherBuild(t *testing.T) {
	t.Parallel()
	for first, second := range map[string]string{"optimised": "no-opt", "no-opt": "optimised"} {
		for after, result := range map[string]string{
			"timeouts": `tuple\[#RILL_R082, "between=\w+;", #RILL_R082, #RILL_R082\]`,
			"switches": `list\["before 28=\w+; 317811 after 28=\w+;", "before 29=\w+; 514229 after 29=\w+;"\]`,
			"midway":   `list\["2178309", "meanwhile=\w+; true"\]`,
		} {
			t.Run(first+"/"+after, func(t *testing.T) {
				d := newDesk(t, "RILL_RUN=one", "RILL_MAX_ITERATIONS=0")
				p := d.start(releasedBuilds[first](), "stopped", after)
				d.awaitCall("gate open")
				p.kill()
				d.write("open", "")
				printed := d.start(releasedBuilds[second](), "stopped", after).ends(0, result+" RESUMED", "")
				journal := d.runs("show", "--journal", "one") + "\n"
				d.checkInterrupted(journal)
				d.checkCalls(journal, false)
				d.write("run", journal)
				d.with("RILL_RUN=", "RILL_REPLAY=run").start(releasedBuilds[first]()).ends(0, regexp.QuoteMeta(printed), "^$")
			})
		}
	}
}
