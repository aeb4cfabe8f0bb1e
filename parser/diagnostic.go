package parser

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Diagnostic is an error or a warning about a span of a file.
type Diagnostic struct {
	File    *File
	Span    Span
	Warning bool
	// Info marks a warning that fails nothing, not even --strict.
	Info    bool
	ID      string // such as RILL-P004
	Message string
	Hint    string
}

// SortDiagnostics orders diagnostics by file name and position, and keeps the order of ties.
func SortDiagnostics(diagnostics []Diagnostic) {
	slices.SortStableFunc(diagnostics, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.fileName(), b.fileName()), cmp.Compare(a.Span.Start, b.Span.Start))
	})
}

// Human gives the heading, the source line with the span underlined, and the hint.
// It does not end in a newline.
func (d Diagnostic) Human() string {
	text, gutter := d.heading(), ""
	if d.File != nil && d.File.Text != "" {
		line, _ := d.position()
		number := strconv.Itoa(line)
		gutter = strings.Repeat(" ", len(number))
		source, underline := d.excerpt(line)
		text += fmt.Sprintf("\n %s | %s\n %s | %s", number, source, gutter, underline)
	}
	if d.Hint != "" {
		text += fmt.Sprintf("\n %s = hint: %s", gutter, d.Hint)
	}
	return text
}

// Compact gives the heading and the hint on one line, with no newline at its end.
func (d Diagnostic) Compact() string {
	text := d.heading()
	if d.Hint != "" {
		text += " (hint: " + d.Hint + ")"
	}
	return printable(text)
}

// MarshalJSON gives an object with file, line, column, severity, id, message and hint.
func (d Diagnostic) MarshalJSON() ([]byte, error) {
	line, column := d.position()
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false) // hints are full of ->
	err := encoder.Encode(struct {
		File     string `json:"file"`
		Line     int    `json:"line"`
		Column   int    `json:"column"`
		Severity string `json:"severity"`
		ID       string `json:"id"`
		Message  string `json:"message"`
		Hint     string `json:"hint"`
	}{d.fileName(), line, column, d.severity(), d.ID, d.Message, d.Hint})
	return []byte(strings.TrimSuffix(out.String(), "\n")), err
}

func (d Diagnostic) heading() string {
	text := fmt.Sprintf("%s %s: %s", d.severity(), d.ID, d.Message)
	if d.File == nil {
		return text
	}
	line, column := d.position()
	return fmt.Sprintf("%s:%d:%d: %s", d.File.Name, line, column, text)
}

func (d Diagnostic) severity() string {
	if d.Info {
		return "info"
	}
	if d.Warning {
		return "warning"
	}
	return "error"
}

func (d Diagnostic) fileName() string {
	if d.File == nil {
		return ""
	}
	return d.File.Name
}

func (d Diagnostic) position() (line, column int) {
	if d.File == nil {
		return 0, 0
	}
	return d.File.Position(d.Span.Start)
}

// An excerpt shows at most this many bytes of the line before, and from, the span's start.
const excerptBefore, excerptAfter = 80, 100

func (d Diagnostic) excerpt(line int) (source, underline string) {
	text := d.File.Line(line)
	start := d.Span.Start - d.File.lineStarts[line-1]
	before, after := text[:start], text[start:]
	if len(before) > excerptBefore {
		before = "…" + before[runeBoundary(before, len(before)-excerptBefore/2):]
	}
	if len(after) > excerptAfter {
		after = after[:runeBoundary(after, excerptAfter)] + "…"
	}
	marked := after[:runeBoundary(after, min(max(d.Span.End-d.Span.Start, 0), len(after)))]
	underline = strings.Repeat(" ", DisplayWidth(before)) + strings.Repeat("^", max(DisplayWidth(marked), 1))
	return printable(before + after), underline
}

// runeBoundary moves an offset back to the start of the code point it is in.
func runeBoundary(text string, offset int) int {
	for offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}

// printable keeps a script's control characters away from the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// DisplayWidth estimates the terminal cells that text takes.
func DisplayWidth(text string) int {
	width := 0
	for _, r := range printable(text) {
		switch {
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul),
			0xFF01 <= r && r <= 0xFF60, 0x1F300 <= r && r <= 0x1FAFF: // full-width forms, emoji
			width += 2
		default:
			width++
		}
	}
	return width
}

// HasErrors tells whether any of the diagnostics is more than a warning.
func HasErrors(diagnostics []Diagnostic) bool {
	return slices.ContainsFunc(diagnostics, func(d Diagnostic) bool { return !d.Warning })
}
