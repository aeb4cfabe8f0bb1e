package app

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
)

// Bounds on what a person is shown. A retry or a recursion can make a trace of any length.
const (
	maxFrames    = 12
	maxRelated   = 5
	maxLineWidth = 160
)

// fail prints the halt that ended the run.
func (p *process) fail(h *core.Halt) int {
	switch {
	case p.stdout.isBroken():
	case p.format == formatJSON:
		p.stdout.println(`{"error":` + haltObject(h, maxRelated) + "}")
	default:
		p.printHalt("error", h)
	}
	return exitFailure
}

// warn prints a halt that does not end the run.
func (p *process) warn(h *core.Halt) { p.printHalt("warning", h) }

func (p *process) printHalt(severity string, h *core.Halt) {
	var text string
	switch p.format {
	case formatJSON:
		text = `{"` + severity + `":` + haltObject(h, maxRelated) + "}"
	case formatCompact:
		text = severity + " " + oneLine(h)
	default:
		text = describe(severity, h)
	}
	p.stdout.flush()
	fmt.Fprintln(os.Stderr, text)
}

// label is an error id such as RILL-R002, or an atom such as #AUTH.
func label(h *core.Halt) string {
	if id, ok := strings.CutPrefix(h.Code(), "RILL_"); ok {
		return "RILL-" + id
	}
	return "#" + h.Code()
}

// hide holds Config.Hide, which takes secrets out of a message. It may be nil.
var hide func(message string) string

func message(h *core.Halt) string {
	if hide == nil {
		return h.Message()
	}
	return hide(h.Message())
}

func headline(h *core.Halt) string {
	if h.Message() == "" {
		return label(h)
	}
	return label(h) + ": " + message(h)
}

// origin is where a halt began, or nil.
func origin(h *core.Halt) *core.Site {
	for _, frame := range h.Trace() {
		if frame.Site != nil {
			return frame.Site
		}
	}
	return nil
}

func oneLine(h *core.Halt) string {
	line := strings.ReplaceAll(strings.ReplaceAll(headline(h), "\r", `\r`), "\n", `\n`)
	if site := origin(h); site != nil {
		return site.String() + ": " + line
	}
	return line
}

func describe(severity string, h *core.Halt) string {
	lines := []string{severity + " " + headline(h)}
	if site := origin(h); site != nil {
		lines = append(append(lines, "  at "+site.String()), excerpt(site)...)
	}
	if calls := goCalls(h); len(calls) > 0 {
		lines = append(append(lines, "  in Go:"), abridged(calls, maxFrames, "    ", describeGoCall)...)
	}
	trace := h.Trace()
	if len(trace) > 1 {
		lines = append(lines, "  trace:")
		lines = append(lines, abridged(trace, maxFrames, "    ", describeFrame)...)
	}
	if cause := h.Payload().Lookup("cause"); cause.Is(core.KindInvalid) {
		lines = append(lines, "  caused by "+oneLine(cause.Status()))
	}
	if later := h.Suppressed(); len(later) > 0 {
		lines = append(append(lines, "  then, in deferred calls:"), abridged(later, maxRelated, "    ", oneLine)...)
	}
	return strings.Join(lines, "\n")
}

// abridged gives a line for each item, leaving out the middle of more than limit.
func abridged[T any](items []T, limit int, indent string, line func(T) string) []string {
	return abridgedLines(len(items), limit, indent, func(i int) string { return line(items[i]) })
}

// abridgedLines is not generic, so that a binary has only one copy of it.
func abridgedLines(count, limit int, indent string, line func(i int) string) []string {
	var lines []string
	for i := range count {
		switch hidden := count - limit; {
		case i < limit/2 || i >= limit/2+hidden:
			lines = append(lines, indent+line(i))
		case i == limit/2:
			lines = append(lines, indent+"... "+strconv.Itoa(hidden)+" more")
		}
	}
	return lines
}

func describeFrame(frame core.Frame) string {
	line := frame.Kind
	if frame.Fn != "" {
		line += " (" + frame.Fn + ")"
	}
	if frame.Site != nil {
		line += " at " + frame.Site.String()
	}
	if frame.Wrapped != nil {
		line += ", of " + oneLine(frame.Wrapped)
	}
	return line
}

// excerpt gives the source line of a site, and a mark under its column.
func excerpt(site *core.Site) []string {
	for _, line := range site.Source.Lines {
		if line.Number != int(site.Line) {
			continue
		}
		text := []rune(line.Text)
		column := min(max(int(site.Column)-1, 0), len(text))
		from := max(0, min(column-maxLineWidth/2, len(text)-maxLineWidth))
		padding := strings.Map(func(c rune) rune {
			if c == '\t' {
				return c
			}
			return ' '
		}, string(text[from:column]))
		number := strconv.Itoa(line.Number)
		return []string{
			"  " + number + " | " + string(text[from:min(from+maxLineWidth, len(text))]),
			"  " + strings.Repeat(" ", len(number)) + " | " + padding + "^",
		}
	}
	return nil
}

// haltObject is a halt as JSON, with the halts that it holds to the given depth.
func haltObject(h *core.Halt, depth int) string {
	site := cmp.Or(origin(h), &core.Site{Source: &core.Source{}})
	var frames []string
	for _, frame := range h.Trace() {
		fields := `"site":` + json.QuoteJSON(frame.Site.String()) + `,"kind":` + json.QuoteJSON(frame.Kind) + `,"fn":` + json.QuoteJSON(frame.Fn)
		if frame.Wrapped != nil && depth > 0 {
			fields += `,"wrapped":` + haltObject(frame.Wrapped, depth-1)
		}
		frames = append(frames, "{"+fields+"}")
	}
	object := fmt.Sprintf(`{"code":%s,"message":%s,"provider":%s,"file":%s,"line":%d,"column":%d,"trace":[%s]`,
		json.QuoteJSON(h.Code()), json.QuoteJSON(message(h)), json.QuoteJSON(h.Provider()), json.QuoteJSON(site.Source.Name), site.Line, site.Column,
		strings.Join(frames, ","))
	if calls := goCalls(h); len(calls) > 0 {
		quoted := abridged(calls, len(calls), "", func(call runtime.Frame) string { return json.QuoteJSON(describeGoCall(call)) })
		object += `,"go_stack":[` + strings.Join(quoted, ",") + "]"
	}
	if len(h.Suppressed()) > 0 && depth > 0 {
		var later []string
		for _, suppressed := range h.Suppressed() {
			later = append(later, haltObject(suppressed, depth-1))
		}
		object += `,"suppressed":[` + strings.Join(later, ",") + "]"
	}
	return object + "}"
}
