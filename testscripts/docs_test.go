package testscripts

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
)

var examplePattern = regexp.MustCompile("(?ms)^([ \t]*)```rill( unbound)?\n(.*?)^[ \t]*```$")

// TestDocs runs every example of the manual, in one binary.
func TestDocs(t *testing.T) {
	t.Parallel()
	repo := os.DirFS("..")
	run := batch{dir: t.TempDir(), env: shared.env, flags: []string{"--allow=stdio"}}
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md", "testscripts/*.md"} {
		pages, _ := fs.Glob(repo, pattern)
		for _, page := range pages {
			text, err := fs.ReadFile(repo, page)
			if err != nil {
				t.Fatal(err)
			}
			run.cases = append(run.cases, examplesOf(page, string(text))...)
		}
	}
	if len(run.cases) == 0 {
		t.Fatal("the manual has no example")
	}
	for _, fault := range run.faults() {
		t.Error(fault)
	}
}

func examplesOf(page, text string) []*testCase {
	var all []*testCase
	for _, at := range examplePattern.FindAllStringSubmatchIndex(text, -1) {
		indent, body := text[at[2]:at[3]], text[at[6]:at[7]]
		source := strings.ReplaceAll("\n"+body, "\n"+indent, "\n")[1:]
		for _, c := range casesOf(page, 1+strings.Count(text[:at[6]], "\n"), source) {
			c.unbound = at[4] >= 0
			all = append(all, c)
		}
	}
	return all
}
