package csv

import (
	"cmp"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

const fence = "```"

// Parse is `csv::parse`. The options may be Unset.
func Parse(t core.Thread, text, given core.Value) (core.Value, *core.Halt) {
	o, h := readOptions("csv::parse", readingOptions, given)
	if h != nil {
		return core.Value{}, h
	}
	rows := core.NewListBuilder(0)
	r := &reader{t: t, options: *o, emit: func(row core.Value) *core.Halt {
		h := rows.CheckGrowth(t)
		rows.Add(row)
		return h
	}}
	if h = r.addText(text.Text()); h == nil {
		h = r.end()
	}
	return rows.UniformList(), h
}

// Rows is `csv::rows`. The options may be Unset.
func Rows(lines, given core.Value) (core.Value, *core.Halt) {
	o, h := readOptions("csv::rows", readingOptions, given)
	if h != nil {
		return core.Value{}, h
	}
	if lines.Is(core.KindString) {
		lines = core.UniformList(lines)
	}
	return core.Stage(lines, func(t core.Thread, out *core.Sink) *core.Halt {
		r := &reader{t: t, options: *o, emit: func(row core.Value) *core.Halt { return out.Yield(t, row) }}
		if h := core.ForEach(t, lines, r.addItem); h != nil {
			return h
		}
		return r.end()
	}), nil
}

// reader turns lines into rows. It holds the first lines back as a sample until it has settled their layout,
// and then passes each row to emit.
type reader struct {
	t       core.Thread
	options options
	emit    func(core.Value) *core.Halt

	lines int
	// fenced is set if the text starts with a Markdown code fence, as it often does when it comes from a
	// model or a README.
	fenced bool
	// hinted is set once a sep= line has been read.
	hinted bool
	// tail holds the last lines back, if the option `footer` counts them.
	tail tail
	// sample holds lines until the layout is settled.
	sample  sample
	settled bool
	split   splitter
	body    *body // nil until the header is read
}

func (r *reader) addItem(item core.Value) *core.Halt {
	if !item.Is(core.KindString) {
		return core.WrongKind(core.CodeInvalidInput, "each line of csv::rows must be string", item)
	}
	line := item.Text()
	if strings.IndexByte(line, '\r') >= 0 || strings.IndexByte(line, '\n') >= 0 {
		return r.addText(line)
	}
	return r.addLine(line)
}

func (r *reader) addText(text string) (h *core.Halt) {
	for text != "" && h == nil {
		var line string
		line, text = cutLine(text)
		if h = r.t.Poll(); h == nil {
			h = r.addLine(line)
		}
	}
	return h
}

func (r *reader) addLine(line string) *core.Halt {
	if r.options.footerLines > 0 {
		return r.tail.add(r.t, line, &r.options, r.take)
	}
	return r.take(line)
}

// take reads a line that is known to be above any counted footer.
func (r *reader) take(line string) *core.Halt {
	r.lines++
	if r.fenced && line == fence && r.split.opened == 0 {
		line = ""
	}
	if r.settled {
		return r.read(line, r.lines)
	}
	if len(r.sample.lines) == 0 {
		line = strings.TrimPrefix(line, "\uFEFF")
		if r.isPreamble(line) {
			return nil
		}
		r.sample.first = r.lines
	}
	r.sample.lines = append(r.sample.lines, line)
	if len(r.sample.lines) == sampleLines {
		return r.survey()
	}
	// Each try reads the whole sample, so only the first few lines are worth one.
	if count := len(r.sample.lines); count >= 2 && count <= 4 {
		if l, ok := r.sample.plainLayout(&r.options); ok {
			return r.settle(l)
		}
	}
	return nil
}

// isPreamble tells whether a line is plainly above the table: blank, a code fence, Excel's sep= line, or
// before the line of the option `header`. It notes the separator and the fence.
func (r *reader) isPreamble(line string) bool {
	separator, isHint := separatorLine(line)
	isHint = isHint && !r.hinted
	if isHint {
		r.options.separator, r.hinted = cmp.Or(r.options.separator, separator), true
	}
	isFence := strings.HasPrefix(line, fence)
	r.fenced = r.fenced || isFence
	return isHint || isFence || r.lines < r.options.headerLine || strings.TrimSpace(line) == ""
}

// survey chooses the layout from the sample, and goes on to read by it.
func (r *reader) survey() *core.Halt {
	l, h := r.sample.layout(&r.options)
	if h != nil {
		return h
	}
	return r.settle(l)
}

// settle fixes the layout, and reads the lines of the sample by it, from the header on.
func (r *reader) settle(l layout) *core.Halt {
	s := r.sample
	r.sample, r.settled = sample{}, true
	r.split = splitter{separator: l.separator, keepSpaces: r.options.keepSpaces}
	r.options.separator = l.separator
	for i := max(l.line-s.first, 0); i < len(s.lines); i++ {
		if h := r.read(s.lines[i], s.first+i); h != nil {
			return h
		}
	}
	return nil
}

// read passes a line to the splitter. If that completes a record, it becomes the header or goes to the body.
func (r *reader) read(line string, number int) *core.Halt {
	whole, h := r.split.add(line, number)
	switch {
	case h != nil && r.body != nil:
		return r.body.addMalformed(number, h)
	case h != nil:
		return h
	case !whole:
		return r.t.Allocate(len(line), len(r.split.quoted))
	case used(r.split.cells) == 0 && !r.isRowOfEmptyCells(line):
		if r.body != nil {
			r.body.addBlank()
		}
		return nil
	}
	if r.body == nil {
		r.body, h = newBody(&r.options, &r.split, r.emit)
		if h != nil || !r.options.noHeader {
			return h
		}
	}
	return r.body.add(r.t, &r.split)
}

// isRowOfEmptyCells tells whether a record that has no text is a row all the same.
func (r *reader) isRowOfEmptyCells(line string) bool {
	if !r.split.marksEmptyRow(line) {
		return false
	}
	if r.body == nil {
		return r.options.noHeader
	}
	return r.body.table.kind == core.KindList || len(r.split.cells) == r.body.table.width
}

func (r *reader) end() *core.Halt {
	if r.lines < r.options.headerLine {
		return lineFailure(r.options.headerLine, "the option `header` names this line, but the text has only %d", r.lines)
	}
	if !r.settled {
		if h := r.survey(); h != nil {
			return h
		}
	}
	switch h := r.split.end(); {
	case h != nil:
		return h
	case r.body != nil:
		return r.body.end(r.t)
	case r.tail.filled > 0:
		return lineFailure(r.lines+1, "the option `footer` leaves out this line and all below, and so the whole table")
	}
	return nil
}
