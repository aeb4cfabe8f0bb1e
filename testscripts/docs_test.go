package testscripts

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var examplePattern = regexp.MustCompile("(?ms)^([ \t]*)```rill( unbound)?\n(.*?)^[ \t]*```$")

// TestDocs runs every example of the manual, in one binary.
func TestDocs(t *testing.T) {
	t.Parallel()
	run := batch{dir: t.TempDir(), env: shared.env, flags: []string{"--allow=stdio"}, cases: manualExamples(t)}
	for _, fault := range run.faults() {
		t.Error(fault)
	}
}

// TestDocsOnTheEvaluator leaves out the examples that use stdio, which is a Go host.
func TestDocsOnTheEvaluator(t *testing.T) {
	t.Parallel()
	usesStdio := func(c *testCase) bool { return strings.Contains(c.source, "stdio") }
	run := batch{dir: t.TempDir(), env: shared.env, cases: slices.DeleteFunc(manualExamples(t), usesStdio), interprets: true}
	t.Logf("%d examples", len(run.cases))
	for _, fault := range run.faults() {
		t.Error(fault)
	}
}

func manualExamples(t *testing.T) (cases []*testCase) {
	repo := os.DirFS("..")
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md", "testscripts/*.md"} {
		pages, _ := fs.Glob(repo, pattern)
		for _, page := range pages {
			text, err := fs.ReadFile(repo, page)
			if err != nil {
				t.Fatal(err)
			}
			cases = append(cases, examplesOf(page, string(text))...)
		}
	}
	if len(cases) == 0 {
		t.Fatal("the manual has no example")
	}
	return cases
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
