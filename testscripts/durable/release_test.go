package durable

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

// released has scripts, what release 0.2 recorded of them, and what it printed. It is never made again.
const released = "testdata/v0.2"

// releasedBuilds has today's binaries of those scripts, by the name of their build. Each must follow what
// either build has recorded.
var releasedBuilds = map[string]func() string{"optimised": buildReleased("optimised"), "no-opt": buildReleased("no-opt", "--no-opt")}

// buildReleased repeats the release's command, since a store knows a program by its name and all its scripts.
func buildReleased(name string, flags ...string) func() string {
	return sync.OnceValue(func() string {
		binary := filepath.Join(root, "released-"+name)
		args := append([]string{"build", "-o", binary, "--durable", "--host", "h=../h"}, flags...)
		for _, script := range []string{"cancelled", "races", "stopped", "switches", "timeouts", "winners"} {
			args = append(args, "scripts/"+script+".rill")
		}
		mustRun(filepath.Join(root, "source", "v0.2"), compiler(), args...)
		return binary
	})
}

// eachPairOfBuilds calls visit for each build that may have recorded a run, with each that may follow it.
func eachPairOfBuilds(visit func(recorder, follower string)) {
	for recorder := range releasedBuilds {
		for follower := range releasedBuilds {
			visit(recorder, follower)
		}
	}
}

func releasedFile(t *testing.T, name string) string {
	data, err := os.ReadFile(filepath.Join(released, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func (p *process) endsAsReleased(status int, stdout string) {
	p.Helper()
	if got := p.wait(); got != status || p.stdout.String() != stdout {
		p.Errorf("the release gave status %d and\n%s\ngot %d from %s", status, stdout, got, p)
	}
}

func TestJournalsOfRelease02(t *testing.T) {
	t.Parallel()
	eachPairOfBuilds(func(build, follower string) {
		binary := releasedBuilds[follower]
		for script, status := range map[string]int{"races": 0, "timeouts": 0, "switches": 0, "winners": 0, "cancelled": 1} {
			t.Run(build+"/"+script+"/"+follower, func(t *testing.T) {
				d, stem := newDesk(t, "RILL_REPLAY=run", "RILL_FORMAT=json"), "journals/"+build+"/"+script
				d.write("run", releasedFile(t, stem+".jsonl"))
				d.start(binary()).endsAsReleased(status, releasedFile(t, stem+".txt"))
				if calls := d.read("calls"); calls != "" {
					t.Errorf("a replay made calls:\n%s", calls)
				}
			})
		}
	})
}

// The store has a run of stopped.rill for each build and argument. Beside it is what the release
// printed when it resumed a copy of each.
func TestStoppedRunsOfRelease02(t *testing.T) {
	t.Parallel()
	eachPairOfBuilds(func(build, follower string) {
		binary := releasedBuilds[follower]
		for after, gates := range map[string]int{"waits": 1, "timeouts": 1, "switches": 1, "midway": 2} {
			name := build + "-" + after
			t.Run(name+"/"+follower, func(t *testing.T) {
				d := newDesk(t, "RILL_RUN="+name, "RILL_MAX_ITERATIONS=0")
				d.write("rill-runs.db", releasedFile(t, "store/stopped.db"))
				d.write("open", "")
				// The second time the run has finished, and gives the result that today's binary stored.
				for range 2 {
					d.start(binary(), "stopped", after).endsAsReleased(0, releasedFile(t, "store/"+name+".txt"))
				}
				if calls := d.read("calls"); d.made("gate open") != gates || d.made("slow resumed") != 1 || strings.Count(calls, "\n") != gates+1 {
					t.Errorf("want only the calls from the gate on, got\n%s", calls)
				}
				// The journal now has entries of both formats.
				d.write("run", d.runs("show", "--journal", name)+"\n")
				d.with("RILL_RUN=", "RILL_REPLAY=run").start(releasedBuilds[build]()).endsAsReleased(0, releasedFile(t, "store/"+name+".txt"))
			})
		}
	})
}

// outcomes gives the status and the logs of each test in a report of `rillc test --format json`.
func outcomes(t *testing.T, report string) (lines []string) {
	for line := range strings.Lines(report) {
		var test struct {
			Test, Status string
			Logs         []string
		}
		if err := json.Unmarshal([]byte(line), &test); err != nil {
			t.Fatal(err)
		}
		if test.Test != "" {
			lines = append(lines, test.Test+" "+test.Status+": "+strings.Join(test.Logs, " | "))
		}
	}
	slices.Sort(lines)
	return lines
}

func TestRecordedTestsOfRelease02(t *testing.T) {
	t.Parallel()
	t.Run("optimised", func(t *testing.T) { checkRecordedTests(t) })
	t.Run("no-opt", func(t *testing.T) { checkRecordedTests(t, "--no-opt") })
}

func checkRecordedTests(t *testing.T, flags ...string) {
	d := newDesk(t)
	if err := os.CopyFS(d.dir, os.DirFS(filepath.Join(released, "recorded"))); err != nil {
		t.Fatal(err)
	}
	host := "h=" + filepath.Join(filepath.Dir(compiler()), "source", "h")
	got := outcomes(t, d.start(compiler(), append([]string{"test", "--host", host, "--format", "json", "-v"}, flags...)...).ends(0, ".*", ""))
	if want := outcomes(t, releasedFile(t, "recorded/report.jsonl")); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("the release gave\n%s\ngot\n%s", strings.Join(want, "\n"), strings.Join(got, "\n"))
	}
	if calls := d.read("calls"); calls != "" {
		t.Errorf("a recorded test made calls:\n%s", calls)
	}
}

// The release numbered the closures of this run in an order that its switches decided.
func TestCallbacksOfRelease02(t *testing.T) {
	d := newDesk(t, "RILL_REPLAY=run")
	d.write("run", fixture(t, "scores-0.2.jsonl"))
	for _, binary := range []string{durable(), unoptimised()} {
		d.start(binary, "scores").endsAsReleased(0, fixture(t, "scores-0.2.txt"))
	}
}
