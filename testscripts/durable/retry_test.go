package durable

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var shop = build("shop", func() []string { return []string{"--durable", "shop"} })

const accessToken = "open/sesame+and more"

func newShop(t *testing.T) desk {
	return newDesk(t, "RILL_RUN=one", "REGION=europe", "ACCESS="+accessToken)
}

func TestAWrongInputDoesNotEndARunForGood(t *testing.T) {
	d := newShop(t)
	d.start(shop(), "no such job", "").ends(1, "", `run "one" begins`)
	d.start(shop(), "input", "missing").ends(1, "", "begins again")
	d.start(shop(), "input", "missing").ends(1, "", "stored failure, and `rillc runs retry one`")
	d.start(shop(), "input", "n").ends(1, "", "other arguments, and has failed")
	d.start(compiler(), "runs", "retry", "one").ends(0, "one is queued again, with 1 call kept.*", "^$")
	d.write("n", "many")
	d.start(shop(), "input", "n").ends(1, "", "takes these arguments(?s:.*)has kept 1 call")
	d.write("n", "7")
	d.runs("retry", "one")
	d.start(shop(), "input", "n").ends(0, "7", "had failed on what fs::read gave")
	d.start(shop(), "input", "n").ends(0, "7", "had finished; this is its stored result")
	d.wantCalls("ask paid", 1)
	d.start(compiler(), "runs", "retry", "one", "none").ends(1, "", `"one" has completed already\n.*no run "none"`)
	d.start(compiler(), "runs", "show", "one").ends(0, `.*\["input" "n"\]\nattempts: 4\ncalls: +4\ntokens: +0\n.*`, "")
}

func TestInputThatIsReadAgainKeepsTheCallsThatMatch(t *testing.T) {
	d := newShop(t)
	d.write("rows", "1,2,three,4")
	d.start(shop(), "rows", "rows").ends(1, "", "three")
	d.write("rows", "1,2,3,4")
	d.start(compiler(), "runs", "retry", "one", "--again", "fs::raed").ends(1, "", "no call of fs::raed.*calls of: fs::read, h::slow")
	d.start(compiler(), "runs", "retry", "one", "--again", "fs::read").ends(0, ".*with 2 calls kept.*", "")
	d.start(shop(), "rows", "rows").ends(0, "ROW1ROW2ROW3ROW4", "has kept 2 calls")
	d.wantCalls("slow row1", 1)
	d.wantCalls("slow row2", 1)
}

func TestALimitDoesNotEndARunForGood(t *testing.T) {
	d := newShop(t)
	d.with("RILL_MAX_ITERATIONS=10").start(shop(), "steps", "20").ends(1, "", "RILL-R010")
	d.start(shop(), "steps", "20").ends(0, "20", "had met a limit")
	d.wantCalls("ask paid", 1)

	d = d.with("RILL_RUN=two")
	d.with("RILL_TIMEOUT=500ms").start(shop(), "echo", "printf once").ends(1, "", "timed out")
	d.write("open", "")
	d.start(shop(), "echo", "printf once").ends(0, "once", "had met a limit")
}

func TestStateInMemoryIsNotResumed(t *testing.T) {
	d := newShop(t)
	p := d.start(shop(), "tally", "")
	d.awaitCall("gate open")
	d.start(compiler(), "runs", "retry", "one").ends(1, "", `"one" is under way`)
	p.kill()
	d.start(compiler(), "runs", "list").ends(0, `NAME .* CALLS +TOKENS +ATTEMPTS +NOTE\none +running +shop +\S+ +2 +0 +1 +no live worker`, "")
	d.write("open", "")
	d.start(shop(), "tally", "").ends(1, "", "the mount kv kept its state in memory")
	d.runs("retry", "one", "--again", "kv")
	d.start(shop(), "tally", "").ends(0, "42", "")
	d.wantCalls("ask paid", 1)
	project := filepath.Join(root, "source", "shop")
	d.start(compiler(), "build", "--durable", "--strict", project).ends(1, "", "extensions.config.kv keeps its state in memory")
}

func TestOnlyCredentialsAreLeftOut(t *testing.T) {
	d := newShop(t)
	command := `echo "$WHERE $API_TOKEN"; printf "me:$API_TOKEN" | base64 # ` + accessToken
	p := d.start(shop(), "echo", command)
	d.awaitCall("gate open")
	p.kill()
	d.write("open", "")
	d.with("REGION=pacific").start(shop(), "echo", command).
		ends(0, `europe open/sesame\+and more\nbWU6b3Blbi9zZXNhbWUrYW5kIG1vcmU=\s*`, `resumes after 1 call\n.*another config.*: \${REGION}\n`)
	if stored := d.read("rill-runs.db") + d.read("rill-runs.db-wal"); strings.Contains(stored, "sesame") || strings.Contains(stored, "9zZXNhbW") {
		t.Error("the store has the credential")
	}

	d = d.with("RILL_RUN=named")
	if err := os.Remove(filepath.Join(d.dir, "open")); err != nil {
		t.Fatal(err)
	}
	d.write("note", "the vault is 1234")
	p = d.with("RILL_SECRETS=PIN", "PIN=1234").start(shop(), "echo", "cat note")
	d.await("the gate", func() bool { return d.made("gate open") == 3 })
	p.kill()
	d.write("open", "")
	d.start(shop(), "echo", "cat note").ends(1, "", "leaves out the value of PIN, which is not set now")
	d.with("RILL_SECRETS=PIN", "PIN=1234").start(shop(), "echo", "cat note").ends(0, "the vault is 1234", "")
}

func TestAGapIsFoundBeforeAnyCall(t *testing.T) {
	d := newDesk(t, "RILL_RUN=one")
	p := d.start(durable(), "count", "9")
	d.awaitCall("gate open")
	p.kill()
	d.sql("DELETE FROM operation_outputs WHERE function_id = 4")
	d.start(durable(), "count", "9").ends(1, "", "the journal is damaged: it has a gap")
	d.start(compiler(), "runs", "retry", "one").ends(1, "", "it has a gap")
	d.wantCalls("gate open", 1)
}

func TestReadingCommandsCreateNothing(t *testing.T) {
	d := newDesk(t)
	d.sql("CREATE TABLE orders (id)")
	before := d.read("rill-runs.db")
	d.start(compiler(), "runs", "list").ends(0, "", "has no runs")
	d.start(compiler(), "runs", "prune", "--older-than", "1d12h").ends(0, "", "has no runs")
	d.start(compiler(), "runs", "prune", "--older-than", "week").ends(2, "", "such as 7d")
	for _, verb := range []string{"show", "cancel", "retry"} {
		d.start(compiler(), "runs", verb, "one").ends(1, "", "no run was ever kept in it")
	}
	if d.read("rill-runs.db") != before {
		t.Error("the database was changed")
	}
}

// The store's runs of release 0.2 were stopped, and a retry takes them as they are.
func TestARunOfRelease02IsRetried(t *testing.T) {
	d := newDesk(t, "RILL_RUN=optimised-waits", "RILL_MAX_ITERATIONS=0")
	d.write("rill-runs.db", releasedFile(t, "store/stopped.db"))
	d.write("open", "")
	d.runs("retry", "optimised-waits")
	d.start(releasedBuilds["no-opt"](), "stopped", "waits").endsAsReleased(0, releasedFile(t, "store/optimised-waits.txt"))
	if calls := d.read("calls"); strings.Count(calls, "\n") != 2 {
		t.Errorf("want only the calls from the gate on, got\n%s", calls)
	}
}
