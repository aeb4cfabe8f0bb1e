package kvfile_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/gofrs/flock"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/ext/kvfile"
	"github.com/rillc/rillc/runtime/rill"
)

const oneMount = `{"mounts": {"m": {"mode": %q, "store": %q}}}`

// TestMain runs the tests, or else merges fields into a store if a test has started this binary as a child.
func TestMain(m *testing.M) {
	args := x.ChildArgs()
	if args == nil {
		os.Exit(m.Run())
	}
	e, err := kvfile.New(fmt.Appendf(nil, oneMount, "write", args[0]))
	if err != nil {
		log.Fatal(err)
	}
	x.Merge(e.Merge, args[1], args[2])
}

func newFile(t *testing.T) string { return filepath.Join(t.TempDir(), "new folder", x.Secret+".json") }

func fileOf(t *testing.T, content string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), x.Secret+".json")
	x.Check(t, os.WriteFile(file, []byte(content), 0o600))
	return file
}

func contentOf(t *testing.T, file string) string {
	t.Helper()
	data, err := os.ReadFile(file)
	x.Check(t, err)
	return string(data)
}

func open(t *testing.T, mode, file string) *kvfile.Extension {
	t.Helper()
	return x.Open(t, kvfile.New, oneMount, mode, file)
}

// The fixture is what JavaScript's JSON.stringify writes with an indent of two.
func TestTheFormatIsReadAndWritten(t *testing.T) {
	fixture := contentOf(t, "testdata/object.json")
	from, file, ctx := open(t, "read", "testdata/object.json"), newFile(t), t.Context()
	x.Call(from.GetAll(ctx, "m")).Gives(t, fixture)
	to := open(t, "write", file)
	for _, key := range []string{"name", "count", "tags", "none", "user", `a"b`} {
		value, err := from.Get(ctx, "m", key)
		x.Check(t, errors.Join(err, to.Set(ctx, "m", key, value)))
	}
	if got := contentOf(t, file); got != fixture {
		t.Errorf("got\n%s", got)
	}
	x.Do(from.Clear(ctx, "m")).Fails(t, "INVALID_INPUT read_only")
	x.Call(to.Delete(ctx, "m", "count")).Gives(t, `true`)
	x.Call(to.Delete(ctx, "m", "count")).Gives(t, `false`)
	x.Call(to.Keys(ctx, "m")).Gives(t, `["a\"b", "name", "none", "tags", "user"]`)
	x.Check(t, to.Clear(ctx, "m"))
	x.Call(open(t, "read", file).Keys(ctx, "m")).Gives(t, `null`)
}

func TestASchemaHidesOtherKeysButKeepsThem(t *testing.T) {
	file, ctx := fileOf(t, "\uFEFF"+`{"old\ud83d": 12345678901234567890,`+"\r\n"+` "n": 1}`), t.Context()
	e := x.Open(t, kvfile.New, `{"store": %q, "schema": {"n": {"type": "number", "default": 0}, "s": {"type": "string", "default": "x"}}}`, file)
	x.Call(e.GetAll(ctx, "default")).Gives(t, `{"n": 1, "s": "x"}`)
	x.Call(e.Get(ctx, "default", "old")).Fails(t, "INVALID_INPUT key_not_declared")
	x.Do(e.Set(ctx, "default", "n", rill.String("2"))).Fails(t, "INVALID_INPUT type_mismatch")
	x.Check(t, e.Set(ctx, "default", "n", rill.Number(2)))
	if got := contentOf(t, file); got != "{\n  \"old\\ud83d\": 12345678901234567890,\n  \"n\": 2\n}" {
		t.Errorf("got\n%s", got)
	}
}

func TestLimits(t *testing.T) {
	e, ctx := x.Open(t, kvfile.New, `{"maxEntries": 2, "mounts": {"m": {"mode": "write", "store": %q, "maxValueSize": 8, "maxStoreSize": 20}}}`, newFile(t)), t.Context()
	x.Do(e.Set(ctx, "m", "a", rill.String("1234567"))).Fails(t, "INVALID_INPUT value_too_large")
	x.Check(t, e.Set(ctx, "m", "a", rill.String("123456")))
	x.Do(e.Set(ctx, "m", "b", rill.Number(10))).Fails(t, "INVALID_INPUT store_too_large")
	x.Check(t, e.Set(ctx, "m", "b", rill.Number(1))) // {"a":"123456","b":1} is 20 bytes.
	x.Do(e.Set(ctx, "m", "c", rill.Number(1))).Fails(t, "INVALID_INPUT entry_limit_exceeded")
}

func TestADamagedStoreIsLeftAlone(t *testing.T) {
	for content, want := range map[string]string{"{\n\"a\": 1,\n}": "line 3 is not valid JSON", "[1]": "not a JSON object", "{\"a\": \"\xe5\"}": "line 1 is not UTF-8"} {
		file := fileOf(t, "")
		e := open(t, "write", file)
		x.Check(t, os.WriteFile(file, []byte(content), 0o600))
		x.Do(e.Set(t.Context(), "m", "k", rill.Number(1))).Fails(t, "UNAVAILABLE store_corrupt")
		if _, err := kvfile.New(fmt.Appendf(nil, oneMount, "read", file)); err == nil || !strings.Contains(err.Error(), want) || contentOf(t, file) != content {
			t.Errorf("%q: got %v", content, err)
		}
	}
}

func TestAWriteKeepsALinkAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: Windows has no such permissions")
	}
	file, link := fileOf(t, "{}"), filepath.Join(t.TempDir(), "link.json")
	x.Check(t, os.Symlink(file, link))
	x.Check(t, open(t, "write", link).Set(t.Context(), "m", "k", rill.Number(1)))
	x.Call(open(t, "read", file).Get(t.Context(), "m", "k")).Gives(t, `1`)
	if info, err := os.Stat(file); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestAReaderSeesWhatOthersWrite(t *testing.T) {
	file, ctx := fileOf(t, `{"k": 0}`), t.Context()
	x.Check(t, os.Chtimes(file, time.Time{}, time.Now().Add(-time.Hour)))
	reader, writer := open(t, "read", file), open(t, "write", file)
	for n := range 9 {
		x.Call(reader.Get(ctx, "m", "k")).Gives(t, fmt.Sprint(n))
		x.Check(t, writer.Set(ctx, "m", "k", rill.Int(int64(n+1))))
	}
}

func TestWaitingForALockCanBeCancelled(t *testing.T) {
	file := fileOf(t, "{}")
	e, holder := open(t, "write", file), flock.New(file+".lock")
	x.Check(t, holder.Lock())
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := e.Set(ctx, "m", "k", rill.Number(1)); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	x.Check(t, holder.Close())
	x.Check(t, e.Set(t.Context(), "m", "k", rill.Number(1)))
}

func TestEveryWriteThatReturnedSurvivesAKill(t *testing.T) {
	file := newFile(t)
	written := x.MergeUntilKilled(t, file)
	x.Call(open(t, "read", file).Get(t.Context(), "m", "shared")).Has(t, written, 55)
}

func TestProcessesShareAStore(t *testing.T) {
	file := newFile(t)
	written := x.MergeAtOnce(t, file, 50, "a", "b", "c")
	x.Call(open(t, "read", file).Get(t.Context(), "m", "shared")).Has(t, written, 150)
}
