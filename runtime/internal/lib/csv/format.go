package csv

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

// Format is `csv::format`. The options may be Unset.
func Format(t core.Thread, source, given core.Value) (core.Value, *core.Halt) {
	o, h := readOptions("csv::format", writingOptions, given)
	if h == nil && o.headerLine > 0 {
		h = core.Fail(core.CodeInvalidInput, "the option `header` of csv::format must be true or false")
	}
	if h != nil {
		return core.Value{}, h
	}
	reading := options{separator: o.separator, decimal: o.decimal, noHeader: o.noHeader, totals: core.Bool(true)}
	o.separator = cmp.Or(o.separator, ",")
	if o.columns == nil || o.decimal == "," {
		var keys []core.Value
		if source, keys, h = gather(t, source); h != nil {
			return core.Value{}, h
		}
		if o.columns == nil {
			o.columns = keys
		}
	}
	w := &writer{t: t, options: o}
	if o.decimal == "," {
		h = core.ForEach(t, source, func(row core.Value) *core.Halt { return w.row(row, w.notePoints) })
		w.rows = 0
	}
	reading.noHeader = o.noHeader || len(o.columns) == 0
	if h == nil && !reading.noHeader {
		h = w.line(o.columns)
	}
	if h == nil {
		h = core.ForEach(t, source, func(row core.Value) *core.Halt { return w.row(row, w.line) })
	}
	if h != nil {
		return core.Value{}, h
	}
	text, h := unmistakable(t, w.text.String(), o.separator, reading, w.mayEndInSummary)
	return core.String(text), h
}

// gather gives the rows as a list, and all their keys in the order of first appearance.
func gather(t core.Thread, source core.Value) (list core.Value, columns []core.Value, h *core.Halt) {
	rows := core.NewListBuilder(0)
	var seen lists.Tally
	var last []core.Value
	h = core.ForEach(t, source, func(row core.Value) *core.Halt {
		if h := rows.CheckGrowth(t); h != nil {
			return h
		}
		rows.Add(row)
		if !row.In(core.AnyDict | core.AnyOrdered) {
			return nil
		}
		keys, _ := row.Entries()
		if len(keys) == 0 || len(keys) == len(last) && &keys[0] == &last[0] {
			return nil
		}
		last = keys
		for _, key := range keys {
			if isNew, h := seen.IsNew(t, key); h != nil {
				return h
			} else if isNew {
				columns = append(columns, key)
			}
		}
		return nil
	})
	return rows.List(), columns, h
}

type writer struct {
	t       core.Thread
	options *options
	text    strings.Builder
	cells   []core.Value
	rows    int
	// mayEndInSummary is set if the last row has an empty cell, and starts with no digit.
	mayEndInSummary bool
	// keepsPoints has the positions of the columns whose text shows that a point in it is no decimal mark.
	keepsPoints map[int]bool
}

// row passes the cells of a row to use.
func (w *writer) row(row core.Value, use func([]core.Value) *core.Halt) *core.Halt {
	columns := w.options.columns
	w.rows++
	switch {
	case row.In(core.AnyDict | core.AnyOrdered):
		w.cells = w.cells[:0]
		for _, key := range columns {
			w.cells = append(w.cells, row.Get(key))
		}
		return use(w.cells)
	case !row.In(core.AnyList | core.AnyTuple):
		return core.WrongKind(core.CodeInvalidInput, "each row of csv::format must be a dict, an ordered, a list or a tuple", row)
	case columns != nil && len(row.Items()) != len(columns):
		return core.Fail(core.CodeInvalidInput, "row %d of csv::format has %d cells for %d columns", w.rows, len(row.Items()), len(columns))
	}
	return use(row.Items())
}

// notePoints looks for text such as 1.234.567, 1.234,5 or 2.0.1, beside which 1.500 is no fraction.
func (w *writer) notePoints(cells []core.Value) *core.Halt {
	for at, cell := range cells {
		if !cell.Is(core.KindString) || strings.Trim(cell.Text(), "-0123456789.,") != "" {
			continue
		}
		if text := cell.Text(); strings.Count(text, ".") > 1 || strings.LastIndexByte(text, ',') > strings.IndexByte(text, '.') {
			if w.keepsPoints == nil {
				w.keepsPoints = map[int]bool{}
			}
			w.keepsPoints[at] = true
		}
	}
	return nil
}

// isFraction tells whether a text is a number with decimal places, as `fixed` writes one.
func isFraction(text string) bool {
	whole, places, _ := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	return isDigits(whole) && isDigits(places) && (whole[0] != '0' || len(whole) == 1)
}

func hasContent(cell core.Value) bool {
	return !cell.Is(core.KindUnset) && !core.IsNil(cell) && (!cell.Is(core.KindString) || cell.Text() != "")
}

func isSameText(a, b core.Value) bool {
	return a.Is(core.KindString) && b.Is(core.KindString) && a.Text() == b.Text()
}

func inQuotes(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

func (w *writer) line(cells []core.Value) *core.Halt {
	likeHeader := w.rows > 0 && !w.options.noHeader && len(cells) > 1 && slices.EqualFunc(cells, w.options.columns, isSameText)
	isKeyed, hasGap := false, false
	for i, cell := range cells {
		text, h := w.textOf(cell, i)
		if h != nil {
			return h
		}
		isKeyed, hasGap = isKeyed || i == 0 && startsWithDigit(text), hasGap || text == ""
		// Spaces at an end are quoted because a reader may take them for padding. A row that is like the header, and
		// the first of a row of empty cells, are quoted because a reader would pass over that row.
		if likeHeader || strings.ContainsAny(text, "\"\r\n") || strings.Contains(text, w.options.separator) ||
			len(strings.TrimSpace(text)) < len(text) || i == 0 && text == "" && !slices.ContainsFunc(cells, hasContent) {
			text = inQuotes(text)
		}
		if i > 0 {
			w.text.WriteString(w.options.separator)
		}
		if h := w.t.Allocate(len(text)+1, w.text.Len()+len(text)+1); h != nil {
			return h
		}
		w.text.WriteString(text)
	}
	w.text.WriteByte('\n')
	w.mayEndInSummary = hasGap && !isKeyed
	return nil
}

func (w *writer) textOf(cell core.Value, at int) (string, *core.Halt) {
	switch {
	case cell.Is(core.KindUnset) || core.IsNil(cell):
		return "", nil
	case cell.Is(core.KindString) && !w.options.formulas && w.isFormula(cell.Text()):
		return "'" + cell.Text(), nil
	case w.options.decimal == "," && w.rows > 0 && cell.Is(core.KindString) && isFraction(cell.Text()) && !w.keepsPoints[at]:
		return strings.Replace(cell.Text(), ".", ",", 1), nil
	case cell.In(core.AnyString | core.AnyAtom):
		return cell.Text(), nil
	case cell.Is(core.KindInvalid):
		return "", core.Access(cell)
	case !cell.In(scalars | core.AnyDatetime | core.AnyDuration):
		column := position(at)
		if at < len(w.options.columns) {
			column = w.options.columns[at]
		}
		return "", core.Fail(core.CodeInvalidInput, "row %d of csv::format has a %s in column %s; make it text first, as with .join or json",
			w.rows, cell.Kind(), column)
	}
	text, h := core.Format(w.t, cell)
	if cell.Is(core.KindNumber) && w.options.decimal == "," {
		return strings.Replace(text.Text(), ".", ",", 1), h
	}
	return text.Text(), h
}

// isFormula tells whether a spreadsheet could run the text. Some skip spaces first, and some
// take the full-width signs too.
func (w *writer) isFormula(text string) bool {
	if strings.HasPrefix(text, "\t") || strings.HasPrefix(text, "\r") {
		return true
	}
	if strings.IndexAny(strings.TrimSpace(text), "=+-@＝＋－＠") != 0 {
		return false
	}
	_, h := core.ToNumber(core.String(strings.Replace(text, cmp.Or(w.options.decimal, "."), ".", 1)))
	return h != nil
}
