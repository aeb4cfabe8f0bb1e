package durable

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

func TestValuesAndHaltsComeBackWhole(t *testing.T) {
	d := newDesk(t)
	plain := d.start(unoptimised(), "values")
	stdout := regexp.QuoteMeta(plain.ends(1, `.*\n42\n.*#CONFLICT taken: 100% h .*later\n.*true`, `panic: on purpose(?s:.*)h\.go:\d+`))
	if strings.Contains(stdout, "false") {
		t.Errorf("a value is not equal to itself: %s", plain)
	}
	// The frames below the host's own are those of the generated code, which differ.
	report, _, _ := strings.Cut(plain.stderr.String(), "h.go:")
	for _, setting := range []string{"RILL_RECORD=run", "RILL_REPLAY=run", "RILL_RUN=run"} {
		d.with(setting).start(durable(), "values").ends(1, stdout, "^"+regexp.QuoteMeta(report))
	}
	d.with("RILL_RUN=run").start(durable(), "values").ends(1, "", "^"+regexp.QuoteMeta(report))
}

func TestWhatCannotBeRecordedIsRefused(t *testing.T) {
	d := newDesk(t)
	d.write("main.rill", "h::ask(\"fine\")\nh::lock() => $lock\nh::unlock($lock)\n")
	host := "h=" + filepath.Join(filepath.Dir(compiler()), "source", "h")
	d.start(compiler(), "build", "--journal", "--host", host, "main.rill").
		ends(1, "", `main\.rill:2:1: .*h::lock cannot be called from rill: it gives a .*sync\.Mutex.*a journal cannot record`)
	// What an `any` holds is known only when it is there.
	d.with("RILL_RECORD=run").start(durable(), "anything").ends(1, "", `RILL-X070: what h::anything gave cannot be recorded: it holds a handle`)
}

func TestAScriptThatStraysHaltsAndSaysWhere(t *testing.T) {
	d := newDesk(t)
	d.write("a", "")
	d.write("b", "")
	d.with("RILL_RECORD=run").start(unoptimised(), "steps", "a", "b").ends(0, "before a\nbefore b\na\\+b", "^$")
	d = d.with("RILL_REPLAY=run")
	d.start(unoptimised()).ends(0, "before a\nbefore b\na\\+b", "^$")
	d.start(unoptimised(), "steps", "a", "c").ends(1, "before a\nbefore c", `RILL-X070: the script calls h::gate at c1 with other arguments.*\n  at scripts/steps.rill:4:`)
	d.start(unoptimised(), "steps", "a").ends(1, "before a", `calls h::release at c1, where the journal has a call of h::gate.*\n  at scripts/steps.rill:2:`)
	d.start(unoptimised(), "chunks").ends(1, ".*", "after two")
	d.wantCalls("gate a", 1)
}

func TestACancelledRunIsReplayedAsSuch(t *testing.T) {
	d := newDesk(t)
	p := d.with("RILL_RECORD=run").start(unoptimised(), "steps", "shut")
	d.awaitCall("gate shut")
	p.signal(syscall.SIGTERM)
	p.ends(143, "before shut", "it got SIGTERM")
	d.with("RILL_REPLAY=run").start(unoptimised()).ends(1, "before shut", "it got SIGTERM")
	d.wantCalls("release deferred", 1)
}

const fixtureResult = `AB 012 #RILL_R082 true true tuple\[#AUTH, dict\[1: 12345678901234567890\]\]`

func fixture(t *testing.T, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", "fixture", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestBadJournals(t *testing.T) {
	d, good := newDesk(t, "RILL_REPLAY=run"), fixture(t, "format1.jsonl")
	d.write("run", good)
	d.start(unoptimised(), "fixture").ends(0, fixtureResult, "^$")
	lines := strings.SplitAfter(good, "\n")
	for _, bad := range []struct{ journal, want string }{
		{"", "run: the journal is empty"},
		{"hello\n", "this is not a journal"},
		{strings.Replace(good, `"rill-journal":1`, `"rill-journal":3`, 1), "has format 3, and this binary reads up to 2"},
		{strings.Replace(good, `"value":"B"`, `"value":"C"`, 1), "is damaged: line [23] was changed"},
		{strings.Replace(good, lines[3], "", 1), "is damaged: line 4 was changed, or a line before it is missing"},
		{lines[0] + lines[1] + lines[2][:20], "is cut off in line 3"},
		{strings.Join(lines[:3], ""), "stops short of its run's end.*waits for a call of h::ticks at c0"},
	} {
		d.write("run", bad.journal)
		d.start(unoptimised(), "fixture").ends(1, "", bad.want)
	}
	d.with("RILL_REPLAY=none").start(unoptimised()).ends(1, "", "RILL_REPLAY: open none: no such file")
	d.with("RILL_RECORD=other").start(unoptimised()).ends(2, "", "both set")
	d.with("RILL_REPLAY=", "RILL_RECORD=no/folder").start(unoptimised(), "fixture").ends(1, "", "RILL_RECORD: open no/folder")
	d.with("RILL_REPLAY=", "RILL_RUN=one").start(unoptimised(), "fixture").ends(2, "", "built with --durable")
	if d.read("calls") != "" {
		t.Error("a host was called")
	}
}

func TestRecordedTests(t *testing.T) {
	d := newDesk(t)
	const tests = `|| { test::equal(h::slow("a", 1), "A") } => $test_live
|| { test::fake("h::slow", |tag, ms| "fake")
  test::equal(h::slow("a", 1), "fake") } => $test_faked
|| { test::clock(datetime("2030-01-01T00:00:00Z"))
  list[2, 1] -> fan({ test::sleep(duration(0, 0, $, 0, 0, 0, 0))
    log(h::slow("day{now().day}", 1)) })
  test::equal(test::logs() -> sort, list["DAY2", "DAY3"]) } => $test_clock
`
	d.write("a_test.rill", tests)
	test := []string{"test", "--host", "h=" + filepath.Join(filepath.Dir(compiler()), "source", "h")}
	d.start(compiler(), append(test, "--record")...).ends(0, ".*3 .*", "")
	d.start(compiler(), test...).ends(0, ".*3 .*", "")
	d.wantCalls("slow a", 1)
	if kept, _ := filepath.Glob(filepath.Join(d.dir, "a_test.recorded", "*")); len(kept) != 2 {
		t.Errorf("want a recording for each test that reached the host, got %q", kept)
	}
	d.write("a_test.rill", strings.Replace(tests, `"a"`, `"b"`, 1))
	d.start(compiler(), test...).ends(1, ".*other arguments.*rillc test --record.*", "")

	recording := filepath.Join("a_test.recorded", "test_live.jsonl")
	good := d.read(recording)
	d.start(compiler(), append(test, "--record")...).ends(1, ".*", "")
	if info, err := os.Stat(filepath.Join(d.dir, recording)); err != nil || info.Mode().Perm() != 0o600 || d.read(recording) != good {
		t.Errorf("want the earlier recording in a private file, got %v and %v", info, err)
	}
}

func TestARecordedTestNoticesAnotherConfig(t *testing.T) {
	d := newDesk(t)
	const config = `{"name": "p", "main": "main.rill", "extensions": {"mounts": {"sh": "@rcrsr/rill-ext-exec"},
		"config": {"sh": {"commands": {"sh": {"binary": "sh", "env": {"WHO": "first ${NAME}"}}}}}}}`
	d.write("rill-config.json", config)
	d.write("main.rill", "1\n")
	d.write("main_test.rill", `|| { test::equal(sh::sh(list["-c", "echo $WHO"]).stdout.trim, "first person") } => $test_who`)
	d.with("NAME=person").start(compiler(), "test", "--record").ends(0, ".*", "")
	d.start(compiler(), "test").ends(0, ".*", "")
	d.write("rill-config.json", strings.Replace(config, "first", "second", 1))
	d.start(compiler(), "test").ends(1, ".*extensions.config.sh has changed.*", "")
}
