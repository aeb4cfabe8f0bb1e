package cache

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestInputsNoticeWhatABuildDependsOn(t *testing.T) {
	read := func(in *Inputs, dir string) { _, _ = in.Read(filepath.Join(dir, "a.rill")) }
	missing := func(in *Inputs, dir string) { _, _ = in.Read(filepath.Join(dir, "go.mod")) }
	folder := func(in *Inputs, dir string) { in.Note(dir) }
	search := func(in *Inputs, dir string) { _, _ = in.Find(dir, ".md") }
	for _, test := range []struct {
		name          string
		record        func(*Inputs, string)
		file, content string
		changed       bool
	}{
		{"an edit", read, "a.rill", "2", true},
		{"the same content, saved again", read, "a.rill", "1", false},
		{"an empty file where there was none", missing, "go.mod", "", true},
		{"a folder where there was nothing", missing, "go.mod/x", "", true},
		{"a new Go file in a package", folder, "new.go", "", true},
		{"a script's output in a package", folder, "out.txt", "", false},
		{"a new match of a search", search, "deep/new.md", "", true},
		{"a hidden match", search, ".git/new.md", "", false},
	} {
		dir := t.TempDir()
		write(t, dir, "a.rill", "1")
		var recorded, in Inputs
		test.record(&recorded, dir)
		in.Add(&recorded)
		write(t, dir, test.file, test.content)
		if in.Changed() != test.changed {
			t.Errorf("%s: changed is not %v", test.name, test.changed)
		}
		if in.Changed() {
			t.Errorf("%s was reported twice", test.name)
		}
	}
}

func TestFindListsVisibleFilesInOrder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), ".prompts")
	for _, name := range []string{"b.md", "a/c.md", "a/.d.md", ".e/f.md", "g.md/h.txt"} {
		write(t, dir, name, "")
	}
	var in Inputs
	if got, err := in.Find(dir, ".md"); err != nil || !slices.Equal(got, []string{"a/c.md", "b.md"}) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := in.Find(filepath.Join(dir, "absent"), ".md"); err == nil {
		t.Error("a missing folder is no error")
	}
}

// Go code may embed a file of any size, and an edit of it must still be seen.
func TestAFileTooLargeToReadIsStillWatched(t *testing.T) {
	path := write(t, t.TempDir(), "large", "")
	must(t, os.Truncate(path, maxFile+1))
	var in Inputs
	if _, err := in.Read(path); err == nil {
		t.Error("it was read")
	}
	must(t, os.Truncate(path, maxFile+2))
	if !in.Changed() {
		t.Error("its growth was missed")
	}
}
