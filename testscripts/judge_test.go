package testscripts

import (
	"encoding/json"
	"fmt"
	"slices"
)

// diagnostic is a line of `rillc check --format json`.
type diagnostic struct {
	File, Severity, ID, Message, Hint string
	Line                              int
}

// event is a line of a binary's output with RILL_FORMAT=json.
type event struct {
	Log, Text *string
	Chunk     json.RawMessage
	Type      string
	Error     *struct {
		Code, Message string
		Line          int
	}
}

const unboundID = "RILL-X030"

// judgeDiagnostics wants exactly the errors that are noted, and exactly the warnings if any is.
func (c *testCase) judgeDiagnostics(found []diagnostic) (faults []string) {
	wanted := slices.DeleteFunc(c.noted("Error", "Warning"), func(n note) bool { return n.text == "none" })
	for _, d := range found {
		kind := map[string]string{"error": "Error", "warning": "Warning"}[d.Severity]
		at := slices.IndexFunc(wanted, func(n note) bool {
			return n.kind == kind && n.describes(d.ID, d.Message+"\n"+d.Hint, d.Line)
		})
		switch {
		case at >= 0:
			wanted = slices.Delete(wanted, at, at+1)
		case kind == "Warning" && len(c.noted(kind)) == 0, c.unbound && d.ID == unboundID:
		default:
			faults = append(faults, c.fault(d.Line, "unexpected %s %s: %s (%s)", d.Severity, d.ID, d.Message, d.Hint))
		}
	}
	for _, n := range wanted {
		faults = append(faults, c.fault(n.line, "missing %s: %s", n.kind, n.text))
	}
	return faults
}

func (c *testCase) judgeRun(events []event) []string {
	last := len(events) - 1
	if last < 0 || events[last].Text == nil && events[last].Error == nil {
		return []string{c.fault(0, "the run ended without an outcome")}
	}
	if faults := c.judgeOutcome(events[last]); len(faults) > 0 {
		return faults
	}
	return c.judgeOutput(events[:last])
}

func (c *testCase) judgeOutcome(outcome event) (faults []string) {
	halt := outcome.Error
	var got string
	if halt != nil {
		got = fmt.Sprintf("#%s on line %d: %s", halt.Code, c.firstLine+halt.Line-1, halt.Message)
	} else {
		got = fmt.Sprintf("%s %q", outcome.Type, *outcome.Text)
	}
	if halt != nil && len(c.noted("Halts")) == 0 {
		return []string{c.fault(halt.Line, "unexpected halt %s", got)}
	}
	for _, n := range c.noted("Result", "Type", "Halts") {
		var met bool
		switch want, quoted := unquoted(n.text); {
		case halt != nil:
			met = n.kind == "Halts" && n.describes(halt.Code, halt.Message, halt.Line)
		case n.kind == "Result":
			met = fits(want, *outcome.Text) && (!quoted || outcome.Type == "string")
		case n.kind == "Type":
			met = want == outcome.Type
		}
		if !met {
			faults = append(faults, c.fault(n.line, "want %s: %s, got %s", n.kind, n.text, got))
		}
	}
	return faults
}

func (c *testCase) judgeOutput(events []event) []string {
	var want, got []string
	for _, n := range c.noted("Log", "Chunk") {
		text := n.text
		if n.kind == "Log" {
			text, _ = unquoted(text)
		}
		want = append(want, n.kind+": "+text)
	}
	for _, e := range events {
		if e.Log != nil {
			got = append(got, "Log: "+*e.Log)
		} else {
			got = append(got, "Chunk: "+string(e.Chunk))
		}
	}
	if slices.Contains(c.texts("Order"), "any") {
		slices.Sort(want)
		slices.Sort(got)
	}
	if !slices.EqualFunc(want, got, fits) {
		return []string{c.fault(0, "want %q, got %q", want, got)}
	}
	return nil
}
