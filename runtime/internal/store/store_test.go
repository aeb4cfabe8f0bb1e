package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newStore opens a new SQLite file, whose name has characters that mean something in a URL.
func newStore(t *testing.T) *Store {
	t.Helper()
	s, err := Open(t.Context(), Address(filepath.Join(t.TempDir(), "runs #1%.db")))
	must(t, err)
	t.Cleanup(s.Close)
	return s
}

func submit(t *testing.T, s *Store, app, name string) {
	t.Helper()
	_, _, err := s.Submit(app, name, Request{})
	must(t, err)
}

func names(t *testing.T, s *Store, app string, state State, limit int) string {
	t.Helper()
	runs, err := s.List(app, state, limit)
	must(t, err)
	var all []string
	for _, run := range runs {
		all = append(all, run.Name)
	}
	return strings.Join(all, " ")
}

func TestAnAddressIsShownWithoutItsPassword(t *testing.T) {
	for address, want := range map[Address]string{
		"runs.db":                             "runs.db",
		"postgres://ann:hush@db:5432/runs":    "postgres://db:5432/runs",
		"postgresql://db/runs?password=hush":  "postgresql://db/runs",
		"postgres://ann:hush@db:port/runs":    "postgres://…",
		"postgres://ann:12/hush@db:5432/runs": "postgres://…",
		"postgres://ann:12?hush@db:5432/runs": "postgres://…",
		"postgres://ann:12#hush@db:5432/runs": "postgres://…",
	} {
		if got := address.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAnUnescapedPasswordStaysOutOfTheError(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer func() { _ = listener.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Open(ctx, Address("postgres://"+listener.Addr().String()+"/hush@db/runs"))
	if text := fmt.Sprint(err); strings.Contains(text, "hush") || !strings.Contains(text, "%2F") {
		t.Error(text)
	}
}

func TestLocatePrefersWhatIsAskedFor(t *testing.T) {
	t.Setenv("RILL_STORE", " ")
	unset := Locate("")
	t.Setenv("RILL_STORE", "env.db\n")
	if unset != DefaultFile || Locate("") != "env.db" || Locate("flag.db") != "flag.db" {
		t.Errorf("got %s, %s and %s", unset, Locate(""), Locate("flag.db"))
	}
}

func TestOpenRefusesWhatIsNoStoreAndLeavesItAlone(t *testing.T) {
	dir, content := t.TempDir(), strings.Repeat("not a database\n", 20)
	notes := filepath.Join(dir, "notes.txt")
	must(t, os.WriteFile(notes, []byte(content), 0o600))
	for _, address := range []string{notes, dir, filepath.Join(dir, "absent", "runs.db"), "mysql://db/runs"} {
		if _, err := Open(t.Context(), Address(address)); !strings.HasPrefix(fmt.Sprint(err), "cannot open the store "+address+": ") {
			t.Errorf("%s: got %v", address, err)
		}
	}
	if data, _ := os.ReadFile(notes); string(data) != content {
		t.Error("the file was changed")
	}
}

func TestANewStoreIsPrivate(t *testing.T) {
	info, err := os.Stat(string(newStore(t).address))
	must(t, err)
	if info.Size() == 0 || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("it has %d bytes and the mode %v", info.Size(), info.Mode())
	}
}

func TestCheckName(t *testing.T) {
	for name, valid := range map[string]bool{
		NewName(): true, "a/b é": true, strings.Repeat("x", 200): true,
		"": false, "a\n": false, "\xff": false, strings.Repeat("x", 201): false,
	} {
		if (CheckName(name) == nil) != valid {
			t.Errorf("%q: valid is not %v", name, valid)
		}
	}
}

func TestRequestsAreTheSameButForLayout(t *testing.T) {
	body := func(text string) Request { return Request{Body: json.RawMessage(text)} }
	for _, test := range []struct {
		a, b Request
		same bool
	}{
		{Request{}, Request{Format: format, Args: []string{}}, true},
		{body(`{"a": 1, "b": "\u0078"}`), body(`{"b":"x","a":1}`), true},
		{body(`[1e999]`), body(`[1e999]`), true},
		{body(`[9007199254740993]`), body(`[9007199254740992]`), false},
		{Request{Args: []string{"a", "b"}}, Request{Args: []string{"a b"}}, false},
		{Request{Handler: "a"}, Request{Handler: "b"}, false},
	} {
		if test.a.Same(test.b) != test.same {
			t.Errorf("%s and %s: same is not %v", test.a.text(), test.b.text(), test.same)
		}
	}
}

func TestAStoredRecordOfAnotherFormatIsRefused(t *testing.T) {
	for stored, want := range map[string]string{
		`{"format": 3, "args": 1}`: "has format 3", `{"format": 1, "args": 1}`: "is damaged", `{}`: "is damaged", ``: "is damaged",
	} {
		if err := unpack("r", "request", stored, maskedFormat, new(Request)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v", stored, err)
		}
	}
}

func TestANameStandsForOneRequest(t *testing.T) {
	s, request := newStore(t), Request{Args: []string{"it's", "a\x00b"}}
	for _, wantNew := range []bool{true, false} {
		run, isNew, err := s.Submit("app", "a/'b'", request)
		if err != nil || isNew != wantNew || run.State != Queued || run.Name != "a/'b'" || run.Request.Args[1] != "a\x00b" {
			t.Errorf("got %+v, %v, %v", run, isNew, err)
		}
	}
	for app, want := range map[string]string{"app": "other arguments", "other": `belongs to the program "app"`} {
		_, _, err := s.Submit(app, "a/'b'", Request{})
		if refusal, ok := errors.AsType[*Refusal](err); !ok || refusal.Missing || !strings.Contains(refusal.Message, want) {
			t.Errorf("%s: got %v", app, err)
		}
	}
	for _, name := range []string{"a", "a/%", "", "\xff"} {
		_, err := s.Cancel(name)
		if refusal, ok := errors.AsType[*Refusal](err); !ok || !refusal.Missing {
			t.Errorf("%q: got %v", name, err)
		}
	}
}

func TestListCancelAndPrune(t *testing.T) {
	s := newStore(t)
	for _, name := range []string{"a1", "a2", "b1"} {
		submit(t, s, name[:1], name)
		time.Sleep(2 * time.Millisecond) // Runs are ordered by the millisecond.
	}
	for _, name := range []string{"a1", "b1", "b1"} {
		if run, err := s.Cancel(name); err != nil || run.State != Cancelled || run.Outcome != nil {
			t.Fatalf("got %+v, %v", run, err)
		}
	}
	apps, err := s.Apps()
	got := fmt.Sprintf("%s|%s|%s|%s|%v %v", names(t, s, "", "", 0), names(t, s, "", "", 1), names(t, s, "a", "", 0), names(t, s, "", Cancelled, 0), apps, err)
	if got != "b1 a2 a1|b1|a2 a1|b1 a1|[a b] <nil>" {
		t.Error(got)
	}
	for _, step := range []struct {
		app   string
		until time.Duration
		count int
		left  string
	}{{"", -time.Hour, 0, "b1 a2 a1"}, {"a", time.Hour, 1, "b1 a2"}, {"", time.Hour, 1, "a2"}} {
		count, err := s.Prune(step.app, time.Now().Add(step.until))
		if left := names(t, s, "", "", 0); err != nil || count != step.count || left != step.left {
			t.Errorf("%+v: got %d, %v, and left %s", step, count, err, left)
		}
	}
}
