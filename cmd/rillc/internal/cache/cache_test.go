package cache

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// write makes a file and its folders, and returns its path.
func write(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, filepath.FromSlash(name))
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

func age(t *testing.T, path string, by time.Duration) {
	t.Helper()
	must(t, os.Chtimes(path, time.Time{}, time.Now().Add(-by)))
}

// stored puts a binary into a slot, as a build does.
func stored(t *testing.T, slot Slot, content string, sources ...string) string {
	t.Helper()
	var inputs Inputs
	for _, source := range sources {
		inputs.Note(source)
	}
	work, err := slot.cache.WorkDir()
	must(t, err)
	binary, err := slot.Store(write(t, work, "built", content), &inputs)
	must(t, err)
	return binary
}

func TestACacheThatCannotBeMadeSaysWhatToSet(t *testing.T) {
	t.Setenv("RILLC_CACHE", write(t, t.TempDir(), "file", ""))
	c, err := Locate()
	must(t, err)
	if _, err := c.WorkDir(); err == nil || !strings.Contains(err.Error(), "set RILLC_CACHE") {
		t.Errorf("got %v", err)
	}
}

func TestSlotsDifferByKeyAndByGoSettings(t *testing.T) {
	t.Setenv("RILLC_CACHE", t.TempDir())
	slotOf := func(key ...string) Slot {
		slot, err := SlotOf(key...)
		must(t, err)
		return slot
	}
	first := slotOf("ab", "c")
	if first != slotOf("ab", "c") || first == slotOf("a", "bc") || first == slotOf("ab", "c", "") {
		t.Error("a slot does not follow from exactly its key")
	}
	t.Setenv("GOFLAGS", "-tags=other")
	if first == slotOf("ab", "c") {
		t.Error("GOFLAGS does not count")
	}
}

func TestABinaryIsFreshUntilSomethingChanges(t *testing.T) {
	for name, change := range map[string]func(slot Slot, source, binary string) error{
		"the source is edited":  func(_ Slot, source, _ string) error { return os.WriteFile(source, []byte("2"), 0o666) },
		"the source is deleted": func(_ Slot, source, _ string) error { return os.Remove(source) },
		"the binary is cut":     func(_ Slot, _, binary string) error { return os.Truncate(binary, 1) },
		"the binary is deleted": func(_ Slot, _, binary string) error { return os.Remove(binary) },
		"the record is deleted": func(slot Slot, _, _ string) error { return os.Remove(slot.recordPath()) },
	} {
		slot, source := Cache(t.TempDir()).Slot("key"), write(t, t.TempDir(), "main.rill", "1")
		binary := stored(t, slot, "binary", source)
		age(t, source, time.Hour)
		if got, ok := slot.Fresh(); !ok || got != binary {
			t.Fatalf("got %q, %v, want %q", got, ok, binary)
		}
		must(t, change(slot, source, binary))
		if _, ok := slot.Fresh(); ok {
			t.Errorf("it is still fresh after %s", name)
		}
	}
}

func TestNoBeginningOfARecordIsFresh(t *testing.T) {
	slot, dir := Cache(t.TempDir()).Slot("key"), t.TempDir()
	stored(t, slot, "binary", write(t, dir, "a", "1"), write(t, dir, "b", "2"))
	record, err := os.ReadFile(slot.recordPath())
	must(t, err)
	for length := len(record) - 1; length >= 0; length-- {
		must(t, os.Truncate(slot.recordPath(), int64(length)))
		if _, ok := slot.Fresh(); ok {
			t.Errorf("fresh with %d bytes of %d", length, len(record))
		}
	}
}

func TestAReplacedBinaryStaysForThoseAboutToRunIt(t *testing.T) {
	slot, dir := Cache(t.TempDir()).Slot("key"), t.TempDir()
	old := stored(t, slot, "old", write(t, dir, "main.rill", "1"))
	newer := stored(t, slot, "new", write(t, dir, "main.rill", "2"))
	if got, _ := slot.Fresh(); got != newer || got == old || !exists(old) {
		t.Errorf("got %q, after %q and %q", got, old, newer)
	}
}

func TestLayRepairsItsFolder(t *testing.T) {
	c, files := Cache(t.TempDir()), []embedded.File{{Name: "go.mod", Data: []byte("module m")}, {Name: "a/a.go", Data: []byte("package a")}}
	dirs := make([]string, 4)
	var builds sync.WaitGroup
	for i := range dirs {
		builds.Go(func() { dirs[i], _ = c.Lay(files) })
	}
	builds.Wait()
	dir := dirs[0]
	if dir == "" || dir != dirs[1] || dir != dirs[2] || dir != dirs[3] {
		t.Fatalf("builds at the same time got %q", dirs)
	}
	for name, damage := range map[string]func(){
		"an edited file":  func() { write(t, dir, "a/a.go", "package b") },
		"an added file":   func() { write(t, dir, "a/extra.go", "package a") },
		"a missing file":  func() { must(t, os.Remove(filepath.Join(dir, "a", "a.go"))) },
		"a deleted cache": func() { must(t, os.RemoveAll(string(c))) },
	} {
		damage()
		again, err := c.Lay(files)
		data, _ := os.ReadFile(filepath.Join(dir, "a", "a.go"))
		if err != nil || again != dir || string(data) != "package a" || exists(filepath.Join(dir, "a", "extra.go")) {
			t.Errorf("after %s: got %q, %v, with %q", name, again, err, data)
		}
	}
	if other, _ := c.Lay(files[:1]); other == dir {
		t.Error("other files got the same folder")
	}
	if left, _ := os.ReadDir(filepath.Join(string(c), workArea)); len(left) > 0 {
		t.Errorf("work was left: %v", left)
	}
}

func TestPruneRemovesOnlyItsOwnIdleEntries(t *testing.T) {
	dir := t.TempDir()
	const day = 24 * time.Hour
	entries := []struct {
		name string
		idle time.Duration
		kept bool
	}{
		{"run/" + digest("a"), 13 * day, true},
		{"run/" + digest("b") + ".inputs", 15 * day, false},
		{"run/notes.txt", 99 * day, true},
		{"source/" + digest("c"), 15 * day, false},
		{"work/rillc-1", day / 2, true},
		{"work/rillc-2", 2 * day, false},
		{"work/thesis", 99 * day, true},
	}
	for _, entry := range entries {
		age(t, write(t, dir, entry.name, ""), entry.idle)
	}
	Cache(dir).Prune()
	for _, entry := range entries {
		if exists(filepath.Join(dir, entry.name)) != entry.kept {
			t.Errorf("%+v: the opposite happened", entry)
		}
	}
}

func TestPruneKeepsTheMostRecentlyUsedWithinTheSize(t *testing.T) {
	c := Cache(t.TempDir())
	slot := c.Slot("used")
	used := stored(t, slot, "binary")
	age(t, used, 2*maxIdle)
	age(t, slot.recordPath(), 2*maxIdle)
	slot.Fresh()
	var large []string
	for i, name := range []string{"newer", "older"} {
		large = append(large, write(t, string(c), "run/"+digest(name), ""))
		must(t, os.Truncate(large[i], maxRunBytes*2/3)) // The file is sparse.
		age(t, large[i], time.Duration(i+1)*time.Hour)
	}
	c.Prune()
	if _, fresh := slot.Fresh(); !fresh || !exists(large[0]) || exists(large[1]) {
		t.Errorf("kept: the used one %v, the newer %v, the older %v", fresh, exists(large[0]), exists(large[1]))
	}
}
