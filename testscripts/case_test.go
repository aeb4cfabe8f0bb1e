package testscripts

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	dividerPattern = regexp.MustCompile(`^# ---( |$)`)
	notePattern    = regexp.MustCompile(`(?:^|\s)# (Result|Type|Halts|Log|Chunk|Order|Error|Warning|Args|Env|Stdin):(?: |$)`)
)

// note is a comment that the harness reads.
type note struct {
	kind, text string
	// line counts from the start of the case. trailing is set if code stands before the note.
	line     int
	trailing bool
}

// testCase is one script.
type testCase struct {
	file      string
	firstLine int
	source    string
	notes     []note
	// unbound lets it use hosts and modules that are not there. It is then checked but not run.
	unbound bool
}

// casesOf divides text, which starts at firstLine of file, at every `# ---`.
func casesOf(file string, firstLine int, text string) []*testCase {
	var cases []*testCase
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	for start, end := 0, 0; start < len(lines); start = end + 1 {
		for end = start; end < len(lines) && !dividerPattern.MatchString(lines[end]); {
			end++
		}
		if end > start {
			cases = append(cases, prefixesOf(file, firstLine+start, lines[start:end])...)
		}
	}
	return cases
}

// prefixesOf gives the whole script, after a script that ends at each earlier `# Result:`.
func prefixesOf(file string, firstLine int, lines []string) []*testCase {
	var notes []note
	for i, line := range lines {
		notes = append(notes, notesOf(line, i+1)...)
	}
	isOutcome := func(n note) bool { return n.kind == "Result" || n.kind == "Halts" }
	var cases []*testCase
	add := func(lines []string, notes []note) {
		cases = append(cases, &testCase{file: file, firstLine: firstLine, source: strings.Join(lines, "\n") + "\n", notes: notes})
	}
	var kept []note
	for i, n := range notes {
		if n.kind == "Result" && slices.ContainsFunc(notes[i+1:], isOutcome) {
			add(lines[:n.line], append(slices.Clip(kept), n))
		} else {
			kept = append(kept, n)
		}
	}
	add(lines, kept)
	return cases
}

func notesOf(line string, number int) []note {
	var notes []note
	found := notePattern.FindAllStringSubmatchIndex(line, -1)
	for i, at := range found {
		end := len(line)
		if i+1 < len(found) {
			end = found[i+1][0]
		}
		notes = append(notes, note{
			kind: line[at[2]:at[3]], text: strings.TrimSpace(line[at[1]:end]),
			line: number, trailing: strings.TrimSpace(line[:found[0][0]]) != "",
		})
	}
	return notes
}

func (c *testCase) noted(kinds ...string) []note {
	return slices.DeleteFunc(slices.Clone(c.notes), func(n note) bool { return !slices.Contains(kinds, n.kind) })
}

func (c *testCase) texts(kind string) []string {
	var texts []string
	for _, n := range c.noted(kind) {
		texts = append(texts, n.text)
	}
	return texts
}

func (c *testCase) expects() bool {
	return len(c.noted("Result", "Type", "Halts", "Log", "Chunk", "Error", "Warning")) > 0
}

// fault names a line of the case by its place in the file, and shows it.
func (c *testCase) fault(line int, format string, args ...any) string {
	lines := strings.Split(c.source, "\n")
	line = min(max(line, 1), len(lines))
	return fmt.Sprintf("%s:%d: %s\n\t%s", c.file, c.firstLine+line-1, fmt.Sprintf(format, args...), strings.TrimSpace(lines[line-1]))
}

// unquoted gives the text of a note, which may be a quoted string.
func unquoted(text string) (_ string, quoted bool) {
	if plain, err := strconv.Unquote(text); err == nil && text[0] == '"' {
		return plain, true
	}
	return text, false
}

// fits tells whether got is want, where ... stands for any text.
func fits(want, got string) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`, ".*")
	return regexp.MustCompile(`(?s)^` + pattern + `$`).MatchString(got)
}

// describes tells whether a note of the form `ID [part of the message]` is about this error.
func (n note) describes(id, message string, line int) bool {
	wantID, part, _ := strings.Cut(n.text, " ")
	wantID = strings.Trim(wantID, "#:")
	part, _ = unquoted(part)
	sameID := strings.ReplaceAll(wantID, "-", "_") == strings.ReplaceAll(id, "-", "_")
	return sameID && fits("..."+part+"...", message) && (!n.trailing || n.line == line)
}
