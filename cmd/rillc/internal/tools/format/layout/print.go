package layout

import (
	"strings"

	"github.com/rillc/rillc/parser"
)

const (
	indentUnit = "  "
	blanks     = " \t\r"
)

// line is one of the output. Its code has line ends only inside strings.
type line struct {
	level   int
	code    []byte
	comment string
	// afterEmpty is set if an empty line comes before it.
	afterEmpty bool
}

func (all pieces) print(script *parser.Script) string {
	lines := all.lines(script)
	var out strings.Builder
	for len(lines) > 0 {
		run := lines[:alignedRun(lines)]
		column := 0
		for _, l := range run {
			column = max(column, l.width())
		}
		for _, l := range run {
			if l.afterEmpty && out.Len() > 0 {
				out.WriteByte('\n')
			}
			out.WriteString(strings.Repeat(indentUnit, l.level))
			out.Write(l.code)
			if l.hasTrailingComment() {
				out.WriteString(strings.Repeat(" ", column-l.width()+1))
			}
			out.WriteString(l.comment + "\n")
		}
		lines = lines[len(run):]
	}
	return out.String()
}

// lines puts the pieces and the comments on the lines that the author gave them.
func (all pieces) lines(script *parser.Script) []line {
	source, comments := script.File.Text, script.Comments
	var lines []line
	end := 0
	// place starts a line for a span, unless that shares the line of the one before.
	place := func(span parser.Span, level int) *line {
		if breaks := strings.Count(source[end:span.Start], "\n"); breaks > 0 || len(lines) == 0 {
			lines = append(lines, line{level: level, afterEmpty: breaks > 1})
		}
		end = span.End
		return &lines[len(lines)-1]
	}
	commentsBefore := func(offset, level int) {
		for ; len(comments) > 0 && comments[0].Start < offset; comments = comments[1:] {
			if c := comments[0]; c.Start >= end { // any other is inside a string
				place(c, level).comment = strings.TrimRight(source[c.Start:c.End], blanks)
			}
		}
	}
	for i := range all {
		p := &all[i]
		commentsBefore(p.Start, p.commentLevel)
		l := place(p.Span, p.level)
		if len(l.code) > 0 && spaced(&all[i-1], p) {
			l.code = append(l.code, ' ')
		}
		l.code = append(l.code, p.text...)
	}
	commentsBefore(len(source), 0)
	return lines
}

// alignedRun counts the lines from the first on whose trailing comments start in one column.
func alignedRun(lines []line) int {
	aligns := func(l line) bool {
		return l.hasTrailingComment() && l.level == lines[0].level && !strings.Contains(string(l.code), "\n")
	}
	n := 1
	for aligns(lines[0]) && n < len(lines) && aligns(lines[n]) && !lines[n].afterEmpty {
		n++
	}
	return n
}

func (l line) hasTrailingComment() bool { return len(l.code) > 0 && l.comment != "" }

func (l line) width() int { return parser.DisplayWidth(string(l.code)) }
