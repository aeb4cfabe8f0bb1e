package testscripts

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

var commands = map[string]func(ts *testscript.TestScript, negated bool, args []string){
	"expect":  expect,
	"exits":   affirmative(exits),
	"entries": affirmative(entries),
	"await":   affirmative(await),
	"serve":   affirmative(serve),
}

func affirmative(command func(*testscript.TestScript, []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated || len(args) == 0 {
			ts.Fatalf("this command takes arguments, and no !")
		}
		command(ts, args)
	}
}

// expect checks scripts against their comments: expect [FLAG...] [FILE.rill...]
func expect(ts *testscript.TestScript, negated bool, args []string) {
	isScript := func(arg string) bool { return strings.HasSuffix(arg, ".rill") }
	run := batch{dir: ts.MkAbs("."), flags: slices.DeleteFunc(slices.Clone(args), isScript)}
	files := slices.DeleteFunc(args, func(arg string) bool { return !isScript(arg) })
	if len(files) == 0 {
		files = slices.DeleteFunc(names(ts, "."), func(name string) bool { return !isScript(name) })
	}
	for _, file := range files {
		run.cases = append(run.cases, casesOf(file, 1, ts.ReadFile(file))...)
	}
	if len(run.cases) == 0 {
		ts.Fatalf("there is no script")
	}
	run.env = slices.Clone(shared.env)
	for _, name := range []string{"WORK", "TMPDIR", "URL"} {
		run.env = append(run.env, name+"="+ts.Getenv(name))
	}

	faults := run.faults()
	for _, c := range run.cases {
		if !c.expects() {
			faults = append(faults, c.fault(0, "the script expects nothing"))
		}
	}
	_, _ = ts.Stdout().Write([]byte(strings.Join(faults, "\n")))
	if failed := len(faults) > 0; failed != negated {
		ts.Fatalf("%d faults in %d scripts", len(faults), len(run.cases))
	}
}

// exits is exec with an exact status: exits STATUS PROGRAM [ARG...]
func exits(ts *testscript.TestScript, args []string) {
	want, err := strconv.Atoi(args[0])
	if err != nil || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM [ARG...]")
	}
	got := 0
	err = ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if got != want {
		ts.Fatalf("the exit status is %d, not %d", got, want)
	}
}

// entries asserts all that a folder holds: entries DIR [NAME...]
func entries(ts *testscript.TestScript, args []string) {
	if got, want := names(ts, args[0]), slices.Sorted(slices.Values(args[1:])); !slices.Equal(got, want) {
		ts.Fatalf("%s holds %q, not %q", args[0], got, want)
	}
}

func names(ts *testscript.TestScript, dir string) []string {
	found, err := os.ReadDir(ts.MkAbs(dir))
	ts.Check(err)
	var all []string
	for _, entry := range found {
		if entry.Name() != ".tmp" { // testscript's own
			all = append(all, entry.Name())
		}
	}
	return all
}

// await waits for a background command to make a file: await PATTERN
func await(ts *testscript.TestScript, args []string) {
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if found, _ := filepath.Glob(ts.MkAbs(args[0])); len(found) > 0 {
			return
		}
	}
	ts.Fatalf("%s never appeared", args[0])
}

// serve offers a folder's files on loopback until the test ends, and sets $URL: serve DIR
func serve(ts *testscript.TestScript, args []string) {
	server := httptest.NewServer(http.FileServer(http.Dir(ts.MkAbs(args[0]))))
	ts.Defer(server.Close)
	ts.Setenv("URL", server.URL)
}
