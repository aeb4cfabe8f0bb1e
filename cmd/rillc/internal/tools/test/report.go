package test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/runtime/testrun"
)

const (
	formatJSON    = "json"
	formatCompact = "compact"
	// maxLogs is how many of a test's last lines a person is shown without --verbose.
	maxLogs = 20
)

// report prints results as they come.
type report struct {
	out     io.Writer
	format  string
	verbose bool
	totals  totals
}

// totals is the last object of --format json. Broken counts the files whose tests could not run.
type totals struct {
	Passed int `json:"passed"`
	Failed int `json:"failed"`
	Broken int `json:"broken"`
}

// emit prints an object for a program, or else the text for a person. Either may be empty.
func (r *report) emit(object any, text string) {
	switch {
	case r.format == formatJSON && object != nil:
		encoder := json.NewEncoder(r.out)
		encoder.SetEscapeHTML(false)
		_ = encoder.Encode(object)
	case r.format != formatJSON && text != "":
		_, _ = fmt.Fprintln(r.out, strings.Map(printable, text))
	}
}

// printable keeps a script's control characters away from the terminal.
func printable(c rune) rune {
	if c != '\n' && c != '\t' && unicode.IsControl(c) {
		return unicode.ReplacementChar
	}
	return c
}

func (r *report) test(test result) {
	if test.Error == nil {
		r.totals.Passed++
	} else {
		r.totals.Failed++
	}
	r.emit(test, r.describe(test))
}

func (r *report) describe(test result) string {
	word, details := "pass", []string(nil)
	switch failure := test.Error; {
	case failure == nil && !r.verbose && test.Output == "":
		return ""
	case failure != nil && r.format == formatCompact:
		return fmt.Sprintf("FAIL %s: %s", test.Test, strings.ReplaceAll(headline(failure), "\n", "; "))
	case failure != nil:
		word, details = "FAIL", append([]string{strings.ReplaceAll(headline(failure), "\n", "\n  ")}, excerpt(failure.Place)...)
		for _, place := range failure.Trace {
			details = append(details, "  through "+position(place))
		}
	}
	logs := test.Logs
	if hidden := len(logs) - maxLogs; hidden > 0 && !r.verbose {
		logs, details = logs[hidden:], append(details, fmt.Sprintf("log: … %d earlier lines, which -v shows", hidden))
	}
	for _, line := range logs {
		details = append(details, "log: "+line)
	}
	if test.Output != "" {
		details = append(details, strings.TrimRight(test.Output, "\n"))
	}
	heading := fmt.Sprintf("%s %s (%s:%d)", word, test.Test, test.File, test.Line)
	return strings.ReplaceAll(strings.Join(append([]string{heading}, details...), "\n"), "\n", "\n    ")
}

func position(p testrun.Place) string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

func headline(failure *testrun.Failure) string {
	var parts []string
	if failure.File != "" {
		parts = append(parts, position(failure.Place))
	}
	if id, isID := strings.CutPrefix(failure.Code, "RILL_"); isID {
		parts = append(parts, "RILL-"+id)
	} else if failure.Code != testrun.CodeFailed {
		parts = append(parts, "#"+failure.Code)
	}
	if failure.Message != "" {
		parts = append(parts, failure.Message)
	}
	return strings.Join(parts, ": ")
}

func excerpt(place testrun.Place) []string {
	const widest = 160
	text := []rune(strings.TrimSpace(place.Source))
	if len(text) == 0 {
		return nil
	}
	if len(text) > widest {
		text = append(text[:widest], '…')
	}
	return []string{fmt.Sprintf("  %d | %s", place.Line, string(text))}
}

func (r *report) file(name string, results []result) {
	var own totals
	for _, test := range results {
		if test.Error == nil {
			own.Passed++
		} else {
			own.Failed++
		}
	}
	word := "ok  "
	if own.Failed > 0 {
		word = "FAIL"
	}
	r.emit(nil, fmt.Sprintf("%s %s: %v", word, name, own))
}

func (r *report) broken(name string, err error) {
	r.totals.Broken++
	why := err.Error()
	if errors.Is(err, cli.ErrReported) {
		why = "it does not compile"
	}
	r.emit(struct {
		File    string `json:"file"`
		Status  string `json:"status"`
		Message string `json:"message"`
	}{name, "broken", why}, fmt.Sprintf("FAIL %s: %s", name, why))
}

func (r *report) covered(files []covered) {
	for _, file := range files {
		r.emit(file, file.String())
	}
}

// end gives ErrReported if anything failed.
func (r *report) end(pattern *regexp.Regexp) error {
	text := ""
	if r.totals == (totals{}) {
		text = fmt.Sprintf("no test matches --run %s", pattern)
	}
	r.emit(r.totals, text)
	if r.totals.Failed+r.totals.Broken > 0 {
		return cli.ErrReported
	}
	return nil
}

func (t totals) String() string {
	if t.Failed > 0 {
		return fmt.Sprintf("%d passed, %d failed", t.Passed, t.Failed)
	}
	return fmt.Sprintf("%d passed", t.Passed)
}
