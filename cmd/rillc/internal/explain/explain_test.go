package explain

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
	"github.com/rillc/rillc/runtime/rt"
)

func TestEveryIDAndAtomHasAnEntry(t *testing.T) {
	files, err := embedded.Files(".")
	if err != nil {
		t.Fatal(err)
	}
	// The tools are not among the whole module's files.
	for _, folder := range []string{"lint", "suite"} {
		more, err := embedded.Files("cmd/rillc/internal/tools/" + folder)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, more...)
	}
	wanted := slices.Clone(rt.BuiltinAtoms)
	quotedID := regexp.MustCompile(`"RILL[-_]([A-Z]\d{3})"`)
	for _, file := range files {
		for _, match := range quotedID.FindAllSubmatch(file.Data, -1) {
			if id := string(match[1]); id != "R000" { // which stands for the form of an id
				wanted = append(wanted, "RILL-"+id)
			}
		}
	}
	slices.Sort(wanted)
	have := names(entries())
	for _, id := range slices.Compact(wanted) {
		if !slices.Contains(have, id) {
			t.Errorf("docs/errors.md lacks %s", id)
		}
	}
	for _, id := range have {
		if !slices.Contains(wanted, id) {
			t.Errorf("docs/errors.md has %s, which nothing reports", id)
		}
	}
}

func TestEntriesAreWhole(t *testing.T) {
	for _, e := range entries() {
		if e.cause == "" || e.example == "" || !strings.HasPrefix(e.fix, "Fix: ") {
			t.Errorf("%s needs a cause, an example and a fix: %+v", e.id, e)
		}
	}
}
