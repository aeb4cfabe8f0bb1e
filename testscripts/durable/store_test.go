package durable

import (
	"database/sql"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	_ "modernc.org/sqlite"
)

func TestARunGoesOnWhereItWasStopped(t *testing.T) {
	d := newDesk(t, "RILL_RUN=one")
	d.write("a", "")
	p := d.start(durable(), "steps", "a", "b", "c")
	d.awaitCall("gate b")
	p.signal(syscall.SIGTERM)
	p.ends(143, "before a\nbefore b", `run "one" is stopped.*RILL_RUN=one goes on with it`)
	d.wantCalls("release deferred", 0)

	d.start(durable(), "steps", "other").ends(1, "", "begun with other arguments")
	d.write("b", "")
	first := d.start(durable(), "steps", "a", "b", "c")
	d.awaitCall("gate c")
	second := d.start(durable(), "steps", "a", "b", "c")
	d.await("the second process", func() bool { return strings.Contains(second.stderr.String(), "waiting for it") })
	d.write("c", "")
	// The log is silent up to the last entry.
	first.ends(0, "before b\nbefore c\na\\+b\\+c", "^$")
	second.ends(0, "a\\+b\\+c", "")
	d.with("RILL_FORMAT=json").start(durable(), "steps", "a", "b", "c").ends(0, `{"result":"a\+b\+c","type":"string".*`, "^$")
	for call, want := range map[string]int{"gate a": 1, "gate b": 2, "gate c": 1, "release deferred": 1} {
		d.wantCalls(call, want)
	}
}

func TestAStreamIsAResultToo(t *testing.T) {
	d := newDesk(t)
	const printed, halt = "one\n{\n  \"two\": 2\n}", `#CONFLICT: after two\n  at scripts/chunks.rill:3:`
	p := d.start(durable(), "chunks")
	p.ends(1, printed, halt)
	name := strings.Fields(strings.SplitAfter(p.stderr.String(), "RILL_RUN=")[1])[0]
	d.with("RILL_RUN="+name).start(durable(), "chunks").ends(1, printed, halt)
}

func TestWorkersAndTheRunsCommand(t *testing.T) {
	d := newDesk(t, "RILL_STORE=a store?#%.db")
	d.start(compiler(), "runs", "list").ends(1, "", "there is no store")
	d.start(compiler(), "runs", "submit", "job").ends(1, "", "knows no program")
	stopped := d.with("RILL_WORKER=2", "RILL_STOP_TIMEOUT=100ms").start(durable())
	d.await("the worker", func() bool { return strings.Contains(stopped.stderr.String(), "taking the runs") })
	for _, name := range []string{"moved", "doomed", "moved"} {
		d.runs("submit", "--name", name, "steps", name)
	}
	d.start(compiler(), "runs", "submit", "--name", "moved", "job").ends(1, "", "other arguments")
	d.awaitCall("gate moved")
	d.awaitCall("gate doomed")
	d.runs("submit", "--name", "never", "steps", "never")
	d.runs("submit", "--name", "broken", "chunks")
	if queued := d.runs("list", "--state", "queued"); strings.Count(queued, " queued ") != 2 {
		t.Errorf("a worker of two took more:\n%s", queued)
	}
	d.runs("cancel", "never", "doomed")
	d.awaitCall("release deferred")
	d.awaitState("broken", "failed")
	stopped.signal(syscall.SIGTERM)
	stopped.ends(0, ".*", "#CONFLICT: after two")
	d.wantCalls("release deferred", 1)

	d.write("moved", "")
	d.with("RILL_WORKER=1").start(durable())
	d.awaitState("moved", "completed")
	d.start(compiler(), "runs", "show", "moved").ends(0, `name: +moved\n.*\nresult: +"moved"`, "")
	d.start(compiler(), "runs", "show", "--json", "broken").ends(0, `.*"error":"after two","code":"CONFLICT","at":"scripts/chunks.rill:3:\d+"}`, "")
	d.start(compiler(), "runs", "cancel", "moved", "none").ends(1, "", `"moved" has completed already\n.*no run "none"`)
	d.with("RILL_RUN=doomed").start(durable(), "steps", "doomed").ends(1, "", `the run "doomed" was cancelled`)
	d.wantCalls("gate never", 0)
	d.start(compiler(), "runs", "prune").ends(0, "runs deleted: 0", "")
	d.start(compiler(), "runs", "prune", "--older-than", "0").ends(0, "runs deleted: 4", "")
}

func (d desk) awaitState(name, state string) {
	d.Helper()
	d.await(name+" to be "+state, func() bool { return strings.Contains(d.runs("show", "--json", name), `"state":"`+state+`"`) })
}

func (d desk) sql(statement string) {
	d.Helper()
	db, err := sql.Open("sqlite", filepath.Join(d.dir, "rill-runs.db"))
	if err == nil {
		defer func() { _ = db.Close() }()
		_, err = db.Exec(statement)
	}
	if err != nil {
		d.Fatal(err)
	}
}

var fixtureBuild = build("fixture", func() []string { return []string{"--durable", "--host", "h=./h", "scripts/fixture.rill"} })

// The run `stopped` of this fixture was retried once, so its journal has two rounds.
func TestAStoreAndAJournalOfFormat2(t *testing.T) {
	d := newDesk(t)
	d.write("rill-runs.db", fixture(t, "format2.db"))
	d.write("run", fixture(t, "format2.jsonl"))
	d.write("open", "")
	for _, setting := range []string{"RILL_REPLAY=run", "RILL_RUN=finished", "RILL_RUN=stopped"} {
		d.with(setting).start(fixtureBuild()).ends(0, fixtureResult, "^$")
	}
	if calls := d.read("calls"); strings.Count(calls, "\n") != 1 || d.made("gate open") != 1 {
		t.Errorf("want only the call that was under way, got\n%s", calls)
	}
}

// The fixture has the runs `finished` and `stopped`, of a binary that had only that script.
func TestAStoreOfFormat1(t *testing.T) {
	d := newDesk(t, "RILL_RUN=stopped")
	old := fixtureBuild()
	restore := func(change string) {
		d.write("rill-runs.db", fixture(t, "format1.db"))
		d.sql(change)
	}
	d.write("open", "")
	for change, want := range map[string]string{
		`UPDATE operation_outputs SET output = replace(output, '"value":"B"', '"value":"C"')`:          "cannot go on: the journal is damaged: line",
		`UPDATE operation_outputs SET output = replace(output, 'journal":1', 'journal":7')`:            "cannot go on: the journal has format 7",
		`UPDATE workflow_status SET application_version = 'other' WHERE workflow_uuid = 'run/stopped'`: "begun by another version of the script",
		`UPDATE workflow_status SET application_name = 'other' WHERE workflow_uuid = 'run/stopped'`:    "belongs to the program \"other\"",
	} {
		restore(change)
		d.start(old).ends(1, "", want)
	}
	restore("SELECT 1")
	d.with("RILL_RUN=finished").start(old).ends(0, fixtureResult, "^$")
	d.start(old).ends(0, fixtureResult, "^$")
	if calls := d.read("calls"); strings.Count(calls, "\n") != 1 || d.made("gate open") != 1 {
		t.Errorf("want only the call that was under way, got\n%s", calls)
	}
}

func TestBadSettings(t *testing.T) {
	d := newDesk(t)
	d.write("notes", strings.Repeat("not a database\n", 100))
	for setting, want := range map[string]string{
		"RILL_STORE=notes":                     "cannot open the store notes: .*not a database",
		"RILL_STORE=no/folder.db":              "cannot open the store no/folder.db: .*no such file",
		"RILL_STORE=mysql://u:hidden@host/db":  "cannot open the store mysql://host/db: a store is the path",
		"RILL_STORE=postgres://u:hidden@h:x/d": "cannot open the store postgres://…: the URL is malformed",
	} {
		d.with(setting).start(durable(), "chunks").ends(1, "", want)
	}
	if !strings.HasPrefix(d.read("notes"), "not a database") {
		t.Error("a file that is no store was changed")
	}
	d.with("RILL_WORKER=many").start(durable()).ends(2, "", `RILL_WORKER is "many", but must be a number`)
	d.with("RILL_WORKER=1", "RILL_RUN=one").start(durable()).ends(2, "", "both set")
	d.with("RILL_RUN=a\nb").start(durable(), "chunks").ends(2, "", "printable text")
}
