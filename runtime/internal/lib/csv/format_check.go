package csv

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// unmistakable returns written text in a form that the reader, given these options, takes for what it is. Nearly
// all text is so already. But a header may look like a title, the last row like a summary, or the cells of one
// column like a table. Then the header gets quotes, or every cell if that is not enough. A sep= line is the last
// resort.
func unmistakable(t core.Thread, text, separator string, reading options, mayEndInSummary bool) (string, *core.Halt) {
	if text == "" || readsBack(t, text, separator, reading, mayEndInSummary) {
		return text, nil
	}
	var quoted string
	for _, all := range []bool{false, true} {
		var h *core.Halt
		quoted, h = withQuotes(t, text, separator, !reading.noHeader, all)
		if h != nil || readsBack(t, quoted, separator, reading, mayEndInSummary) {
			return quoted, h
		}
	}
	return "sep=" + separator + "\n" + quoted, t.Poll()
}

// readsBack tells whether the reader starts at the first line of a text, splits it at the separator, and takes
// its end for rows.
func readsBack(t core.Thread, text, separator string, reading options, mayEndInSummary bool) bool {
	r := &reader{t: t, options: reading, emit: func(core.Value) *core.Halt { return nil }}
	var h *core.Halt
	for rest := strings.TrimLeft(text, "\n"); rest != "" && (r.body == nil || r.body.footer.isWatched || mayEndInSummary && r.body.profile.isKeyed()); {
		var line string
		line, rest = cutLine(rest)
		if h = r.take(line); h != nil {
			break
		}
	}
	if h == nil && !r.settled {
		h = r.survey()
	}
	// No quotes can help a header that has a name twice, so a halt at the header itself does not count.
	if r.body == nil || h != nil && r.body.profile.rows > 0 || r.body.footer.line > 0 || strings.HasPrefix(text, "\uFEFF") {
		return false
	}
	isOneColumn := r.body.table.width == 1 && !hasBare(text, separator) && !hasBare(text, r.options.separator)
	return r.body.table.headerLine == 1 && (r.options.separator == separator || isOneColumn)
}

// hasBare tells whether written text has a separator outside quotes.
func hasBare(text, separator string) bool {
	inside := false
	for part := range strings.SplitSeq(text, `"`) {
		if !inside && strings.Contains(part, separator) {
			return true
		}
		inside = !inside
	}
	return false
}

// withQuotes puts quotes around the cells of the first record of written text, or of all its records. An empty
// name in a header becomes the one that the reader would give it.
func withQuotes(t core.Thread, text, separator string, hasHeader, all bool) (string, *core.Halt) {
	var out strings.Builder
	split := splitter{separator: separator, keepSpaces: true}
	for text != "" && (all || out.Len() == 0) {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		if h := cmp.Or(t.Poll(), t.Allocate(len(line), out.Len()+len(line))); h != nil {
			return "", h
		}
		if whole, _ := split.add(line, 1); !whole || line == "" {
			continue
		}
		cells := slices.Clone(split.cells)
		for at, cell := range split.cells {
			if hasHeader && out.Len() == 0 && strings.TrimSpace(cell) == "" {
				cell = nameOfUnnamed(at, func(name string) bool { return slices.Contains(split.cells, name) })
			}
			if cell != "" || at == 0 && (!hasHeader || used(split.cells) == 0) {
				cells[at] = inQuotes(cell)
			}
		}
		out.WriteString(strings.Join(cells, separator) + "\n")
	}
	return out.String() + text, nil
}
