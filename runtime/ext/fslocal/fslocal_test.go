package fslocal_test

import (
	"context"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/ext/fslocal"
	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
)

const mounts = `{"mounts": {
	"rw": {"path": %[1]q, "mode": "read-write"}, "ro": {"path": %[1]q, "mode": "read"}, "wo": {"path": %[1]q, "mode": "write"},
	"csv": {"path": %[1]q, "mode": "read-write", "glob": "*.{csv,tsv}", "maxFileSize": 8}}}`

// folder mounts a new folder that holds these files. A content of "-> target" makes a link. The
// folder's own path holds the secret.
func folder(t *testing.T, files map[string]string) (*fslocal.Extension, string) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), x.Secret)
	for name, content := range files {
		file := filepath.Join(dir, name)
		x.Check(t, os.MkdirAll(filepath.Dir(file), 0o777))
		if target, ok := strings.CutPrefix(content, "-> "); !ok {
			x.Check(t, os.WriteFile(file, []byte(content), 0o600))
		} else if err := os.Symlink(strings.ReplaceAll(target, "PARENT", filepath.Dir(dir)), file); err != nil {
			t.Skip(err)
		}
	}
	return x.Open(t, fslocal.New, mounts, dir), dir
}

func contents(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	x.Check(t, filepath.WalkDir(dir, func(name string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(name)
		files[name] = string(data)
		return err
	}))
	return files
}

func TestFilesAndFolders(t *testing.T) {
	e, _ := folder(t, nil)
	ctx := t.Context()
	x.Call(e.Write(ctx, "/rw/a/b/é.txt", "x")).Fails(t, "NOT_FOUND not_found")
	x.Call(e.Mkdir("/rw/a/b")).Gives(t, `true`)
	x.Call(e.Mkdir("/rw/a/b")).Gives(t, `false`)
	x.Call(e.Write(ctx, "/rw/a/b/é.txt", "é")).Gives(t, `"2"`)
	x.Call(e.Append(ctx, "rw/a/./b/../b/é.txt", "!")).Gives(t, `"1"`)
	x.Check(t, e.Copy(ctx, "/rw/a/b/é.txt", "/rw/a/c.md"))
	x.Check(t, e.Move(ctx, "/rw/a/c.md", "/rw/a/b/d.md"))
	x.Call(e.Read(ctx, "/ro/a/b/d.md")).Gives(t, `"é!"`)
	x.Call(e.List(ctx, "/rw/a/b/")).Gives(t, `[{"name": "d.md", "type": "file", "size": 3}, {"name": "é.txt", "type": "file", "size": 3}]`)
	x.Call(e.Find(ctx, "/rw")).Gives(t, `["a/b/d.md", "a/b/é.txt"]`)
	for _, pattern := range []string{"*.md", "**/*.md", "*.{md,go}", "b/d*"} {
		x.Call(e.Find(ctx, "/rw/a", pattern)).Gives(t, `["a/b/d.md"]`)
	}
	details, err := e.Stat("/rw/a")
	x.Check(t, err)
	if _, err := time.Parse(time.RFC3339, details.Created); err != nil || details.Name != "a" || details.Type != "directory" {
		t.Errorf("got %+v", details)
	}
	x.Call(e.Remove(ctx, "/rw/a/b/d.md")).Gives(t, `true`)
	x.Call(e.Remove(ctx, "/rw/a/b/d.md")).Gives(t, `false`)
	x.Call([]bool{e.Exists("/rw"), e.Exists("/rw/a/b/d.md")}, nil).Gives(t, `[true, false]`)
	x.Call(e.Stat("/rw/a/c.md")).Fails(t, "NOT_FOUND not_found")
	x.Call(e.Read(ctx, "/rw/a")).Fails(t, "INVALID_INPUT not_a_file")
	x.Call(e.Remove(ctx, "/rw/a")).Fails(t, "INVALID_INPUT not_a_file")
	x.Call(e.List(ctx, "/rw/a/b/é.txt")).Fails(t, "INVALID_INPUT not_a_directory")
	x.Call(e.Find(ctx, "/rw", "[")).Fails(t, "INVALID_INPUT invalid_pattern")
	x.Do(e.Copy(ctx, "/rw/a/b/é.txt", "/wo/z")).Fails(t, "INVALID_INPUT cross_mount")
	x.Call(e.Mounts()[0], nil).Gives(t, `{"name": "csv", "mode": "read-write", "glob": "*.{csv,tsv}"}`)
}

func TestNoPathLeavesItsMount(t *testing.T) {
	e, dir := folder(t, map[string]string{
		"../outside.txt": "private", "in.txt": "public",
		"up": "-> ..", "absolute": "-> PARENT", "file": "-> ../outside.txt", "dangling": "-> ../new.txt", "chain": "-> file",
	})
	ctx, before := t.Context(), contents(t, filepath.Dir(dir))
	for _, rest := range []string{"../outside.txt", "a/../../outside.txt", "up/outside.txt", "up/new.txt", "absolute/outside.txt", "file", "dangling", "chain"} {
		path := "/rw/" + rest
		outcomes := []x.Outcome{
			x.Call(e.Read(ctx, path)), x.Call(e.Write(ctx, path, "x")), x.Call(e.Append(ctx, path, "x")), x.Call(e.Stat(path)),
			x.Call(e.Mkdir(path)), x.Call(e.List(ctx, path)), x.Call(e.Find(ctx, path)),
			x.Do(e.Copy(ctx, path, "/rw/z")), x.Do(e.Copy(ctx, "/rw/in.txt", path)), x.Do(e.Move(ctx, path, "/rw/z")),
		}
		if strings.Contains(rest, "/") { // A link itself is inside, and may be removed or replaced.
			outcomes = append(outcomes, x.Call(e.Remove(ctx, path)), x.Do(e.Move(ctx, "/rw/in.txt", path)))
		}
		for _, outcome := range outcomes {
			outcome.Fails(t, "FORBIDDEN path_escape")
		}
		x.Call(e.Exists(path), nil).Gives(t, `false`)
	}
	outside := filepath.Join(dir, "../outside.txt")
	x.Call(e.Read(ctx, outside)).Fails(t, "INVALID_INPUT unknown_mount")
	if text, err := e.Read(ctx, "/rw/"+outside); err == nil {
		t.Errorf("read %q", text)
	}
	x.Call(e.Find(ctx, "/rw")).Gives(t, `["in.txt"]`)
	if !maps.Equal(before, contents(t, filepath.Dir(dir))) {
		t.Error("a file changed")
	}
}

func TestModesGlobsAndSizesHold(t *testing.T) {
	e, dir := folder(t, map[string]string{"a.csv": "1,2", "big.csv": "123456789", "key.pem": "k", "alias.csv": "-> key.pem", "loop": "-> loop"})
	ctx, before := t.Context(), contents(t, dir)
	for want, outcomes := range map[string][]x.Outcome{
		"FORBIDDEN mode_violation": {
			x.Call(e.Write(ctx, "/ro/a.csv", "x")), x.Call(e.Append(ctx, "/ro/a.csv", "x")), x.Call(e.Remove(ctx, "/ro/a.csv")), x.Call(e.Mkdir("/ro/d")),
			x.Do(e.Copy(ctx, "/ro/a.csv", "/ro/b")), x.Do(e.Move(ctx, "/ro/a.csv", "/ro/b")), x.Call(e.Read(ctx, "/wo/a.csv")), x.Call(e.List(ctx, "/wo")),
		},
		"FORBIDDEN glob_violation": {
			x.Call(e.Read(ctx, "/csv/key.pem")), x.Call(e.Read(ctx, "/csv/alias.csv")), x.Call(e.Write(ctx, "/csv/alias.csv", "x")),
			x.Call(e.Stat("/csv/key.pem")), x.Call(e.Stat("/csv/none.pem")), x.Call(e.Remove(ctx, "/csv/key.pem")),
			x.Do(e.Move(ctx, "/csv/key.pem", "/csv/key.csv")), x.Do(e.Copy(ctx, "/csv/a.csv", "/csv/a.sh")),
		},
		"INVALID_INPUT size_limit_exceeded": {
			x.Call(e.Read(ctx, "/csv/big.csv")), x.Call(e.Write(ctx, "/csv/a.csv", "123456789")), x.Call(e.Append(ctx, "/csv/a.csv", "123456")),
		},
		"UNAVAILABLE io_error": {x.Call(e.Read(ctx, "/rw/loop"))},
	} {
		for _, outcome := range outcomes {
			outcome.Fails(t, want)
		}
	}
	x.Call(e.Find(ctx, "/csv")).Gives(t, `["a.csv", "big.csv"]`)
	if !maps.Equal(before, contents(t, dir)) {
		t.Error("a file changed")
	}
}

func TestAWriteKeepsLinksAndPermissions(t *testing.T) {
	e, dir := folder(t, map[string]string{"sub/real": "old", "other/link": "-> ../sub/real"})
	x.Call(e.Write(t.Context(), "/rw/other/link", "new")).Gives(t, `"3"`)
	x.Call(e.Read(t.Context(), "/rw/sub/real")).Gives(t, `"new"`)
	if info, err := os.Stat(filepath.Join(dir, "sub/real")); err != nil || info.Mode() != 0o600 && runtime.GOOS != "windows" {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestEncodings(t *testing.T) {
	e, dir := folder(t, map[string]string{"bom": "\uFEFFé\r\n", "wide": "\xff\xfe\xe9\x00\r\x00\n\x00", "legacy": "a\n\xe9\x80"})
	ctx := t.Context()
	x.Call(e.Read(ctx, "/rw/bom")).Gives(t, `"é\n"`)
	x.Call(e.Append(ctx, "/rw/wide", "z")).Gives(t, `"2"`)
	x.Call(e.Read(ctx, "/rw/wide")).Gives(t, `"é\nz"`)
	if err := x.Call(e.Read(ctx, "/rw/legacy")).Fails(t, "PROTOCOL invalid_encoding"); !strings.Contains(err.Message, "line 2") {
		t.Error(err)
	}
	told := x.Open(t, fslocal.New, `{"encoding": "windows-1252", "mounts": {"d": {"path": %q, "mode": "read-write"}}}`, dir)
	x.Call(told.Append(ctx, "/d/legacy", "ü")).Gives(t, `"1"`)
	x.Call(told.Read(ctx, "/d/legacy")).Gives(t, `"a\né€ü"`)
	x.Call(told.Read(ctx, "/d/bom")).Gives(t, `"é\n"`)
	x.Call(told.Write(ctx, "/d/legacy", "日")).Fails(t, "INVALID_INPUT invalid_encoding")
}

func TestACodePageLosesNoByte(t *testing.T) {
	var every []byte
	for b := range 256 {
		every = append(every, byte(b))
	}
	_, dir := folder(t, map[string]string{"every": string(every), "controls": "\x80\x81\xe9", "price": "5 \x80"})
	for encoding, want := range map[string][2]string{
		"latin1": {`"\u0080\u0081é"`, `"5 €"`}, "iso-8859-1": {`"\u0080\u0081é"`, `"5 \u0080"`}, "windows-1252": {`"€\u0081é"`, `"5 €"`},
	} {
		t.Run(encoding, func(t *testing.T) {
			e := x.Open(t, fslocal.New, `{"encoding": %q, "mounts": {"d": {"path": %q, "mode": "read-write"}}}`, encoding, dir)
			x.Call(e.Read(t.Context(), "/d/controls")).Gives(t, want[0])
			x.Call(e.Read(t.Context(), "/d/price")).Gives(t, want[1])
			for name, original := range map[string]string{"every": string(every), "price": "5 \x80"} {
				text, err := e.Read(t.Context(), "/d/"+name)
				x.Check(t, err)
				x.Check(t, x.Call(e.Write(t.Context(), "/d/copy", text)).Err)
				if copied, err := os.ReadFile(filepath.Join(dir, "copy")); err != nil || string(copied) != original {
					t.Errorf("%s became %q, %v", name, copied, err)
				}
			}
		})
	}
}

func TestAMissingFolderIsNamedByItsField(t *testing.T) {
	_, err := fslocal.New(fmt.Appendf(nil, `{"mounts": {"in": {"path": %q, "mode": "read"}}}`, filepath.Join(t.TempDir(), x.Secret)))
	if err == nil || !strings.HasPrefix(err.Error(), "mounts.in.path: ") || strings.Contains(err.Error(), x.Secret) {
		t.Errorf("got %v", err)
	}
}

const bigFile = 2 << 20

func TestMain(m *testing.M) {
	if args := x.ChildArgs(); args != nil {
		e, err := fslocal.New(fmt.Appendf(nil, mounts, args[0]))
		for i := 0; err == nil; i++ {
			_, err = e.Write(context.Background(), "/rw/file", strings.Repeat(string(rune('a'+i%26)), bigFile))
			fmt.Println(i)
		}
		log.Fatal(err)
	}
	m.Run()
}

func TestAKilledWriterLeavesTheOldFileOrTheNew(t *testing.T) {
	e, dir := folder(t, nil)
	for round := range 12 {
		child, progress := x.StartChild(t, dir)
		progress.Scan()
		time.Sleep(time.Duration(round) * 400 * time.Microsecond) // Moves the kill through the next write.
		x.Check(t, child.Process.Kill())
		_ = child.Wait()
		text, err := e.Read(t.Context(), "/rw/file")
		if err != nil || len(text) != bigFile || strings.Trim(text, text[:1]) != "" {
			t.Fatalf("round %d: got %d bytes, %v", round, len(text), err)
		}
	}
	x.Call(e.Find(t.Context(), "/rw")).Gives(t, `["file"]`)
}
